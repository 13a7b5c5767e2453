"""When the reference offers each theorem, which procedure it then runs, and the ratio reached.

Every condition here comes from running the reference's own `theorems` on z3 terms.
"""

from collections.abc import Callable, Iterator, Sequence

from attrs import evolve, frozen
from z3 import And, Implies, Not, Or, substitute

from pebblepush_proofs.obligation import Obligation
from pebblepush_proofs.terms import Case, Term, cases, integers, reals
from pebblepush_reference import gairing, search, theorems
from pebblepush_reference.events import Procedure
from pebblepush_reference.instance import Instance, Job, Load, Threshold
from pebblepush_reference.theorems import NotApplicableError, Theorem
from pebblepush_reference.two_valued import Classes

t, W, w, dedicated_job = integers("t W w dedicated_job")
(beta,) = reals("beta")
EDGE, HYPER_EDGE = (0, 1), (0, 1, 2)
TheoremFor = Callable[[Instance], Theorem]

TITLES: dict[Procedure, str] = {
    "matching": "matching",
    "gairing": "Gairing et al.",
    "algorithm-1": "Algorithm 1",
    "modified-algorithm-1": "Modified Algorithm 1",
    "algorithm-2": "Algorithm 2",
}


def target(theorem: Theorem, instance: Instance, t: Load) -> Threshold:
    """The makespan that the procedure chosen for the guess t works to."""
    match theorem.procedure(instance, t):
        case "matching":
            return t
        case "gairing":
            return gairing.target(t, instance.heavy_weight)
        case "algorithm-1" | "modified-algorithm-1":
            return theorem.classes(instance, t).target
        case "algorithm-2":
            return theorem.thresholds(t).target


@frozen
class Choice:
    """What the reference settles on at the guess t. Only Algorithm 1 has `classes`."""

    theorem: Theorem
    procedure: Procedure
    target: Term
    classes: Classes | None


def _instance(*jobs: Job) -> Instance:
    return Instance(jobs, base_load=[0, 0, 0])


def _offered(theorem_for: TheoremFor, instance: Instance) -> Theorem | None:
    try:
        return theorem_for(instance)
    except NotApplicableError:
        return None


def choices(
    theorem_for: TheoremFor, light_machines: tuple[int, ...] = EDGE, others: Sequence[Job] = ()
) -> list[Case[Choice]]:
    """For all weights w ≤ W and guesses t ≥ W at which the theorem is offered."""

    def choose() -> Choice | None:
        instance = _instance(Job(W, EDGE), Job(w, light_machines), *others)
        theorem = _offered(theorem_for, instance)
        if theorem is None:
            return None
        procedure = theorem.procedure(instance, t)
        has_classes = procedure in ("algorithm-1", "modified-algorithm-1")
        classes = theorem.classes(instance, t) if has_classes else None
        return Choice(theorem, procedure, target(theorem, instance, t), classes)

    found = cases(choose, [w >= 1, w <= W, t >= W])
    return [Case(case.condition, case.result) for case in found if case.result is not None]


def _in_every_case(
    statement: str, step: str, found: list[Case[Choice]], claim: Callable[[Choice], Term]
) -> Obligation:
    some_case = Or([case.condition for case in found])
    claims = [Implies(case.condition, claim(case.result)) for case in found]
    return Obligation(statement, step, [some_case], And(claims))


def _is_within_ratio(choice: Choice) -> Term:
    return choice.target <= choice.theorem.ratio * t


def _ratio_is_reached(statement: str, found: list[Case[Choice]]) -> Obligation:
    step = "it fails that the target stays below the ratio"
    is_never_reached = _in_every_case(
        statement, step, found, lambda choice: choice.target < choice.theorem.ratio * t
    )
    return evolve(is_never_reached, is_sharp=True)


def obligations() -> Iterator[Obligation]:
    yield from two_weights_are_recognised()
    yield from by_procedure("Theorem 1", choices(theorems.theorem_1))
    yield from by_procedure("Theorem 3", choices(theorems.theorem_3))
    yield from by_procedure("Gairing et al.", choices(theorems.gairing_et_al))
    yield from theorem_2("the least β", theorems.theorem_2)
    yield _ratio_is_reached("Theorem 2", choices(theorems.theorem_2))
    yield from theorem_2("any β", lambda instance: theorems.theorem_2(instance, beta))
    yield from theorem_2("β for one guess", lambda instance: theorems.theorem_2(instance, t=t))
    yield from beside_a_dedicated_job("the least β", theorems.theorem_2)
    yield from beside_a_dedicated_job("any β", lambda instance: theorems.theorem_2(instance, beta))
    yield midpoint()


def two_weights_are_recognised() -> Iterator[Obligation]:
    """Three jobs show all that these theorems ask about."""
    (middle,) = integers("middle")
    weights = [W, middle, w]
    for hyper_edge, place in enumerate(["heaviest", "middle", "lightest"]):
        jobs = [Job(x, HYPER_EDGE if j == hyper_edge else EDGE) for j, x in enumerate(weights)]
        hypotheses = And(Or(middle == w, middle == W), weights[hyper_edge] == w)
        for name, theorem_for, expected in (
            ("Theorem 1", theorems.theorem_1, hypotheses),
            ("Theorem 3", theorems.theorem_3, And(hypotheses, 2 * w <= W)),
        ):
            in_order = [w >= 1, w <= middle, middle <= W]
            step = f"it is offered exactly under its hypotheses, if the {place} job is a hyper edge"
            offered = _when_offered(theorem_for, jobs, in_order)
            yield Obligation(name, step, in_order, offered == expected)


def _when_offered(theorem_for: TheoremFor, jobs: list[Job], premises: list[Term]) -> Term:
    found = cases(lambda: _offered(theorem_for, _instance(*jobs)), premises)
    return Or([False] + [case.condition for case in found if case.result is not None])


def by_procedure(statement: str, found: list[Case[Choice]]) -> Iterator[Obligation]:
    """What Algorithm 1 needs besides is in `two_valued`."""
    for procedure, title in TITLES.items():
        chosen = [case for case in found if case.result.procedure == procedure]
        if not chosen:
            continue
        if (statement, procedure) == ("Theorem 3", "gairing"):
            yield from theorem_3_by_gairing(chosen)
        else:
            yield _in_every_case(statement, f"the ratio by {title}", chosen, _is_within_ratio)
        if procedure == "matching":
            step = "where matching is chosen, no two jobs fit under t"
            yield _in_every_case(statement, step, chosen, lambda _: w + w > t)
    yield _ratio_is_reached(statement, found)


def theorem_3_by_gairing(chosen: list[Case[Choice]]) -> Iterator[Obligation]:
    """Solvers cannot multiply ⌊W/2⌋/W by t over the integers, so the second step is over the reals.

    There `half` stands for anything from (W - 1)/2 to W/2.
    """

    def is_covered_below(choice: Choice) -> Term:
        return And(
            t >= 2 * W,
            choice.target == gairing.target(t, W),
            choice.theorem.ratio == theorems.ratio_of_theorem_3(W),
        )

    yield _in_every_case("Theorem 3", "Gairing et al. run from t = 2W", chosen, is_covered_below)

    real_t, real_W, half = reals("t W half")
    ratio = substitute(theorems.ratio_of_theorem_3(real_W), (real_W // 2, half))
    premises = [real_W >= 1, real_t >= 2 * real_W, 2 * half >= real_W - 1, 2 * half <= real_W]
    is_within = gairing.target(real_t, real_W) <= ratio * real_t
    yield Obligation("Theorem 3", "the ratio by Gairing et al. from t = 2W", premises, is_within)


def theorem_2(which: str, theorem_for: TheoremFor) -> Iterator[Obligation]:
    """Here w is the heaviest hyper edge."""

    def has_no_hyper_rock(choice: Choice) -> Term:
        return Not(choice.theorem.thresholds(t).is_rock(w))

    def has_beta_in_range(choice: Choice) -> Term:
        chosen_beta: Term = choice.theorem.beta
        return And(7 * chosen_beta >= 4, chosen_beta < 1)

    found = choices(theorem_for, HYPER_EDGE)
    for step, claim in (
        ("the ratio by Algorithm 2", _is_within_ratio),
        ("a hyper edge is never a rock", has_no_hyper_rock),
        ("4/7 ≤ β < 1", has_beta_in_range),
    ):
        yield _in_every_case("Theorem 2", f"{which}, {step}", found, claim)


def beside_a_dedicated_job(which: str, theorem_for: TheoremFor) -> Iterator[Obligation]:
    """Theorem 2 where a job with one machine may be the heaviest. Again w is a hyper edge."""

    def is_sound(choice: Choice) -> Term:
        if choice.procedure != "algorithm-2":
            return t < dedicated_job
        return And(_is_within_ratio(choice), Not(choice.theorem.thresholds(t).is_rock(w)))

    found = choices(theorem_for, HYPER_EDGE, [Job(dedicated_job, (0,))])
    step = f"{which}, a dedicated job refutes the guess, or else Algorithm 2 applies"
    yield _in_every_case("Theorem 2", step, found, is_sound)


def midpoint() -> Obligation:
    low, high = integers("low high")
    guess = search.midpoint(low, high)
    narrows = And(low < guess, guess < high)
    return Obligation("Binary search", "each guess narrows the range", [high - low > 1], narrows)
