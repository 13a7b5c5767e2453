"""Each event as a plain sentence with its numbers, and the item of the paper that it belongs to."""

from fractions import Fraction
from typing import cast

from attrs import frozen

from pebblepush.certificates import counted
from pebblepush.instance import Instance, loads_of
from pebblepush.pages.units import readable
from pebblepush_reference import events as e
from pebblepush_reference.invariants.exploring import ExploreChecks
from pebblepush_reference.invariants.gairing import GairingChecks
from pebblepush_reference.invariants.general import GeneralChecks
from pebblepush_reference.invariants.two_valued import TwoValuedChecks

PROCEDURES = {
    "matching": "Matching",
    "algorithm-1": "Algorithm 1",
    "modified-algorithm-1": "Modified Algorithm 1",
    "algorithm-2": "Algorithm 2",
    "gairing": "Gairing et al.",
}
Told = tuple[str, str]
"""The paper's item, and the sentence."""


@frozen
class Narrator:
    """`core` is the checks' picture of the guess, just after the event."""

    instance: Instance
    guess: e.Guess
    core: ExploreChecks | GairingChecks | None

    def n(self, load: int | Fraction) -> str:
        return readable(self.instance, load)

    def tell(self, event: e.Event) -> Told:
        m, jobs, n, t = self.instance.machines, self.instance.jobs, self.n, self.n(self.guess.t)
        procedure = PROCEDURES[self.guess.procedure]
        match event:
            case e.Guess(_, _, beta):
                rocks = (
                    ""
                    if beta is None
                    else f" With β = {beta}, a job above {n(beta * self.guess.t)} is a rock."
                )
                return (
                    "Section 2",
                    (
                        f"Guess t = {t}: is there a schedule of makespan {t}? {procedure} takes "
                        f"it on.{rocks}"
                    ),
                )
            case e.Preprocessed(forced, parallel):
                told = [
                    (
                        f"Rock {jobs[r]} points away from a cycle, so it becomes dedicated load "
                        f"on {m[v]}."
                    )
                    for r, v in forced.items()
                ]
                for heavy, light in parallel:
                    shared, rest = (
                        self.instance.weights[light],
                        self.instance.weights[heavy] - self.instance.weights[light],
                    )
                    left = f"a pebble of {n(rest)} is left" if rest else "no pebble is left"
                    told.append(
                        f"Rocks {jobs[heavy]} and {jobs[light]} are parallel: both ends get "
                        f"{n(shared)}, and {left}."
                    )
                return "Proposition 1", " ".join(
                    told
                ) or "The rocks form only trees and long cycles, so preprocessing changes nothing."
            case e.Started(positions):
                return (
                    procedure,
                    f"Any start will do. Here {counted(len(positions), 'pebble')} can be moved.",
                )
            case e.Scheduled(placement):
                makespan = max(loads_of(self.instance, placement), default=0)
                return (
                    procedure,
                    (
                        f"Guess t = {t} succeeds: with every job placed, the makespan is "
                        f"{n(makespan)}."
                    ),
                )
            case e.Refuted():
                item, why = self.refutation(event)
                return item, f"{why} So OPT > {t}."
            case e.SearchEnded(bound, ratio):
                return (
                    "Section 2",
                    (
                        f"The search ends: t = {n(bound)} succeeded, and no schedule is below "
                        f"that. So the schedule is within {ratio} of optimal."
                    ),
                )
        return (
            self.downhill(event) if isinstance(self.core, GairingChecks) else self.exploring(event)
        )

    def refutation(self, event: e.Refuted) -> Told:
        names = ", ".join(self.instance.machines[v] for v in sorted(event.machines)[:8]) + ", …" * (
            len(event.machines) > 8
        )
        if event.reason == "stuck":
            item = {"algorithm-2": "Lemma 4", "gairing": "Gairing et al."}.get(
                self.guess.procedure, "Lemma 1"
            )
            return (
                item,
                f"No push is possible. No pebble can leave {names}, and they hold too much.",
            )
        return "Section 3" if event.reason == "no-matching" else "Section 2", {
            "heavy-job": "A job is heavier than the guess.",
            "dedicated-load": f"The dedicated load of {names} is above the guess.",
            "two-cycles": (
                f"There are more rocks among {names} than machines, and no machine holds two."
            ),
            "forced-rock": (
                f"The rocks can lie in only one way, and it takes {names} above the guess."
            ),
            "no-matching": (
                "No machine holds two jobs, and not every job finds a machine of its own."
            ),
        }[event.reason]

    def downhill(self, event: e.Event) -> Told:
        core, m, n = cast(GairingChecks, self.core), self.instance.machines, self.n
        if isinstance(event, e.Lifted):
            v = event.machine
            return (
                "Gairing et al.",
                (
                    f"{m[v]} carries {n(core.load[v])} > {n(core.target)} and has nowhere lower "
                    f"to push, so it is lifted to height {event.height}."
                ),
            )
        p, u, v = (push := cast(e.Pushed, event)).job, push.source, push.destination
        return (
            "Gairing et al.",
            (
                f"Job {self.instance.jobs[p]} ({n(self.instance.weights[p])}) rolls from {m[u]} "
                f"at height {core.height[u]} to {m[v]} at height {core.height[v]}."
            ),
        )

    def exploring(self, event: e.Event) -> Told:
        core, m, n = cast(ExploreChecks, self.core), self.instance.machines, self.n
        match event:
            case e.ExploreStarted() if isinstance(core, GeneralChecks):
                return (
                    core.FIGURE,
                    "Explore2 starts afresh: every rock is neutral, and no machine is activated.",
                )
            case e.ExploreStarted():
                return (
                    core.FIGURE,
                    "Some system is bad, so Explore1 starts, with no machine activated.",
                )
            case e.Directed(v, u, True):
                return (
                    "Figure 6, fake orientation",
                    (
                        f"{m[v]} is in the conflict set, so its neutral rock "
                        f"({n(core.shadow.edges[v][u])}) is directed to {m[u]}, although {m[v]} "
                        "could take it."
                    ),
                )
            case e.Directed(v, u):
                load, rock = cast(GeneralChecks, core).graph.total[v], core.shadow.edges[v][u]
                return (
                    "Figure 5",
                    (
                        f"{m[v]} cannot take its rock to {m[u]}: {n(load)} + {n(rock)} > "
                        f"{n(core.target)}. The rock is forced towards {m[u]}."
                    ),
                )
            case e.Joined(v, u):
                return (
                    "Figure 6, conflict set",
                    f"{m[v]} joins the conflict set: its rock points to {m[u]}, which is in it.",
                )
            case e.Activated():
                return self.activation(event, core)
            case e.RoundEnded(i):
                return (
                    core.FIGURE,
                    f"Round {i} ends. Level {i} holds {', '.join(m[v] for v in core.rounds[i])}.",
                )
            case e.Pushed(p, u, v):
                return (
                    core.PUSH,
                    (
                        f"Pebble {self.instance.jobs[p]} ({n(core.shadow.pebbles[p].weight)}) is "
                        f"pushed from {m[u]} at level {core.level[u]} to {m[v]} at level "
                        f"{core.level[v]}."
                    ),
                )
        if not core.level:
            return core.FIGURE, "No machine is overloaded, so there is nothing to explore."
        return (
            core.PROPOSITION,
            (
                f"Nothing new can be reached. With {counted(len(core.level), 'machine')} "
                f"activated, Φ\xa0=\xa0{core.potential}."
            ),
        )

    def activation(self, event: e.Activated, core: ExploreChecks) -> Told:
        m, n, v, u = self.instance.machines, self.n, event.machine, event.cause or 0
        joins, load = f"{m[v]} joins level {event.level}", n(core.load[v])
        if event.rule == "reachable":
            return core.FIGURE, f"{joins}: a pebble on {m[u]} may go there."
        if isinstance(core, TwoValuedChecks):
            where = (
                "in a bad system"
                if event.rule == "bad-system"
                else f"and {m[u]} of its good system has just been reached"
            )
            return (
                core.FIGURE,
                f"{joins}: it is critical ({load} > {n(core.target - core.W)}) {where}.",
            )
        general, rock = cast(GeneralChecks, core), n(core.shadow.edges[v].get(u, 0))
        if event.rule == "overloaded":
            return (
                core.FIGURE,
                f"{joins}: it is overloaded, with {n(general.graph.total[v])} > {n(core.target)}.",
            )
        if event.rule == "rule-1":
            return (
                "Figure 6, Rule 1",
                (
                    f"{joins} by Rule 1: even alone, its rock to {m[u]} is too much, as {load} + "
                    f"{rock} > {n(core.target)}."
                ),
            )
        return (
            "Figure 6, Rule 2",
            (
                f"{joins} by Rule 2: its rock to the activated {m[u]} weighs {rock} < "
                f"{n(general.light)}."
            ),
        )
