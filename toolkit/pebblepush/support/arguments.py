"""What a Python caller passes to `solve` and `decide`, checked before any work begins."""

import math
import numbers
import os
from decimal import Decimal
from fractions import Fraction

from pebblepush.errors import InputError
from pebblepush.support.exact import exact
from pebblepush.support.wording import shown


def wrong(name: str, expected: str, value: object) -> InputError:
    return InputError(f"{name}: expected {expected}, found {shown(value)}")


def check_flag(name: str, value: object) -> None:
    """Text is refused, as "no" would count as true."""
    is_numpy_bool = getattr(value, "dtype", None) == "bool" and getattr(value, "shape", None) == ()
    if not (value is None or is_numpy_bool or isinstance(value, numbers.Integral)):
        raise wrong(name, "True or False", value)


def check_text(name: str, value: object) -> None:
    if not isinstance(value, str):
        raise wrong(name, "a string", value)


def check_log(log: object) -> None:
    if log is None:
        return
    if not isinstance(log, str | os.PathLike) or not isinstance(os.fspath(log), str):
        raise wrong("log", "a file's path", log)
    try:
        encoded = os.fsencode(log)
    except UnicodeEncodeError:
        raise wrong("log", "a file's path", log) from None
    if b"\0" in encoded:
        raise wrong("log", "a file's path", log)


def check_progress(progress: object) -> None:
    if progress is not None and not callable(progress):
        raise wrong("progress", "a function of the makespan and the bound", progress)


def whole_seed(seed: object) -> int | None:
    if seed is None:
        return None
    if isinstance(seed, bool) or not isinstance(seed, numbers.Integral):
        raise wrong("seed", "a whole number", seed)
    return int(seed)


def seconds(time_limit: object) -> float:
    """Infinity means no limit."""
    refusal = wrong("time_limit", "0 or more seconds", time_limit)
    if isinstance(time_limit, bool) or not isinstance(time_limit, numbers.Real | Decimal):
        raise refusal
    if isinstance(time_limit, Decimal) and time_limit.is_nan():
        raise refusal
    try:
        limit = float(time_limit)
    except OverflowError:
        limit = -math.inf if time_limit < 0 else math.inf
    if not limit >= 0:
        raise refusal
    return limit


def relative_gap(gap: object, name: str = "gap") -> Fraction:
    if not isinstance(gap, Fraction):
        return Fraction(exact(gap, name))
    if gap < 0:
        raise wrong(name, "0 or more", gap)
    return gap
