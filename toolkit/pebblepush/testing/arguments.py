"""What a caller passes to the kit, checked before any scheduler runs."""

import numbers
from decimal import Decimal
from fractions import Fraction

from pebblepush.errors import InputError
from pebblepush.support import exact as written
from pebblepush.support.arguments import wrong
from pebblepush.support.exact import exact
from pebblepush.testing.dice import Seed


def count(name: str, value: object, most: int) -> int:
    if not isinstance(value, numbers.Integral) or not 1 <= int(value) <= most:
        raise wrong(name, f"1 to {most:,}", value)
    return int(value)


def any_seed(seed: object) -> Seed:
    if isinstance(seed, numbers.Integral):
        return int(seed)
    if isinstance(seed, str):
        return seed.encode(errors="surrogatepass")  # Random gives text and its bytes one stream
    if seed is None or isinstance(seed, float | bytes):
        return seed
    raise wrong("seed", "a whole number", seed)


def claimed_ratio(ratio: object) -> Fraction | None:
    if ratio is None:
        return None
    if isinstance(ratio, Fraction):
        claimed = ratio
    elif isinstance(ratio, str):
        claimed = written.ratio(ratio, "ratio")
    elif isinstance(ratio, numbers.Real | Decimal):
        claimed = Fraction(exact(ratio, "ratio"))
    else:
        raise wrong("ratio", 'a number, or a fraction such as "3/2"', ratio)
    if claimed < 1:
        raise InputError("ratio: no scheduler does better than 1")
    return claimed
