"""What several test files need: small instances, true optima, and recorded runs."""

from decimal import Decimal
from importlib.resources import files
from pathlib import Path

from pebblepush.gallery import example
from pebblepush.inputs.instances import read_instance
from pebblepush.instance import Instance
from pebblepush.instance.paper import reference_instance
from pebblepush.solving.paper import choose_theorem, paper_run
from pebblepush.solving.solver import exact_beta
from pebblepush_reference.search import Run
from pebblepush_verifier.documents import parse_json

ROOT = Path(__file__).parent.parent
WORKSHOP = ROOT / "examples" / "workshop.csv"
CASES = ROOT / "tests" / "cases"


def shipped_vectors(version):
    data = (files("pebblepush") / "testing" / f"vectors-{version}.json").read_bytes()
    return parse_json(data)["vectors"]


def case(name):
    return read_instance(CASES / f"{name}.json")


def build(*jobs, **dedicated):
    """build("5 a b", "1.5", a=2): j0 weighs 5 and may use a or b, and j1 may go anywhere."""
    words = [job.split() for job in jobs]
    return Instance.from_lists(
        [Decimal(weight) for weight, *_ in words],
        [machines or None for _, *machines in words],
        jobs=[f"j{j}" for j in range(len(jobs))],
        machines=sorted({*dedicated, *(v for _, *machines in words for v in machines)}),
        dedicated=dedicated,
    )


def optimum(instance):
    """By trying every schedule that could still be the best. Shares no code with the solver."""
    loads = list(instance.dedicated)
    jobs = sorted(
        zip(instance.weights, instance.eligible, strict=True),
        key=lambda job: (len(job[1]) > 1, -job[0]),
    )
    best, seen = sum(instance.weights) + max(loads, default=0), set()

    def place(k):
        nonlocal best
        if (most := max(loads, default=0)) >= best or (state := (k, *loads)) in seen:
            return
        seen.add(state)
        if k == len(jobs):
            best = most
            return
        weight, machines = jobs[k]
        for v in sorted(machines, key=loads.__getitem__):
            loads[v] += weight
            place(k + 1)
            loads[v] -= weight

    place(0)
    return best


def events_of(instance, t=None, algorithm=None, beta=None, start="first", seed=None, listener=None):
    """The events of one guess, or of the whole search. No check runs unless it is the listener."""
    problem, events = reference_instance(instance), []
    theorem = choose_theorem(problem, algorithm, exact_beta(beta), t or 0)

    def emit(event):
        events.append(event)
        if listener is not None:
            listener(event)
        if len(events) > 50_000:
            raise TimeoutError("the run does not end")

    run = Run(problem, theorem, paper_run(problem, theorem, start, seed).choices, emit)
    run.search() if t is None else run.decide(t)
    return events


def gallery_events(name, **changes):
    shown = example(name)
    return events_of(
        shown.instance, **{"t": shown.t, "algorithm": shown.algorithm, "beta": shown.beta} | changes
    )


def of_kind(events, kind):
    return [event for event in events if isinstance(event, kind)]


def cvc5_answer(script):
    import cvc5

    terms = cvc5.TermManager()
    solver, symbols = cvc5.Solver(terms), cvc5.SymbolManager(terms)
    solver.setOption("tlimit-per", "20000")
    parser = cvc5.InputParser(solver, symbols)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "script")
    replies = []
    while not (command := parser.nextCommand()).isNull():
        replies.append(command.invoke(solver, symbols))
    return "".join(replies).strip()
