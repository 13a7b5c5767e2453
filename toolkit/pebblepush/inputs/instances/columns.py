"""Which columns of a table hold the jobs, the weights and the machines."""

from collections.abc import Sequence
from functools import cached_property
from string import digits

from attrs import evolve, frozen

from pebblepush.errors import InputError, warn
from pebblepush.inputs.instances.plans import Plan
from pebblepush.inputs.syntax.grids import Column, Table, only_column, roles_named
from pebblepush.inputs.values.marks import YES
from pebblepush.inputs.vocabulary import (
    ALLOWED_NAMES,
    ANY_JOB_NAME,
    ANY_MACHINE_NAME,
    ANY_WEIGHT_NAME,
    APART_NAMES,
    COPIES_NAMES,
    ELIGIBILITY_NAMES,
    JOB_NAMES,
    OTHER_JOB_NAMES,
    OTHER_WEIGHT_NAMES,
    SOUNDS_LIKE_A_RULE,
    TOGETHER_NAMES,
    VAGUE_JOB_NAMES,
    WEIGHT_NAMES,
    name_key,
)
from pebblepush.support.wording import shown, some_of

CHOOSE = "choose with --job-column, --weight-column and --machines-column"
IGNORE_THEM = "--machines-column none lets every job go anywhere"


@frozen
class TablePlan:
    """With neither `machines` nor `matrix`, every job may go anywhere."""

    table: Table
    jobs: Sequence[Column] = ()
    weight: Column | None = None
    machines: Column | None = None
    matrix: Sequence[Column] = ()
    """One column for each machine, holding marks or times."""
    pair_marks: Column | None = None
    """The column that says whether a row's job may use its machine."""
    copies: Column | None = None
    together: Sequence[Column] = ()
    apart: Sequence[Column] = ()
    assumptions: Sequence[str] = ()

    @cached_property
    def used(self) -> list[Column]:
        return [
            *self.jobs,
            *filter(None, [self.weight, self.machines, self.pair_marks, self.copies]),
            *self.matrix,
            *self.together,
            *self.apart,
        ]

    @cached_property
    def unused(self) -> list[Column]:
        used = set(self.used)
        return [column for column in self.table.columns if column not in used]

    def assuming(self, *assumptions: str) -> TablePlan:
        return evolve(self, assumptions=[*self.assumptions, *assumptions])

    def description(self) -> str:
        roles = [f"jobs from {headings(self.jobs)}" if self.jobs else "jobs numbered from 1"]
        if self.weight:
            roles.append(f"weights from {shown(self.weight.name)}")
        if self.machines:
            roles.append(f"machines from {shown(self.machines.name)}")
        if self.pair_marks:
            roles.append(f"only the rows marked under {shown(self.pair_marks.name)}")
        if self.matrix:
            roles.append(f"a machine for each of {headings(self.matrix)}")
        rules = {
            "copies": [self.copies] if self.copies else [],
            "together": self.together,
            "apart": self.apart,
        }
        roles += [f"{rule} from {headings(columns)}" for rule, columns in rules.items() if columns]
        unused = [shown(column.name) for column in self.unused]
        unused += [f"the title {shown(' '.join(cells).strip())}" for _, cells in self.table.titles]
        rest = f"; not used: {some_of(unused)}" if unused else ""
        return f"{self.table.origin} ({', '.join(roles)}{rest})"

    def pinned(self, options: Plan) -> Plan:
        """The options that choose these very columns."""
        if self.jobs and all(column.name for column in self.jobs):
            options = evolve(options, job_column=",".join(column.name for column in self.jobs))
        if self.weight:
            options = evolve(options, weight_column=self.weight.name)
        if not self.matrix:
            return evolve(options, machines_column=self.machines.name if self.machines else "none")
        return evolve(options, machines=options.machines or [column.name for column in self.matrix])


def headings(columns: Sequence[Column]) -> str:
    return some_of([column.name for column in columns], shown)


def header_score(cells: Sequence[str], options: Plan) -> int:
    """For how many of job, weight and machines the row has a name."""
    return roles_named(
        cells,
        _wanted(options.job_column, ANY_JOB_NAME),
        _wanted(options.weight_column, ANY_WEIGHT_NAME),
        _wanted(options.machines_column, ANY_MACHINE_NAME),
    )


def names_weights(cells: Sequence[str], options: Plan) -> bool:
    return not _wanted(options.weight_column, ANY_WEIGHT_NAME).isdisjoint(map(name_key, cells))


def _wanted(chosen: str | None, usual: set[str]) -> set[str]:
    return {name_key(name) for name in [chosen, *chosen.split(",")]} if chosen else usual


def named_columns(table: Table, options: Plan) -> TablePlan:
    """The weights and the machines, as far as the header or the user names them."""
    chosen, flag = options.weight_column, "--weight-column"
    weight = _find(table, chosen, WEIGHT_NAMES, flag) or _find(
        table, chosen, OTHER_WEIGHT_NAMES, flag
    )
    if rules_out_machines(table, options):
        return TablePlan(table, weight=weight)
    names = ELIGIBILITY_NAMES
    if len(table.named(names)) > 1:  # beside `machine`, a yes or no under `allowed` lists none
        names = names - {
            column.key for column in table.named(ALLOWED_NAMES) if column.entries <= YES
        }
    machines = _find(table, options.machines_column, names, "--machines-column")
    return TablePlan(table, weight=weight, machines=machines)


def with_rule_columns(plan: TablePlan, options: Plan) -> TablePlan:
    """A column that the user has chosen for another role keeps that."""
    chosen = _wanted(options.job_column, set()) | set(map(name_key, options.named_machines))
    free = [column for column in plan.unused if column.key not in chosen]
    copies = only_column([column for column in free if column.key in COPIES_NAMES])
    together = [column for column in free if column.key.rstrip(digits) in TOGETHER_NAMES]
    apart = [column for column in free if column.key.rstrip(digits) in APART_NAMES]
    for column in free:
        if SOUNDS_LIKE_A_RULE.search(column.key) and column not in (copies, *together, *apart):
            warn(
                f"the column {shown(column.name)} is not used. A job's rules are headed `copies`, "
                "`together` or `apart`, and speeds and caps go in a table of machines"
            )
    return evolve(plan, copies=copies, together=together, apart=apart)


def rules_out_machines(table: Table, options: Plan) -> bool:
    return options.machines_column == "none" and "none" not in table.header


def _find(table: Table, chosen: str | None, usual: set[str], flag: str) -> Column | None:
    """The one column with the chosen name, or else with one of the usual names."""
    found = [column for column in table.columns if column.name == chosen]
    found = found or table.named({name_key(chosen)} if chosen else usual)
    if chosen and not found:
        raise InputError(f"{flag}: no column {shown(chosen)}; {table.listing()}")
    return only_column(found, advice=f"; {table.listing()}; choose with {flag}")


def named_job_columns(plan: TablePlan, options: Plan) -> list[Column]:
    chosen, free = options.job_column, plan.unused
    if chosen:
        names = [chosen] if chosen in plan.table.header else chosen.split(",")
        found = [_find(plan.table, name or ",", set(), "--job-column") for name in names]
        return list(filter(None, found))
    for keys in JOB_NAMES, VAGUE_JOB_NAMES:
        for column in free:
            if column.key in keys:
                return [column]
    if free and free[0].at == 0:
        key = free[0].key
        is_corner = not key or key.startswith("job")  # of a matrix: empty, or "job / machine"
        if is_corner or (len(free) == 1 and key.endswith("id")):
            return free[:1]
    others = [column for column in free if column.key in OTHER_JOB_NAMES]
    return (list(filter(never_repeats, others)) or others)[:1]


def never_repeats(column: Column) -> bool:
    return len(set(column.cells)) == len(column.rows)
