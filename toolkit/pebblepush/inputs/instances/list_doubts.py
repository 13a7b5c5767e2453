"""Lines of a list that can be read as jobs, but may mean something else. `--format list` says."""

import re

from pebblepush.errors import InputError
from pebblepush.inputs.instances import list_lines as splitting
from pebblepush.inputs.instances.building import GIVE_MACHINES
from pebblepush.inputs.instances.cut_weights import refuse_cut_weights
from pebblepush.inputs.instances.list_lines import Split, Way
from pebblepush.inputs.instances.plans import Plan
from pebblepush.inputs.syntax.lines import RULE
from pebblepush.inputs.values.amounts import is_amount
from pebblepush.inputs.values.names import is_one_series
from pebblepush.inputs.vocabulary import names_a_setting
from pebblepush.support.wording import shown

NAMES_AND_NUMBERS = re.compile(r"(?:[^\W\d]\S*+ ++[0-9.]++ *+){2,}")


def refuse_doubtful_lines(text: str, splits: list[Split], way: Way, options: Plan) -> None:
    _refuse_captions(splits)
    _refuse_other_than_jobs(splits, way)
    _refuse_total_under_rule(text, [split.line.number for split in splits])
    _refuse_third_column(splits, way, options)
    refuse_cut_weights(splits, way)


def _refuse_captions(splits: list[Split]) -> None:
    """`Week 12` at either end, if it is spelt unlike the rest or lies beyond the only gap."""
    if len(splits) < 3:
        return
    for split, rest in (splits[0], splits[1:]), (splits[-1], splits[:-1]):
        line = split.line
        separators = {other.separator for other in rest}
        is_spelt_apart = len(separators) == 1 and "" not in separators
        first, last = rest[0].line.number, rest[-1].line.number
        stands_apart = last - first + 1 == len(rest) and not first - 1 <= line.number <= last + 1
        if len(split.cells) == 2 and not split.separator and (is_spelt_apart or stands_apart):
            raise InputError(
                f"line {line.number}: is {shown(line.text)} a caption or a job? Put # before a "
                "caption, or confirm the job with --format list"
            )


def _refuse_other_than_jobs(splits: list[Split], way: Way) -> None:
    """A line such as `machines: 3`, or `a 3, b 4` among lines that hold one job each."""
    for split in splits:
        line = split.line
        if len(split.cells) > 1 and any(map(names_a_setting, split.cells)):
            raise InputError(
                f"line {line.number}: {shown(line.text)} looks like a setting, not a job: put # "
                f"before it, and {GIVE_MACHINES}. If it is a job, give --format list"
            )
        may_be_several = way is splitting.weight_last and re.search(r"[0-9][,; ]", split.name)
        alternates = len(splits) == 1 and NAMES_AND_NUMBERS.fullmatch(line.text)
        if alternates or (may_be_several and splitting.holds_several_jobs(line)):
            raise InputError(
                f"line {line.number}: is {shown(line.text)} one job or several? Give each job a "
                "line of its own, or confirm that it is one with --format list"
            )


def _refuse_total_under_rule(text: str, numbers: list[int]) -> None:
    """A sum as it is written by hand: the weights, a rule, and one more line."""
    if len(numbers) < 3:
        return
    last = numbers[-1]
    lines = text.split("\n")
    rules = [line for line in lines[numbers[0] : last - 1] if RULE.fullmatch(line)]
    if len(rules) == 1 and RULE.fullmatch(lines[last - 2]):
        raise InputError(
            f"line {last}: under a rule, {shown(lines[last - 1].strip())} looks like a total. "
            "Remove it, or confirm the job with --format list"
        )


def _refuse_third_column(splits: list[Split], way: Way, options: Plan) -> None:
    """With spaces between them, `j1 m2 5` is a name of two words, or three columns."""
    if way not in (splitting.weight_last, splitting.weight_first):
        return
    if any(split.separator for split in splits):
        return
    names = [split.name.split() for split in splits]
    if len(names) < 2 or min(map(len, names)) < 2:
        return
    rest_never_repeats = len({tuple(words[:-1]) for words in names}) == len(names)
    last_words = [words[-1] for words in names]
    is_column = (
        all(map(is_amount, last_words))
        or is_one_series(last_words)
        or options.named_machines.issuperset(last_words)
    )
    if rest_never_repeats and is_column:
        line = splits[0].line
        raise InputError(
            f"line {line.number}: {shown(line.text)} seems to have three columns. Name them in a "
            "header, such as `job machines weight`, or give --format list or --format edgelist"
        )
