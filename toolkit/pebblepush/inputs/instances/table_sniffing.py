"""The columns of a table that its header leaves open, and the questions that they raise."""

import re
from collections import Counter
from collections.abc import Iterator

from attrs import evolve

from pebblepush.errors import InputError
from pebblepush.inputs.instances.building import GIVE_MACHINES
from pebblepush.inputs.instances.columns import (
    CHOOSE,
    IGNORE_THEM,
    TablePlan,
    headings,
    named_columns,
    named_job_columns,
    never_repeats,
    rules_out_machines,
    with_rule_columns,
)
from pebblepush.inputs.instances.orientation import NUMBERED_MACHINE
from pebblepush.inputs.instances.pair_marks import with_pair_marks
from pebblepush.inputs.instances.plans import Plan
from pebblepush.inputs.questions import Choice, as_flags, question
from pebblepush.inputs.syntax.grids import Column, Table
from pebblepush.inputs.values.amounts import is_amount
from pebblepush.inputs.values.cells import Listed
from pebblepush.inputs.values.marks import NO, YES
from pebblepush.inputs.values.names import is_one_series, kind_of_name, split_names
from pebblepush.inputs.values.units import UNITS
from pebblepush.inputs.vocabulary import (
    ELIGIBILITY_NAMES,
    FLAG_NAMES,
    MACHINE_WORDS,
    NOTE_NAMES,
    OTHER_ROLES,
    OTHER_WEIGHT_NAMES,
    PLAN_NAMES,
    QUALIFIES_MACHINES,
    QUANTITY_NAMES,
    SPEAKS_OF_MACHINES,
    TAG_NAMES,
)
from pebblepush.support.wording import distinct, shown

GENERIC_MACHINE = re.compile(rf"({MACHINE_WORDS})?[ _-]?#")
"""As `kind_of_name` gives it. Unlike `Lathe 1`, such a name leaves no room for a `Mill`."""


def sniff_table(table: Table, options: Plan) -> TablePlan:
    plan = with_rule_columns(named_columns(table, options), options)
    plan = evolve(plan, jobs=named_job_columns(plan, options) or unnamed_job_column(plan, options))
    if not plan.jobs and len(_candidates(plan, options)) > (plan.weight is None):
        table.require_values(plan.unused)
        raise InputError(f"no column of job ids; {table.listing()}; {CHOOSE}")
    if plan.machines is None and not rules_out_machines(table, options):
        plan = _with_matrix(plan, options)
    if not (plan.weight or plan.matrix or options.unit_weights):
        plan = evolve(plan, weight=_unnamed_weights(plan, options))
    for column in plan.unused:
        plan = plan.assuming(*_doubts_about(column, plan, options))
    return with_pair_marks(plan, options)


def unnamed_job_column(plan: TablePlan, options: Plan) -> list[Column]:
    """The only column of words that never repeat."""
    words = [column for column in plan.unused if not column.holds_marks_or_amounts]
    found = [
        column for column in words if never_repeats(column) and not _is_plan(column, plan, options)
    ]
    return found if len(found) == 1 and not _may_list_machines(found[0], options) else []


def _unnamed_weights(plan: TablePlan, options: Plan) -> Column:
    columns = _candidates(plan, options)
    plan.table.require_values(columns)
    if plan.machines or len(columns) != 1 or not _holds_amounts(columns[0]):
        raise InputError(f"no column of weights; {plan.table.listing()}; {CHOOSE}")
    return columns[0]


def _with_matrix(plan: TablePlan, options: Plan) -> TablePlan:
    find = _matrix_within_pool if options.machines else _matrix_without_pool
    plan = evolve(plan, matrix=find(plan, options))
    if not all(column.name for column in plan.matrix):
        raise InputError(f"header: a machine's column has no name; {plan.table.listing()}")
    for column in _candidates(plan, options) if options.machines else []:
        name = shown(column.name)
        if plan.matrix and _holds_marks(column, plan):
            plan = plan.assuming(f"the marks under {name} are not a machine's")
        elif not (plan.matrix or _qualifies_machines(column, plan)) and _may_list_machines(
            column, options
        ):
            raise InputError(
                f"does the column {name} say where each job may go? If so, choose it with "
                f"--machines-column. If not, {IGNORE_THEM}"
            )
    return plan


def _matrix_without_pool(plan: TablePlan, options: Plan) -> list[Column]:
    columns = _candidates(plan, options)
    plans = [column for column in plan.unused if _is_plan(column, plan, options)]
    if _is_matrix(columns, plan) and (not plans or _is_series(columns)):
        _doubt_strangers(columns)
        return columns
    if plans:
        holders = distinct(filter(None, plans[0].cells))
        pool = ",".join(holders) if 1 < len(holders) <= 12 else "N"
        raise question(
            f"is the column {shown(plans[0].name)} the present plan, or where each job may go?",
            [
                Choice(as_flags({"machines": pool}), "a new plan"),
                Choice(as_flags({"machines_column": plans[0].name}), "each job in its cell"),
            ],
        )
    if len(columns) <= (plan.weight is None):
        return []
    plan.table.require_values(columns)
    raise InputError(
        f"no single column of machines; {plan.table.listing()}; {CHOOSE}. If every job may go "
        f"anywhere, {GIVE_MACHINES}"
    )


def _doubt_strangers(columns: list[Column]) -> None:
    """`urgent` beside `m1` and `m2` has the same marks as a machine."""
    kinds = Counter(kind_of_name(column.name) for column in columns)
    has_series = any(GENERIC_MACHINE.fullmatch(kind) and count > 1 for kind, count in kinds.items())
    strangers = []
    for column in columns:
        is_apart = has_series and not kind_of_name(column.name).endswith("#")
        if (is_apart and column.key not in PLAN_NAMES) or column.key in FLAG_NAMES:
            strangers.append(column)
    if strangers:
        others = [column for column in columns if column not in strangers]
        choices = [Choice(_as_pool(columns), "all the columns")]
        choices += [Choice(_as_pool(others), "the others alone")] * bool(others)
        raise question(f"is the column {shown(strangers[0].name)} a machine?", choices)


def _as_pool(columns: list[Column]) -> str:
    return as_flags({"machines": ",".join(column.name for column in columns[:30])})


def _matrix_within_pool(plan: TablePlan, options: Plan) -> list[Column]:
    """Marks are not dropped just because the machines were counted."""
    pool = options.named_machines
    candidates = _candidates(plan, options)
    columns = [column for column in candidates if column.holds_marks_or_amounts]
    named = [column for column in plan.unused if column.name in pool]
    if named:
        kinds = {kind_of_name(column.name) for column in named}
        alike = [column for column in columns if kind_of_name(column.name) in kinds]
        return sorted({*named, *alike}, key=lambda column: column.at)
    holds_times = plan.weight is None and not options.unit_weights
    if _is_matrix(columns, plan) and (holds_times or _is_series(columns)):
        _doubt_strangers(columns)
        return columns
    marked = [column for column in columns if _holds_marks(column, plan)]
    if _is_matrix(marked, plan) and _is_series(marked):
        return marked
    marked = [column for column in candidates if column in marked or _has_a_stray_mark(column)]
    if len(marked) > 1:
        plan.table.require_values(marked)
        raise InputError(
            f"are the columns {headings(marked)} machines? If so, name them, as in "
            f"{_as_pool(marked)}. If not, {IGNORE_THEM}"
        )
    return []


def _has_a_stray_mark(column: Column) -> bool:
    """Such as `x?` under `m1`."""
    if not NUMBERED_MACHINE.fullmatch(kind_of_name(column.name)) or column.holds_marks_or_amounts:
        return False
    return any(cell.casefold() in YES or is_amount(cell) for cell in column.cells)


def _doubts_about(column: Column, plan: TablePlan, options: Plan) -> Iterator[str]:
    """A column that is left out may change what the weights or the machines mean."""
    name = shown(column.name)
    if column.key in QUANTITY_NAMES and column.entries - {"1"}:
        yield f"each row is one job, whatever {name} says"
    if _mixes_units(column) and not options.unit_weights:
        raise InputError(
            f"the column {name} gives the weights different units. Write each unit in its "
            "weight's cell, as in `5 min`, and remove the column"
        )
    if _qualifies_machines(column, plan) and not options.machines_column:
        raise InputError(
            f"the column {name} seems to change where a job may go. List all of a job's "
            "machines in one cell. To leave the column out, give --machines-column with "
            "the column that counts, or `none`"
        )
    if plan.weight is None or options.weight_column or options.unit_weights:
        return
    chosen = shown(plan.weight.name)
    if column.key in UNITS and plan.weight.key in UNITS and _holds_amounts(column):
        raise InputError(
            f"do the columns {chosen} and {name} make one time? If so, write it in one "
            "cell, as in `1h 30m`. If not, choose one with --weight-column"
        )
    if column.key in OTHER_WEIGHT_NAMES and _holds_amounts(column):
        yield f"the weights are {chosen}, not {name} (--weight-column chooses)"


def _mixes_units(column: Column) -> bool:
    """Unless the heading says so, single letters such as S and M may be anything."""
    entries = column.entries
    holds_units = entries <= UNITS.keys() and any(len(entry) > 1 for entry in entries)
    if not (holds_units or column.key.endswith(("unit", "units"))):
        return False
    return len({UNITS[entry] for entry in entries if entry in UNITS}) > 1


def _qualifies_machines(column: Column, plan: TablePlan) -> bool:
    """Such as `backup machine`, or `machine 2` beside `machine`."""
    is_next = plan.machines is not None and column.key.rstrip("0123456789") == plan.machines.key
    return bool(is_next or QUALIFIES_MACHINES.fullmatch(column.key)) and not column.entries <= YES


def _candidates(plan: TablePlan, options: Plan) -> list[Column]:
    """The columns that have no role yet, and whose names give them none."""
    free = [
        column
        for column in plan.unused
        if column.key not in NOTE_NAMES and not column.numbers_the_rows
    ]
    return [column for column in free if not _is_plan(column, plan, options)]


def _is_plan(column: Column, plan: TablePlan, options: Plan) -> bool:
    """Marks under "Operator" or "Server" are a machine's, as in any matrix."""
    if column.key in ELIGIBILITY_NAMES:
        return rules_out_machines(plan.table, options)
    if column.key not in PLAN_NAMES:
        return False
    if not column.holds_marks_or_amounts or not column.entries:
        return True
    if plan.weight and not _holds_marks(column, plan):
        return True
    others = [other for other in plan.unused if other is not column and other.entries]
    return not any(other.holds_marks_or_amounts for other in others)


def _is_matrix(columns: list[Column], plan: TablePlan) -> bool:
    has_role = any(column.key.endswith(OTHER_ROLES) for column in columns)
    fits = all(column.holds_marks_or_amounts for column in columns)
    return len(columns) > 1 and bool(plan.jobs) and fits and not has_role


def _is_series(columns: list[Column]) -> bool:
    return is_one_series(column.name for column in columns)


def _holds_marks(column: Column, plan: TablePlan) -> bool:
    """Ticks, or each job's own weight."""
    if column.entries <= YES:
        return bool(column.entries)
    if plan.weight is None:
        return False
    beside = zip(column.cells, plan.weight.cells, strict=True)
    return all(cell == weight or cell.casefold() in NO for cell, weight in beside)


def _holds_amounts(column: Column) -> bool:
    """Under a number there is no header, and that row would be lost."""
    return not is_amount(column.name) and any(map(is_amount, column.cells))


def _may_list_machines(column: Column, options: Plan) -> bool:
    cells = column.cells
    if SPEAKS_OF_MACHINES.search(column.key) or "*" in cells:
        return True
    if any(isinstance(cell, Listed) for cell in cells) or _lists_few_names(column, options):
        return True
    words = re.findall(r"[^\s,;|/\[\]']+", " ".join(cells))
    pool = options.named_machines
    if not pool.isdisjoint(cells) or (words and pool.issuperset(words)):
        return True
    is_numbered = all(re.fullmatch(r"\D+\d+", word) for word in words)
    return is_numbered and is_one_series(words) and len(words) > sum(map(bool, cells))


def _lists_few_names(column: Column, options: Plan) -> bool:
    """Cells such as `Ann, Bob` and `Ann`, with no more names in all than there are machines."""
    if options.machines is None or column.key in TAG_NAMES:
        return False
    lists = list(map(split_names, column.entries))
    if all(len(names) < 2 for names in lists):
        return False
    names = set().union(*lists)
    return len(names) <= options.machines.size and len(names) < sum(map(len, lists))
