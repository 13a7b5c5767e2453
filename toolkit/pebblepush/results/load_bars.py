"""Each machine's load as a bar."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from pebblepush.instance import Instance, loads_of
from pebblepush.support.exact import Load
from pebblepush.support.wording import counted, number_text, printable

MOST_BARS = 12
FULLEST_SHOWN = 8
WIDTH = 30
LONGEST_NAME = 24


class Bar(NamedTuple):
    machine: str
    load: str
    length: Fraction
    """As a part of the longest."""


def loads_by_machine(instance: Instance, assignment: Mapping[str, str]) -> dict[str, Load]:
    position = {name: v for v, name in enumerate(instance.machines)}
    return loads_under(instance, [position[assignment[job]] for job in instance.jobs])


def loads_under(instance: Instance, placement: Sequence[int]) -> dict[str, Load]:
    loads = loads_of(instance, placement)
    return dict(zip(instance.machines, map(instance.amount, loads), strict=True))


def bars_of(loads: Mapping[str, Load]) -> list[Bar]:
    """Of all the machines in their order, or of the fullest if there are many."""
    shown = list(loads)
    if len(shown) > MOST_BARS:
        shown = sorted(shown, key=loads.__getitem__, reverse=True)[:FULLEST_SHOWN]
    longest = Fraction(max(loads.values(), default=0) or 1)
    return [Bar(v, number_text(loads[v]), Fraction(loads[v]) / longest) for v in shown]


def the_rest(loads: Mapping[str, Load]) -> str | None:
    """Words for the machines that have no bar."""
    if len(loads) <= MOST_BARS:
        return None
    others = counted(len(loads) - FULLEST_SHOWN, "more machine")
    return f"and {others}, down to {number_text(min(loads.values()))}"


def bar_lines(loads: Mapping[str, Load]) -> list[tuple[str, str]]:
    """For a terminal: each line's label and text."""
    bars = bars_of(loads)
    names = [printable(bar.machine) for bar in bars]
    width = min(max(map(len, names), default=0), LONGEST_NAME)
    texts = []
    for name, bar in zip(names, bars, strict=True):
        filled = "#" * int(WIDTH * bar.length)
        texts.append(f"{name:<{width}}  {filled:.<{WIDTH}}  {bar.load}")
    texts += filter(None, [the_rest(loads)])
    return [("" if at else "loads", text) for at, text in enumerate(texts)]
