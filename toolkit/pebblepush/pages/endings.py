"""The scenes that end a guess: a schedule, or an argument that can be checked by hand."""

from collections import Counter
from collections.abc import Iterator, Sequence

from attrs import frozen
from markupsafe import Markup

from pebblepush.errors import InvariantError
from pebblepush.instance import loads_of
from pebblepush.pages.board import Board
from pebblepush.pages.counting import Count, count, kindest_orientation, without_rule_2
from pebblepush.pages.narration import remark_on_two_rocks
from pebblepush.pages.payments import payments
from pebblepush.pages.picture import Marks
from pebblepush.pages.resources import fragment
from pebblepush.pages.scenes import Scene
from pebblepush.pages.speaker import Speaker
from pebblepush_reference import events as e
from pebblepush_reference.instance import JobId, Machine
from pebblepush_reference.matching import fits

MOST_ROWS = 60


@frozen
class Row:
    """A line of a sum: what it is, how it is made up, and its value."""

    label: Markup
    working: str
    value: str


@frozen
class Bar:
    machine: Markup
    percent: int
    load: str


def scheduled(speaker: Speaker, event: e.Scheduled, is_drawn: bool) -> Scene:
    board, words = speaker.board, speaker.words
    loads = loads_of(words.instance, event.placement)
    makespan = max(loads, default=0)
    meaning = speaker.phrase("above-t" if makespan > board.t else "within-t", makespan=makespan)
    told = speaker.step(f"scheduled-{_schedule_maker(board)}", makespan=makespan, meaning=meaning)
    if is_drawn:
        rocks_on = Counter(event.placement[r] for r in board.all_rocks)
        remark = remark_on_two_rocks(speaker, [v for v in rocks_on if rocks_on[v] > 1])
        marks = Marks([v for v in board.machines if loads[v] == makespan])
        return Scene("scheduled", told, marks, remark)
    fullest = sorted(board.machines, key=lambda v: -loads[v])[:MOST_ROWS]
    bars = [
        Bar(words.machine(v), 100 * loads[v] // max(makespan, 1), words.load(loads[v]))
        for v in fullest
    ]
    sheet = fragment("parts/loads.html", bars=bars, left_out=len(loads) - len(bars))
    return Scene("scheduled", told, sheet=sheet)


def _schedule_maker(board: Board) -> str:
    if board.is_general or board.is_two_valued:
        return "with-rocks"
    return board.procedure


def refuted_early(speaker: Speaker, event: e.Refuted) -> Scene:
    """Any refutation but that of a stuck run."""
    board, machines = speaker.board, sorted(set(event.machines))
    jobs: list[JobId] = []
    values: dict[str, object] = {"machines": machines, "size": len(machines)}
    match event.reason:
        case "heavy-job":
            movable = board.problem.movable
            jobs = [max(movable, key=lambda j: movable[j].weight)]
        case "dedicated-load" | "forced-rock":
            machines = machines[:1]
            values |= {"v": machines[0], "load": board.dedicated[machines[0]]}
        case "two-cycles":
            inside = set(machines)
            jobs = [r for r, rock in board.rocks.items() if inside.issuperset(rock.machines)]
        case "no-matching":
            jobs = _jobs_that_fit_only_on(board, machines)
    told = speaker.step(event.reason, jobs=jobs, count=len(jobs), **values)
    return Scene("refuted", told, Marks(machines, jobs))


def _jobs_that_fit_only_on(board: Board, machines: Sequence[Machine]) -> list[JobId]:
    inside = set(machines)
    jobs = []
    for j, job in board.problem.movable.items():
        if inside.issuperset(v for v in job.machines if fits(board.problem, j, v, board.t)):
            jobs.append(j)
    return jobs


def reasons_to_be_full(speaker: Speaker) -> Scene:
    """Lemma 4: each activated machine's reason, and the payments that add them up."""
    board, words = speaker.board, speaker.words
    rows = [(words.machine(v), _reason(speaker, v)) for v in board.level]
    detail = fragment("parts/reasons.html", rows=rows)
    sheet = Markup()
    if board.rocks:
        books = payments(board)
        sheet = fragment("parts/payments.html", books=books, words=words, phrase=speaker.phrase)
    return Scene("payments", speaker.step("reasons"), Marks(shows_room=True), detail, sheet)


def _reason(speaker: Speaker, v: Machine) -> Markup:
    board = speaker.board
    rule, load = board.rule[v], board.load(v)
    if rule == "overloaded" or (rule == "reachable" and not board.thresholds.has_room(load)):
        return speaker.phrase(f"full-{rule}", load=load)
    rock = board.weight(v, board.heaviest_father(v))
    if rule == "rule-2":
        return speaker.phrase("full-rule-2", load=load, rock=rock)
    key = "full-rule-1" if rule == "rule-1" else "full-beside-father"
    return speaker.phrase(key, load=board.own_load(v), rock=rock)


def final_count(speaker: Speaker, event: e.Refuted) -> Scene:
    """The sum that refutes t. It leaves the board's rocks lying as the sum supposes."""
    board, machines = speaker.board, sorted(set(event.machines))
    head = kindest_orientation(board, set(machines))
    board.lay_rocks(head)
    if board.is_two_valued:
        return _count_in_whole_pebbles(speaker, machines)
    counted = count(board, machines, head)
    if counted.total <= counted.capacity:
        raise InvariantError("a stuck run requires that its machines hold more than t each")
    told = speaker.step(
        "count-general" if board.is_general else "count-gairing",
        machines=machines,
        total=counted.total,
        capacity=counted.capacity,
    )
    rows = list(_rows(speaker, counted))
    detail = fragment("parts/sum.html", rows=rows, remark=_remark_on_rule_2(speaker, machines))
    return Scene("refuted", told, Marks(machines), detail)


def _rows(speaker: Speaker, counted: Count) -> Iterator[Row]:
    words, phrase = speaker.words, speaker.phrase
    parts = {"sum-dedicated": counted.dedicated, "sum-pebbles": counted.pebbles}
    if speaker.board.rocks:
        parts["sum-rocks"] = counted.rocks
    for key, loads in parts.items():
        working = words.added(loads) if len(list(filter(None, loads))) > 1 else ""
        yield Row(phrase(key), working, words.load(sum(loads)))
    yield Row(phrase("sum-total"), "", words.load(counted.total))
    each = f"{len(counted.machines)} × {words.load(speaker.board.t)}"
    yield Row(phrase("sum-capacity"), each, words.load(counted.capacity))


def _remark_on_rule_2(speaker: Speaker, machines: Sequence[Machine]) -> Markup:
    """A remark, if the count would fail without the machines that Rule 2 activated."""
    board = speaker.board
    others = without_rule_2(board, set(machines))
    counted = count(board, sorted(others), kindest_orientation(board, others))
    if counted.total > counted.capacity:
        return Markup()
    return speaker.phrase(
        "without-rule-2", size=len(others), total=counted.total, capacity=counted.capacity
    )


def _count_in_whole_pebbles(speaker: Speaker, machines: Sequence[Machine]) -> Scene:
    """Lemma 1: system by system, how many whole pebbles fit."""
    board = speaker.board
    counts = []
    for system in board.systems:
        activated = [v for v in system.machines if v in board.level]
        if activated:
            counts.append(count(board, activated, board.head))
    for counted in counts:
        if counted.space_for_pebbles < 0:
            told = speaker.step("count-no-space", machines=counted.machines)
            return Scene("refuted", told, Marks(counted.machines), _space_table(speaker, [counted]))
    pebbles = sum(len(counted.pebbles) for counted in counts)
    places = sum(counted.space_for_pebbles // board.classes.w for counted in counts)
    if pebbles <= places:
        raise InvariantError("Lemma 1 requires that the pebbles outnumber their places")
    told = speaker.step("count-two-valued", machines=machines, pebbles=pebbles, places=places)
    space = sum(counted.space_for_pebbles for counted in counts)
    remark = Markup()
    if pebbles * board.classes.w <= space:
        remark = speaker.phrase("whole-pebbles", weight=pebbles * board.classes.w, space=space)
    return Scene("refuted", told, Marks(machines), _space_table(speaker, counts, remark))


def _space_table(speaker: Speaker, counts: list[Count], remark: str = "") -> Markup:
    return fragment(
        "parts/space.html",
        counts=counts[:MOST_ROWS],
        left_out=len(counts[MOST_ROWS:]),
        words=speaker.words,
        w=speaker.board.classes.w,
        has_rocks=bool(speaker.board.rocks),
        remark=remark,
    )


def search_ended(success: Speaker, event: e.SearchEnded, proof_step: int | None) -> Scene:
    """`proof_step` is the step that refutes the guess just below the success."""
    loads = loads_of(success.words.instance, success.board.placement or [])
    makespan, bound = max(loads, default=0), event.lower_bound
    key = "search-ended-optimal" if makespan == bound else "search-ended"
    told = success.step(key, makespan=makespan, bound=bound, ratio=event.ratio)
    if proof_step is None:
        return Scene("search-ended", told)
    why = success.phrase("proof-below", bound=bound, below=bound - 1)
    link = Markup('<p>{0} <a href="#step={1}">See its proof, at step {1}.</a></p>')
    return Scene("search-ended", told, detail=link.format(why, proof_step + 1))
