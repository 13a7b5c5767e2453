"""When a stated number may stand for a slightly different real one."""

import math
from fractions import Fraction
from typing import NamedTuple

from pebblepush.inputs.schedules.candidates import FLOAT_NOISE, Stated
from pebblepush.instance import Instance
from pebblepush.support.exact import Number, as_decimal

USUAL_GAP_TOLERANCE = Fraction(1, 10**4)
"""The relative gap at which HiGHS, Gurobi and CPLEX say "optimal" by default."""

DOUBLE_PRECISION = Fraction(1, 2**53)


class Grain(NamedTuple):
    """A real number is a sum of so many terms, each a multiple of 1/scale."""

    scale: int
    terms: int


def grain_of(instance: Instance) -> Grain:
    return Grain(instance.scale, len(instance.jobs))


def least_optimum(cost: Number, gap: Fraction) -> Number | float:
    """The cost is within that share of any optimum from this up. It may be minus infinity."""
    if cost >= 0:
        return cost / (1 + gap)
    return cost / (1 - gap) if gap < 1 else -math.inf


def allowance(grain: Grain, stated: Stated, real: Fraction) -> str | None:
    """Words for why the stated number may stand for the real one, or None if it may not."""
    miss, size = abs(stated.value - real), abs(real)
    if miss == 0:
        return ""
    if miss <= stated.rounding:
        return ", allowing for the digits to which it is printed"
    if _is_within_tolerance(stated, real) and miss <= USUAL_GAP_TOLERANCE * size:
        return f", allowing for {_tolerance_text(stated)}"
    if not stated.writer.uses_floats:
        return None
    is_nearest_load = 2 * miss * grain.scale < 1
    if is_nearest_load and miss <= FLOAT_NOISE * max(size, Fraction(1)):
        return ", allowing for floating-point noise in its last digits, as no other load is as near"
    summing_error = (grain.terms + 1) * DOUBLE_PRECISION * size
    if stated.value.denominator > 1 and miss <= summing_error:
        return ", allowing for floating-point noise in adding up the weights"
    return None


def likely_cause(stated: Stated, real: Fraction) -> str:
    """Words for how a number that is wrong may have come about. They change no finding."""
    miss = abs(stated.value - real)
    if _is_within_tolerance(stated, real):
        return f"; the miss is within {_tolerance_text(stated)}, which is coarse for these weights"
    if miss <= stated.writer.tolerance * real:
        return f"; relative to the makespan, the miss is within {_tolerance_text(stated)}"
    decimals = stated.text.partition(".")[2]
    if decimals.isdecimal() and 2 * miss * 10 ** len(decimals) <= 1:
        return "; it may have been rounded"
    return ""


def _is_within_tolerance(stated: Stated, real: Fraction) -> bool:
    """A solver that uses up all its tolerance prints a float that is a hair beyond it."""
    if not stated.writer.tolerance:
        return False
    hair = 8 * DOUBLE_PRECISION * abs(real) if stated.value.denominator > 1 else 0
    return abs(stated.value - real) <= stated.writer.slack(abs(real)) + stated.rounding + hair


def _tolerance_text(stated: Stated) -> str:
    writer = stated.writer
    kind = "relative feasibility" if writer.is_relative else "feasibility"
    return f"{writer.name}'s {kind} tolerance of {as_decimal(writer.tolerance):f}"
