"""Small changes to an instance.

Most of them leave the good schedule as good as it was. The optimum then stays put, and whatever
the change does to the scheduler's makespan shows in the ratio. A change may leave the family, or
do nothing: the caller checks.
"""

from collections import Counter
from collections.abc import Callable, Sequence

from pebblepush.testing.dice import Dice
from pebblepush.testing.domains import MOST_PLACES, Domain
from pebblepush.testing.sketch import Job, Sketch

Mutation = Callable[[Sketch, Dice, Domain], None]


def _step(dice: Dice, most: int) -> int:
    """From 1 to `most`, and often 1."""
    return dice.between(1, max(1, dice.pick([most, most // 4, 1])))


def _signed_step(dice: Dice, most: int) -> int:
    return dice.pick([1, -1]) * _step(dice, most)


def _insert(sketch: Sketch, dice: Dice, job: Job) -> None:
    anywhere = dice.between(0, len(sketch.jobs))
    sketch.jobs.insert(dice.pick([len(sketch.jobs), anywhere, anywhere]), job)


def _add_job(sketch: Sketch, dice: Dice, domain: Domain, weight: int, home: int) -> None:
    machines = domain.machines_for(dice, len(sketch.machines), home)
    _insert(sketch, dice, Job(weight, machines, home))


def _two_at_one_home(sketch: Sketch, dice: Dice) -> list[Job]:
    """Fewer, if the machine drawn has fewer."""
    return dice.shuffled(sketch.jobs_at(dice.pick(sketch.machines)))[:2]


def _remove(sketch: Sketch, job: Job) -> None:
    sketch.jobs = [other for other in sketch.jobs if other is not job]


# Weights


def shift_weight(sketch: Sketch, dice: Dice, domain: Domain) -> None:
    pair = _two_at_one_home(sketch, dice)
    if len(pair) == 2 and pair[0].weight > 1:
        amount = _step(dice, pair[0].weight - 1)
        pair[0].weight -= amount
        pair[1].weight += amount


def even_out(sketch: Sketch, dice: Dice, domain: Domain) -> None:
    jobs = sketch.jobs_at(dice.pick(sketch.machines))
    total = sum(job.weight for job in jobs)
    for position, job in enumerate(jobs):
        job.weight = (total + position) // len(jobs)


def nudge_weight(sketch: Sketch, dice: Dice, domain: Domain) -> None:
    job = dice.pick(sketch.jobs)
    job.weight += _signed_step(dice, job.weight // 2)


def nudge_equal_weights(sketch: Sketch, dice: Dice, domain: Domain) -> None:
    weight = dice.pick(sketch.jobs).weight
    amount = _signed_step(dice, weight // 2)
    for job in sketch.jobs:
        if job.weight == weight:
            job.weight += amount


def nudge_every_machine(sketch: Sketch, dice: Dice, domain: Domain) -> None:
    """The optimum moves, and a tight instance stays tight."""
    amount = _signed_step(dice, max(sketch.home_loads()) // 4)
    choose = dice.pick([min, max, None])
    for v in sketch.machines:
        jobs = sketch.jobs_at(v)
        if jobs:
            job = dice.pick(jobs) if choose is None else choose(jobs, key=lambda job: job.weight)
            job.weight += amount


def make_a_tie(sketch: Sketch, dice: Dice, domain: Domain) -> None:
    """A job takes another's weight, at the cost of a job that shares its home."""
    weight = dice.pick(sketch.jobs).weight
    pair = _two_at_one_home(sketch, dice)
    if len(pair) == 2:
        pair[1].weight -= weight - pair[0].weight
    if pair:
        pair[0].weight = weight


def fill_up(sketch: Sketch, dice: Dice, domain: Domain) -> None:
    """Use all the room that the good schedule leaves on one machine."""
    loads = sketch.home_loads()
    with_room = [v for v in sketch.machines if loads[v] < max(loads)]
    if not with_room:
        return
    v = dice.pick(with_room)
    jobs = sketch.jobs_at(v)
    if jobs and not dice.one_in(3):
        dice.pick(jobs).weight += sketch.room_at(v)
    else:
        _add_job(sketch, dice, domain, sketch.room_at(v), v)


def change_grain(sketch: Sketch, dice: Dice, domain: Domain) -> None:
    """Finer units leave room for smaller steps, and coarser ones bring ties."""
    if dice.one_in(3):
        sketch.rescale(divided_by=dice.between(2, 3))
    else:
        sketch.rescale(times=dice.between(2, 3))
        shift_weight(sketch, dice, domain)


def use_decimals(sketch: Sketch, dice: Dice, domain: Domain) -> None:
    if not domain.rules.decimals:
        return
    if domain.family == "planted":  # its optimum has to stay what it is
        sketch.rescale(times=10)
        sketch.places += 1
        shift_weight(sketch, dice, domain)
    else:
        sketch.places = dice.between(1, MOST_PLACES)


# Jobs


def add_job(sketch: Sketch, dice: Dice, domain: Domain) -> None:
    weights = [job.weight for job in sketch.jobs]
    loads = sketch.home_loads()
    home = dice.pick([loads.index(min(loads)), dice.pick(sketch.machines)])
    _add_job(sketch, dice, domain, dice.pick(weights or [1]), home)


def add_weightless_job(sketch: Sketch, dice: Dice, domain: Domain) -> None:
    if domain.rules.zeros:
        _add_job(sketch, dice, domain, 0, dice.pick(sketch.machines))


def remove_job(sketch: Sketch, dice: Dice, domain: Domain) -> None:
    del sketch.jobs[dice.position_in(sketch.jobs)]


def split_job(sketch: Sketch, dice: Dice, domain: Domain) -> None:
    job = dice.pick(sketch.jobs)
    if job.weight > 1:
        part = dice.pick([job.weight // 2, dice.between(1, job.weight - 1)])
        job.weight -= part
        _insert(sketch, dice, Job(part, job.machines, job.home))


def merge_jobs(sketch: Sketch, dice: Dice, domain: Domain) -> None:
    pair = _two_at_one_home(sketch, dice)
    if len(pair) == 2:
        pair[0].weight += pair[1].weight
        _remove(sketch, pair[1])


def move_job(sketch: Sketch, dice: Dice, domain: Domain) -> None:
    _insert(sketch, dice, sketch.jobs.pop(dice.position_in(sketch.jobs)))


def reorder_jobs(sketch: Sketch, dice: Dice, domain: Domain) -> None:
    sketch.jobs = dice.shuffled(sketch.jobs)
    if dice.one_in(2):
        sketch.jobs.sort(key=lambda job: job.weight, reverse=dice.one_in(2))


# Which machines a job may use


def redraw_choices(sketch: Sketch, dice: Dice, domain: Domain) -> None:
    job = dice.pick(sketch.jobs)
    job.machines = domain.machines_for(dice, len(sketch.machines), job.home)


def toggle_choice(sketch: Sketch, dice: Dice, domain: Domain) -> None:
    job = dice.pick(sketch.jobs)
    v = dice.pick(sketch.machines)
    if job.machines is None or v == job.home:
        return
    machines = list(job.machines)
    if v in machines:
        machines.remove(v)
    else:
        machines.insert(dice.between(0, len(machines)), v)
    job.machines = tuple(machines)


def lure_job(sketch: Sketch, dice: Dice, domain: Domain) -> None:
    """Leave a job two choices: first some other machine, and then its home."""
    job = dice.pick(sketch.jobs)
    v = dice.pick(sketch.machines)
    if job.machines is not None and v != job.home:
        job.machines = (v, job.home)


def reorder_choices(sketch: Sketch, dice: Dice, domain: Domain) -> None:
    """A scheduler may break ties by a job's own list or by the instance's. Make the two agree."""
    is_descending = dice.one_in(3)
    for job in sketch.jobs:
        if job.machines is not None:
            job.machines = tuple(sorted(job.machines, reverse=is_descending))


# Machines


def reorder_machines(sketch: Sketch, dice: Dice, domain: Domain) -> None:
    sketch.renumber(dice.shuffled(sketch.machines))


def copy_machine(sketch: Sketch, dice: Dice, domain: Domain) -> None:
    """A new machine is home to jobs like those of an old one."""
    original = dice.pick(sketch.machines)
    new = len(sketch.machines)
    sketch.dedicated.append(sketch.dedicated[original])
    for job in sketch.jobs_at(original):
        _add_job(sketch, dice, domain, job.weight, new)


def add_machine(sketch: Sketch, dice: Dice, domain: Domain) -> None:
    """A new machine is home to one job that fills it."""
    optimum = max(sketch.home_loads())
    sketch.dedicated.append(0)
    _add_job(sketch, dice, domain, optimum, sketch.machines[-1])


def remove_machine(sketch: Sketch, dice: Dice, domain: Domain) -> None:
    if len(sketch.machines) == 1:
        return
    gone = dice.pick(sketch.machines)
    bereft = [job for job in sketch.jobs if job.home != gone and gone in (job.machines or ())]
    sketch.renumber([v for v in sketch.machines if v != gone])
    for job in bereft:
        job.machines = domain.machines_for(dice, len(sketch.machines), job.home)


# Dedicated load


def pin_job(sketch: Sketch, dice: Dice, domain: Domain) -> None:
    """A job becomes dedicated load."""
    if domain.rules.dedicated and sketch.jobs:
        job = sketch.jobs.pop(dice.position_in(sketch.jobs))
        sketch.dedicated[job.home] += job.weight


def pin_a_job_on_each(sketch: Sketch, dice: Dice, domain: Domain) -> None:
    """On every machine that is home to several."""
    if not domain.rules.dedicated:
        return
    for v in sketch.machines:
        jobs = sketch.jobs_at(v)
        if len(jobs) > 1:
            job = dice.pick(jobs)
            sketch.dedicated[v] += job.weight
            _remove(sketch, job)


def free_dedicated_load(sketch: Sketch, dice: Dice, domain: Domain) -> None:
    """Some of it, or all, becomes a job or goes to one."""
    loaded = [v for v in sketch.machines if sketch.dedicated[v]]
    if not loaded:
        return
    v = dice.pick(loaded)
    amount = dice.pick([sketch.dedicated[v], _step(dice, sketch.dedicated[v])])
    sketch.dedicated[v] -= amount
    jobs = sketch.jobs_at(v)
    if jobs and dice.one_in(2):
        dice.pick(jobs).weight += amount
    else:
        _add_job(sketch, dice, domain, amount, v)


def add_dedicated_load(sketch: Sketch, dice: Dice, domain: Domain) -> None:
    """It takes the machine's room or, if there is none, part of a job there."""
    if not domain.rules.dedicated:
        return
    v = dice.pick(sketch.machines)
    amount = sketch.room_at(v)
    jobs = sketch.jobs_at(v)
    if not amount and jobs:
        job = dice.pick(jobs)
        amount = _step(dice, job.weight)
        job.weight -= amount
    sketch.dedicated[v] += amount


# Aimed at the machines that the scheduler filled most


def confine_job(sketch: Sketch, dice: Dice, domain: Domain, fullest: Sequence[int]) -> None:
    """A job that is at home on one of them, or a part of it, has nowhere better to go."""
    reach = domain.rules.reach
    if reach is None:
        return
    machines = tuple(fullest[: dice.between(reach.least, 2)])
    home = dice.pick(machines)
    room = sketch.room_at(home)
    jobs = sketch.jobs_at(home)
    if room:
        sketch.jobs.append(Job(dice.pick([room, _step(dice, room)]), machines, home))
    elif jobs:
        job = dice.pick(jobs)
        part = dice.pick([job.weight, job.weight // 2, _step(dice, job.weight)])
        job.weight -= part
        sketch.jobs.append(Job(part, machines, home))
        if job.weight == 0:
            _remove(sketch, job)


def tempt_job(sketch: Sketch, dice: Dice, domain: Domain, fullest: Sequence[int]) -> None:
    """A job that is at home elsewhere is offered one of them first."""
    v = dice.pick(fullest[:3])
    if dice.one_in(4):
        add_machine(sketch, dice, domain)
        job = sketch.jobs_at(sketch.machines[-1])[0]
    else:
        job = dice.pick(sketch.jobs)
    if job.machines is not None and job.home != v:
        job.machines = (v, job.home)


FINISHING_TOUCHES: list[Mutation] = [
    pin_job,
    pin_a_job_on_each,
    add_dedicated_load,
    add_weightless_job,
    use_decimals,
    reorder_jobs,
    reorder_machines,
    reorder_choices,
]
FREQUENCY: dict[Mutation, int] = {
    shift_weight: 10,
    even_out: 2,
    nudge_weight: 2,
    nudge_equal_weights: 2,
    nudge_every_machine: 4,
    make_a_tie: 3,
    fill_up: 6,
    change_grain: 1,
    use_decimals: 1,
    add_job: 2,
    add_weightless_job: 1,
    remove_job: 2,
    split_job: 3,
    merge_jobs: 3,
    move_job: 4,
    reorder_jobs: 1,
    redraw_choices: 5,
    toggle_choice: 3,
    lure_job: 5,
    reorder_choices: 1,
    reorder_machines: 1,
    copy_machine: 2,
    add_machine: 2,
    remove_machine: 1,
    pin_job: 1,
    free_dedicated_load: 2,
    add_dedicated_load: 2,
}
_URN = list(Counter(FREQUENCY).elements())


def mutated(sketch: Sketch, dice: Dice, domain: Domain, fullest: Sequence[int]) -> Sketch:
    """A copy with one change or a few. `fullest` ranks the machines by the scheduler's loads."""
    changed = sketch.copy()
    changes = dice.pick([1, 1, 2, 2, 3])
    if changed.jobs and dice.one_in(4):
        dice.pick([confine_job, tempt_job])(changed, dice, domain, fullest)
        changes -= 1
    for _ in range(changes):
        mutation = dice.pick(_URN) if changed.jobs else add_job
        mutation(changed, dice, domain)
    if dice.one_in(4):
        _tighten(changed, dice)
    return changed


def _tighten(sketch: Sketch, dice: Dice) -> None:
    """Leave the good schedule no room: many worst cases have none."""
    loads = sketch.home_loads()
    for v in sketch.machines:
        jobs = sketch.jobs_at(v)
        if jobs:
            dice.pick(jobs).weight += max(loads) - loads[v]
