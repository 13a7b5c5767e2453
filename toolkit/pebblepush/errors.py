"""The ways in which a command can end without an answer, or with a doubt."""

import warnings

from pebblepush_verifier import InputError

__all__ = ["InputError", "InputWarning", "InvariantError", "UndecidedError", "warn"]


class InvariantError(RuntimeError):
    """An invariant broke, or the verifier rejected our own answer. Either is a bug of ours."""


class UndecidedError(RuntimeError):
    """The verifier gave no verdict within its limits, so there is no answer to report."""


class InputWarning(UserWarning):
    """The input was read, on an assumption that the user should know of."""


def warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=2)
