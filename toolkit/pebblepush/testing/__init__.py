"""Strong tests for your own scheduler. docs/testing.md has the ten lines that it takes."""

from pebblepush.testing.checks import SchedulerError, check_schedule
from pebblepush.testing.families import FAMILIES as _FAMILIES
from pebblepush.testing.families import Generated, generate
from pebblepush.testing.programs import program
from pebblepush.testing.rule_families import RULES_OF as _RULES_OF
from pebblepush.testing.search import check_scheduler, find_worst_case
from pebblepush.testing.summary import Summary
lazy from pebblepush.testing.strategies import instances  # it needs Hypothesis, an optional extra

FAMILIES = tuple(family for family in _FAMILIES if family not in _RULES_OF)
RULE_FAMILIES = tuple(_RULES_OF)
__all__ = [
    "FAMILIES",
    "RULE_FAMILIES",
    "Generated",
    "SchedulerError",
    "Summary",
    "check_schedule",
    "check_scheduler",
    "find_worst_case",
    "generate",
    "instances",
    "program",
]
