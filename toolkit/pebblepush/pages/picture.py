"""What there is to draw after each event. The page only paints it, and decides nothing."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from pebblepush.instance import Instance
from pebblepush.pages.units import readable
from pebblepush_reference import events as e
from pebblepush_reference.instance import Job
from pebblepush_reference.invariants.exploring import ExploreChecks
from pebblepush_reference.invariants.gairing import GairingChecks
from pebblepush_reference.invariants.general import GeneralChecks
from pebblepush_reference.invariants.preliminaries import PreliminaryChecks
from pebblepush_reference.invariants.two_valued import TwoValuedChecks
from pebblepush_reference.preliminaries import components, incidence, walk

TYPES = {"overloaded": "A", "reachable": "A", "rule-1": "B", "rule-2": "C"}


def machine_order(machines: range, rocks: Mapping[int, Job]) -> list[int]:
    """Depth first along the rocks, so that their arcs nest and do not cross."""
    unwalked = incidence(machines, rocks)
    return list(
        dict.fromkeys(
            v for root in machines for v in (root, *(u for _, u in walk(root, rocks, unwalked)))
        )
    )


class Picture:
    """One guess. `frame` is a flat dict, so that a step can store just the entries that changed."""

    def __init__(self, instance: Instance, guess: PreliminaryChecks) -> None:
        self.instance, self.guess, self.rocks = instance, guess, dict(guess.rocks)
        self.core: ExploreChecks | GairingChecks | None = None
        self.removed: dict[int, int | None] = {}
        self.directed: dict[frozenset[int], tuple[int, str]] = {}
        self.unit = max(guess.t, guess.W, *guess.dedicated, 1)

    def size(self, load: int | Fraction) -> dict[str, Any]:
        return {
            "size": round(float(Fraction(load) / self.unit), 4),
            "text": readable(self.instance, load),
        }

    def frame(self, event: e.Event) -> dict[str, Any]:
        match event:
            case e.Preprocessed(forced, parallel):
                self.removed = {**forced, **{r: None for pair in parallel for r in pair}}
            case e.ExploreStarted() | e.Pushed():
                self.directed = {}
            case e.Directed(v, u, fake):
                self.directed[frozenset((v, u))] = u, "fake" if fake else "forced"
            case e.Scheduled(placement):
                return self.finished(placement)
        frame = {
            f"m{v}": self.machine(v, isinstance(event, e.Pushed))
            for v in range(len(self.instance.machines))
        }
        for r, rock in self.rocks.items():
            head, kind = self.directed.get(frozenset(rock.machines), (None, "neutral"))
            head, kind = (self.removed[r], "removed") if r in self.removed else (head, kind)
            frame[f"r{r}"] = self.edge(rock, head, kind)
        return frame | {"lines": self.lines(), "systems": self.systems()}

    def edge(self, rock: Job, head: int | None, kind: str) -> dict[str, Any]:
        return {"ends": list(rock.machines), "head": head, "kind": kind, **self.size(rock.weight)}

    def machine(self, v: int, is_stale: bool) -> dict[str, Any]:
        core = self.core
        pebbles = {p: core.shadow.pebbles[p] for p in sorted(core.shadow.held[v])} if core else {}
        rocks = [
            r
            for r, rock in self.guess.rocks.items()
            if self.directed.get(frozenset(rock.machines), [None])[0] == v
        ]
        drawn = self.stack(
            self.guess.dedicated[v], {p: pebble.weight for p, pebble in pebbles.items()}, rocks
        )
        drawn["reach"] = sorted({u for pebble in pebbles.values() for u in pebble.machines} - {v})
        for part, pebble in zip(drawn["parts"][1:], pebbles.values(), strict=False):
            part["name"] += ", may go on " + ", ".join(
                self.instance.machines[u] for u in pebble.machines
            )
        if isinstance(core, GairingChecks):
            drawn["badge"] = f"height {core.height[v]}"
        elif core is not None and not is_stale and v in core.level:
            kind = f" · {TYPES[core.rule[v]]}" if isinstance(core, GeneralChecks) else ""
            drawn |= {"activated": True, "badge": f"L{core.level[v]}{kind}"}
        if isinstance(core, GeneralChecks) and not is_stale:
            drawn["conflict"] = v in core.conflict_set
        if isinstance(core, TwoValuedChecks):
            critical = "hyper" if core.load[v] > core.target else "critical"
            drawn["class"] = (
                critical
                if core.is_critical(v)
                else ""
                if core.is_critical(v, core.w)
                else "uncrit."
            )
        return drawn

    def stack(
        self, dedicated: int, pebbles: Mapping[int, int], rocks: Sequence[int]
    ) -> dict[str, Any]:
        jobs, weights = self.instance.jobs, self.instance.weights
        loads = [
            ("dedicated", "", dedicated),
            *(("pebble", jobs[p], w) for p, w in pebbles.items()),
            *(("rock", jobs[r], weights[r]) for r in rocks),
        ]
        parts = [
            {"kind": kind, "name": f"{kind} {name}".strip(), **self.size(load)}
            for kind, name, load in loads
        ]
        return {"parts": parts, "reach": [], **self.size(sum(load for *_, load in loads))}

    def finished(self, placement: Sequence[int]) -> dict[str, Any]:
        instance, frame = self.instance, {}
        for v, dedicated in enumerate(self.guess.instance.dedicated_load):
            here = [j for j, u in enumerate(placement) if u == v]
            pebbles = {
                j: instance.weights[j]
                for j in here
                if len(instance.eligible[j]) > 1 and j not in self.rocks
            }
            frame[f"m{v}"] = self.stack(dedicated, pebbles, [j for j in here if j in self.rocks])
        for r, rock in self.rocks.items():
            frame[f"r{r}"] = self.edge(rock, placement[r], "placed")
        return frame

    def lines(self) -> list[dict[str, Any]]:
        core = self.core
        lines: dict[str, int | Fraction] = {"t": self.guess.t} | (
            {"target": core.target} if core else {}
        )
        if isinstance(core, GeneralChecks):
            lines["room"] = core.room
        if isinstance(core, TwoValuedChecks):
            lines |= {"critical": core.target - core.W, "uncritical": core.target - core.W - core.w}
        return [{"name": name, **self.size(load)} for name, load in lines.items() if load >= 0]

    def systems(self) -> list[dict[str, Any]]:
        core, systems = self.core, []
        for part in (
            components(self.guess.instance.machines, self.guess.rocks)
            if isinstance(core, ExploreChecks)
            else ()
        ):
            words = ["cycle" if part.cycles else "tree"] if part.rocks else []
            if isinstance(core, TwoValuedChecks):
                words.insert(0, "bad" if core.is_bad(core.system_of[part.machines[0]]) else "good")
            systems.append({"machines": part.machines, "name": " ".join(words)})
        return systems
