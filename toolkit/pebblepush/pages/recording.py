"""Listen to a run of the reference, and keep for each step what the page shows of it."""

import inspect
import textwrap
from collections.abc import Callable
from fractions import Fraction
from types import CodeType
from typing import Any

from attrs import asdict

from pebblepush.instance import Instance
from pebblepush.pages.picture import Picture, machine_order
from pebblepush.pages.sentences import PROCEDURES, Narrator
from pebblepush.pages.units import readable
from pebblepush.step_log import MACHINE_FIELDS, STEP_NAMES, with_ids
from pebblepush_reference import events as e
from pebblepush_reference import general, two_valued
from pebblepush_reference import instance as reference
from pebblepush_reference.invariants import Check, Checker, Report
from pebblepush_reference.invariants.exploring import ExploreChecks

MOST_MACHINES, MOST_JOBS, MOST_STEPS, MOST_CHECKS = 60, 400, 5000, 40
LOAD_VALUES = {
    "load",
    "rock",
    "target",
    "room",
    "t",
    "W",
    "w",
    "most",
    "above",
    "capacity",
    "makespan",
    "critical_above",
    "uncritical_up_to",
    "light_below",
}
EMITTING_HELPERS = {
    "activate",
    "activate_all",
    "join",
    "direct",
    "push",
    "scheduled",
    "refuted",
    "__init__",
}
DEFINITIONS: dict[str, Callable[..., Any]] = {
    "Figure 6, Rule 1": general.rule_1,
    "Figure 6, Rule 2": general.rule_2,
    "Definition 3": two_valued.choose_push,
    "Definition 4": general.possible_pushes,
}


class Recording:
    """Past the limits above, a guess keeps only its first and last step."""

    def __init__(self, instance: Instance, problem: reference.Instance) -> None:
        self.instance, self.report = instance, Report()
        self.checker = Checker(problem, self.report)
        self.is_drawn = len(instance.machines) <= MOST_MACHINES and len(instance.jobs) <= MOST_JOBS
        self.steps: list[dict[str, Any]] = []
        self.guesses: list[dict[str, Any]] = []
        self.sources: dict[str, str] = {}
        self.rocks: dict[int, reference.Job] = {}
        self.frame: dict[str, Any] = {}
        self.left_out = 0

    def __call__(self, event: e.Event) -> None:
        is_end = isinstance(event, e.Guess | e.Scheduled | e.Refuted | e.SearchEnded)
        is_kept = is_end or (self.is_drawn and len(self.steps) < MOST_STEPS)
        checks: list[Check] = []
        self.report.on_check = checks.append if is_kept else None
        self.checker(event)
        if isinstance(event, e.Guess) and self.checker.guess is not None:
            self.guess, self.picture, self.frame = (
                event,
                Picture(self.instance, self.checker.guess),
                {},
            )
            self.guesses.append(
                {
                    "t": self.instance.text(event.t),
                    "procedure": PROCEDURES[event.procedure],
                    "first": len(self.steps),
                    "pushes": 0,
                    "potential": [],
                }
            )
        core = self.picture.core = self.checker.core or self.picture.core
        if isinstance(event, e.Started | e.Refuted):
            self.rocks |= self.picture.guess.rocks
        guess = self.guesses[-1]
        guess["pushes"] += isinstance(event, e.Pushed)
        if (
            isinstance(event, e.ExploreEnded)
            and isinstance(core, ExploreChecks)
            and len(guess["potential"]) < MOST_STEPS
        ):
            guess["potential"].append([len(self.steps) if is_kept else None, core.potential])
        if is_kept:
            self.keep(event, checks)
        else:
            self.left_out += 1

    def keep(self, event: e.Event, checks: list[Check]) -> None:
        item, sentence = Narrator(self.instance, self.guess, self.picture.core).tell(event)
        frame = (
            self.picture.frame(event)
            if self.is_drawn and not isinstance(event, e.SearchEnded)
            else {}
        )
        fields = asdict(event, recurse=False)
        code = [self.source(*_running_function())]
        code += [self.source(DEFINITIONS[item].__code__, 0)] if item in DEFINITIONS else []
        self.steps.append(
            {
                "guess": len(self.guesses) - 1,
                "kind": STEP_NAMES[type(event)],
                "item": item,
                "sentence": sentence,
                "focus": [
                    v for key, v in fields.items() if key in MACHINE_FIELDS and v is not None
                ],
                "changes": {
                    key: drawn for key, drawn in frame.items() if self.frame.get(key) != drawn
                },
                "code": code,
                "checks": [[c.statement, c.claim, self.values(c)] for c in checks[-MOST_CHECKS:]],
                "more_checks": max(len(checks) - MOST_CHECKS, 0),
            }
        )
        self.frame |= frame

    def source(self, code: CodeType, line: int) -> list[Any]:
        """The function's name, and the index of its running line."""
        if (
            name := f"{inspect.getmodulename(code.co_filename)}.{code.co_qualname}"
        ) not in self.sources:
            self.sources[name] = textwrap.dedent(inspect.getsource(code)).rstrip()
        return [name, line - code.co_firstlineno]

    def values(self, check: Check) -> str:
        shown = with_ids(self.instance, check.values)
        for key, value in check.values.items():
            if key in LOAD_VALUES and isinstance(value, int | Fraction):
                shown[key] = readable(self.instance, value)
            elif key == "machines":
                shown[key] = " ".join(shown[key][:12]) + " …" * (len(shown[key]) > 12)
        return ", ".join(f"{key.replace('_', ' ')} = {value}" for key, value in shown.items())

    def machine_order(self) -> list[int]:
        return (
            machine_order(range(len(self.instance.machines)), self.rocks) if self.is_drawn else []
        )


def _running_function() -> tuple[CodeType, int]:
    """The procedure of the reference that caused the event, and the line that it is on."""
    frame = inspect.currentframe()
    while frame is not None:
        if (
            frame.f_globals["__name__"].startswith("pebblepush_reference")
            and frame.f_code.co_name not in EMITTING_HELPERS
        ):
            return frame.f_code, frame.f_lineno
        frame = frame.f_back
    raise RuntimeError("the event did not come from the reference")
