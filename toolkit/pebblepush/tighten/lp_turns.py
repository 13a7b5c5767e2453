"""The configuration LP takes the first turns of a round and the last."""

import math

from pebblepush.tighten.search import Search, Turn


def first_turns(search: Search) -> list[Turn]:
    lp = search.lp
    if lp is None:
        return []
    return [
        search.resuming(lp.try_formulas(), math.inf),
        search.resuming(lp.try_brim(), lp.share()),
    ]


def last_turns(search: Search) -> list[Turn]:
    lp = search.lp
    if lp is None:
        return []
    return [search.resuming(steps, lp.share()) for steps in (lp.raise_bound(), lp.lower_makespan())]
