"""Users' values and numbers, as messages show them."""

from collections.abc import Callable, Iterable, Sequence
from decimal import ROUND_CEILING, Context, Decimal
from fractions import Fraction

LONGEST_SHOWN = 80


def shown(value: object) -> str:
    """A user's value, short and with its control characters escaped."""
    if isinstance(value, dict):
        return "an object"
    if isinstance(value, list):
        return "a list"
    if isinstance(value, str):
        return _shortened(repr(value[:LONGEST_SHOWN]))
    try:
        return _shortened(str(value) if isinstance(value, Decimal) else repr(value))
    except ValueError, RecursionError:  # Python will not print a huge integer
        return "a value too large to show"


def _shortened(text: str) -> str:
    return text if len(text) <= LONGEST_SHOWN else text[: LONGEST_SHOWN - 3] + "..."


def printable(text: str) -> str:
    """Text that cannot move the cursor, recolour a terminal or start a new line."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def number_text(value: int | Decimal | Fraction) -> str:
    return str(value) if isinstance(value, Fraction) else f"{Decimal(value):f}"


def percent_text(share: Fraction) -> str:
    """Rounded up to three digits, so that "at most" stays true."""
    percent = Context(prec=3, rounding=ROUND_CEILING).divide(
        100 * share.numerator, share.denominator
    )
    return f"{percent:f}%" if abs(percent.adjusted()) < 9 else f"{percent:e}%"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def some_of(names: Sequence[str], show: Callable[[str], str] = str) -> str:
    """The first few, for a message."""
    rest = f" and {len(names) - 8:,} more" if len(names) > 8 else ""
    return ", ".join(map(show, names[:8])) + rest


def first_few(words: Sequence[str], most: int = 5) -> str:
    return ", ".join(words[:most]) + (", ..." if len(words) > most else "")


def distinct(words: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(words))
