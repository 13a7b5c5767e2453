"""Checks on the preflow-push of Gairing et al."""

from pebblepush_reference.events import Event, Lifted, Pushed, Refuted, Scheduled
from pebblepush_reference.instance import Load, Machine
from pebblepush_reference.invariants.report import Report, out_of_place
from pebblepush_reference.invariants.shadow import Shadow
from pebblepush_reference.invariants.steps import StepKind

NAME = "Gairing et al."


class GairingChecks:
    """Follows one guess, from the start of the jobs to its end."""

    def __init__(self, shadow: Shadow, report: Report, W: Load) -> None:
        self.shadow = shadow
        self.report = report
        self.target = shadow.t + W - 1 if W else shadow.t
        self.height = [0 for _ in shadow.machines]
        self.highest = 2 * len(shadow.machines)  # or a run could lift for ever
        self.load = [shadow.load(v) for v in shadow.machines]

    def __call__(self, event: Event) -> None:
        match event:
            case Lifted():
                self.lift(event)
            case Pushed():
                self.push(event)
            case Refuted("stuck", machines):
                self.check_stuck(set(machines))
            case Scheduled():
                pass  # the schedule's own check holds it to the target
            case _:
                raise out_of_place(event)

    def expected_steps(self) -> list[StepKind]:
        overloaded = [v for v in self.shadow.machines if self.is_overloaded(v)]
        blocked = [v for v in overloaded if not self.could_go_below(v, self.height[v])]
        expected = []
        if len(blocked) < len(overloaded):
            expected.append(StepKind(Pushed))
        if any(self.height[v] < self.highest for v in blocked):
            expected.append(StepKind(Lifted))
        if not overloaded:
            expected.append(StepKind(Scheduled))
        return [*expected, StepKind(Refuted, "stuck")]

    def is_overloaded(self, v: Machine) -> bool:
        return self.load[v] > self.target

    def could_go_below(self, v: Machine, height: int) -> bool:
        """Some job on v has another machine that lies below this height."""
        if height > 0:  # saves looking at the jobs
            for p in self.shadow.held[v]:
                for u in self.shadow.pebbles[p].machines:
                    if u != v and self.height[u] < height:
                        return True
        return False

    def lift(self, event: Lifted) -> None:
        v, height = event.machine, event.height
        self.report.require(
            NAME,
            "only an overloaded machine is lifted",
            self.is_overloaded(v),
            v=v,
            load=self.load[v],
            target=self.target,
        )
        self.report.require_all(
            NAME,
            "v rises, to 2|V| at most, and no job on it could drop two heights",
            {
                "a lift raises v": height > self.height[v],
                "no height is above 2|V|": height <= self.highest,
                "no job on v could then drop two heights": not self.could_go_below(v, height - 1),
            },
            v=v,
            height=height,
        )
        self.height[v] = height

    def push(self, event: Pushed) -> None:
        p, u, v = event.job, event.source, event.destination
        self.report.require_all(
            NAME,
            "a job leaves an overloaded u for a v one height down",
            {
                "the job has a weight and a choice of machines": p in self.shadow.pebbles,
                "the job is at u": p in self.shadow.held[u],
                "the job may go to v": self.shadow.may_go(p, v),
                "u is overloaded": self.is_overloaded(u),
                "v is one height below u": self.height[u] == self.height[v] + 1,
            },
            job=p,
            u=u,
            v=v,
        )
        self.shadow.move(event)
        self.load[u] -= self.shadow.pebbles[p].weight
        self.load[v] += self.shadow.pebbles[p].weight

    def check_stuck(self, A: set[Machine]) -> None:
        is_everything = len(A) == len(self.shadow.machines)  # saves looking at the jobs
        is_closed = is_everything or all(self.shadow.reach(v) <= A for v in A)
        self.report.require(
            NAME, "no job can leave the stuck machines", is_closed, machines=sorted(A)
        )
        load = sum(self.shadow.load(v) for v in A)
        capacity = len(A) * self.shadow.t
        self.report.require(
            NAME, "their load is above |A|·t", load > capacity, load=load, capacity=capacity
        )
