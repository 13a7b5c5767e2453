"""The verifier's limits and strict parsers, where the toolkit has to agree with it exactly.

No other module of the toolkit imports them from the verifier.
"""

from pebblepush.errors import InputError
from pebblepush.support.wording import shown
from pebblepush_verifier.documents import (
    MAX_DIGITS,
    MAX_FILE_BYTES,
    expect,
    fields,
    identifier,
    number,
    parse_json,
    read_file,
    require_path,
)
from pebblepush_verifier.instance import MAX_COUNT

__all__ = [
    "MAX_COUNT",
    "MAX_DIGITS",
    "MAX_FILE_BYTES",
    "expect",
    "fields",
    "identifier",
    "number",
    "parse_json",
    "read_file",
    "require_path",
]


def within_limit(count: int, what: str) -> int:
    if not 0 <= count <= MAX_COUNT:
        raise InputError(f"{shown(count)} {what}: the limit is {MAX_COUNT:,}")
    return count
