"""Which columns of a table hold the jobs, the weights and the machines."""

import re
import shlex
from collections.abc import Iterable

from attrs import Factory, define

from pebblepush.errors import InputError
from pebblepush.files.cells import Listed, Uncalculated
from pebblepush.files.durations import UNITS, is_amount
from pebblepush.files.sheets import Sheet, column_key
from pebblepush.readers import columns as usual
from pebblepush.readers.building import GIVE_MACHINES
from pebblepush.readers.columns import CHOOSE, find_column
from pebblepush.readers.machine_cells import NOTHING
from pebblepush.readers.options import ReadOptions
from pebblepush.readers.pool import is_one_series, kind_of_name
from pebblepush.support.wording import shown, some_of

TICKS = {"✓", "✔", "✔\ufe0f", "✅", "☑"}
YES = {"1", "1.0", "x", "y", "yes", "true", *TICKS}
NO = NOTHING | {"0", "0.0", "n", "no", "false", "inf", "∞", "✗", "✘", "❌", "☐"}
OTHER_ROLES = ("machines", "time", "due", "date", "deadline", "priority")
SPEAKS_OF_MACHINES = re.compile(
    r"machine|eligib|allow|^(who)?can(run|do|use|go|be)|runs?on|qualified|onlyon|pinned|restricted"
)
QUALIFIES_MACHINES = re.compile(
    r"(alt|alternat(e|ive)|backup|fallback|second(ary)?|other|excluded|forbidden)"
    r"(machine|worker|server|resource)s?"
    r"|alternat(e|ive)s?|backup|fallback|excluded|forbidden|except|not(on|allowed)|cannot(use|runon)"
)
QUANTITY_NAMES = {"quantity", "qty", "count", "copies", "repeats"}
TAG_NAMES = {"tags", "labels", "markers", "categories"}
IGNORE_THEM = "--machines-column none lets every job go anywhere"


@define
class Layout:
    """Positions of columns. With neither `machines` nor `matrix`, every job may go anywhere."""

    sheet: Sheet
    jobs: list[int] = Factory(list)
    weight: int | None = None
    machines: int | None = None
    matrix: list[int] = Factory(list)
    """One column for each machine, holding marks or times."""
    pair_marks: int | None = None
    """The column that says whether a row's job may use its machine."""
    assumptions: list[str] = Factory(list)

    def used(self) -> list[int]:
        single = [at for at in (self.weight, self.machines, self.pair_marks) if at is not None]
        return [*self.jobs, *single, *self.matrix]

    def unused(self) -> list[int]:
        used = set(self.used())
        return [at for at in range(len(self.sheet.header)) if at not in used]

    def names(self, columns: Iterable[int]) -> str:
        return some_of([self.sheet.header[at] for at in columns], shown)

    def description(self) -> str:
        roles = [f"jobs from {self.names(self.jobs)}" if self.jobs else "jobs numbered from 1"]
        if self.weight is not None:
            roles.append(f"weights from {self.names([self.weight])}")
        if self.machines is not None:
            roles.append(f"machines from {self.names([self.machines])}")
        if self.pair_marks is not None:
            roles.append(f"only the rows marked under {self.names([self.pair_marks])}")
        if self.matrix:
            roles.append(f"a machine for each of {self.names(self.matrix)}")
        unused = f"; not used: {self.names(self.unused())}" if self.unused() else ""
        return f"{self.sheet.origin} ({', '.join(roles)}{unused})"


def choose_layout(sheet: Sheet, options: ReadOptions) -> Layout:
    chooser = _Chooser(sheet, options)
    chooser.find_named_columns()
    chooser.find_jobs()
    if chooser.layout.machines is None and not chooser.has_no_machines:
        chooser.find_matrix()
    chooser.find_weights()
    chooser.doubt_qualifying_columns()
    chooser.doubt_other_weights()
    return chooser.layout


class _Chooser:
    def __init__(self, sheet: Sheet, options: ReadOptions) -> None:
        self.sheet = sheet
        self.options = options
        self.layout = Layout(sheet)
        self.keys = [column_key(name) for name in sheet.header]
        self.known_entries: dict[int, set[str]] = {}
        self.has_no_machines = options.machines_column == "none" and "none" not in sheet.header

    def find_named_columns(self) -> None:
        sheet, options, layout = self.sheet, self.options, self.layout
        for names in usual.WEIGHT_NAMES, usual.OTHER_WEIGHT_NAMES:
            if layout.weight is None:
                layout.weight = find_column(sheet, options.weight_column, names, "--weight-column")
        if not self.has_no_machines:
            names = self.names_of_machine_column()
            layout.machines = find_column(
                sheet, options.machines_column, names, "--machines-column"
            )

    def names_of_machine_column(self) -> set[str]:
        """Beside `machine`, a column `allowed` of yes and no lists no machines."""
        found = [at for at, key in enumerate(self.keys) if key in usual.ELIGIBILITY_NAMES]
        if len(found) < 2:
            return usual.ELIGIBILITY_NAMES
        marked = {self.keys[at] for at in found if self.could_be_mark(at)}
        return usual.ELIGIBILITY_NAMES - (marked & usual.ALLOWED_NAMES)

    def find_jobs(self) -> None:
        chosen = self.options.job_column
        if chosen:
            names = [chosen] if chosen in self.sheet.header else chosen.split(",")
            found = [find_column(self.sheet, name or ",", set(), "--job-column") for name in names]
            self.layout.jobs = [at for at in found if at is not None]
            return
        self.layout.jobs = self.named_job_column() or self.unnamed_job_column()
        if not self.layout.jobs and len(self.candidates()) > (self.layout.weight is None):
            self.sheet.require_values(self.layout.unused())
            raise InputError(f"no column of job ids; {self.sheet.listing()}; {CHOOSE}")

    def named_job_column(self) -> list[int]:
        free = self.layout.unused()
        for names in usual.JOB_NAMES, usual.VAGUE_JOB_NAMES:
            found = [at for at in free if self.keys[at] in names]
            if found:
                return found[:1]
        if 0 in free and (not self.keys[0] or self.keys[0].startswith("job")):
            return [0]  # the corner of a matrix: empty, or "job / machine"
        if free == [0] and self.keys[0].endswith("id"):
            return [0]
        found = [at for at in free if self.keys[at] in usual.OTHER_JOB_NAMES]
        return ([at for at in found if self.never_repeats(at)] or found)[:1]

    def unnamed_job_column(self) -> list[int]:
        """The only column of words that never repeat."""
        words = [at for at in self.layout.unused() if not self.could_be_machine(at)]
        found = [at for at in words if self.never_repeats(at) and not self.is_plan(at)]
        return found if len(found) == 1 and not self.may_list_machines(found[0]) else []

    def find_matrix(self) -> None:
        if self.options.machines is None:
            self.layout.matrix = self.matrix_without_pool()
        else:
            self.layout.matrix = self.matrix_within_pool()
            self.doubt_unused_columns()
        if not all(self.sheet.header[at] for at in self.layout.matrix):
            raise InputError(f"header: a machine's column has no name; {self.sheet.listing()}")

    def matrix_without_pool(self) -> list[int]:
        columns = self.candidates()
        plans = [at for at in self.layout.unused() if self.is_plan(at)]
        if self.is_matrix(columns) and (not plans or self.is_series(columns)):
            return columns
        if plans:
            raise self.plan_question(plans[0])
        if len(columns) <= (self.layout.weight is None):
            return []
        self.sheet.require_values(columns)
        raise InputError(
            f"no single column of machines; {self.sheet.listing()}; {CHOOSE}. If every job may go "
            f"anywhere, {GIVE_MACHINES}"
        )

    def matrix_within_pool(self) -> list[int]:
        """Marks are not dropped just because the machines were counted."""
        pool = self.options.named_machines
        named = [at for at in self.layout.unused() if self.sheet.header[at] in pool]
        columns = [at for at in self.candidates() if self.could_be_machine(at)]
        if named:
            kinds = {kind_of_name(self.sheet.header[at]) for at in named}
            alike = [at for at in columns if kind_of_name(self.sheet.header[at]) in kinds]
            return sorted({*named, *alike})
        holds_times = self.layout.weight is None and not self.options.unit_weights
        if self.is_matrix(columns) and (holds_times or self.is_series(columns)):
            return columns
        marked = [at for at in columns if self.holds_marks(at)]
        if self.is_matrix(marked) and self.is_series(marked):
            return marked
        if len(marked) > 1:
            self.sheet.require_values(marked)
            names = shlex.quote(",".join(self.sheet.header[at] for at in marked[:30]))
            raise InputError(
                f"are the columns {self.layout.names(marked)} machines? If so, name them, as in "
                f"--machines {names}. If not, {IGNORE_THEM}"
            )
        return []

    def doubt_unused_columns(self) -> None:
        for at in self.candidates():
            name = shown(self.sheet.header[at])
            if self.layout.matrix and self.holds_marks(at):
                self.layout.assumptions.append(f"the marks under {name} are not a machine's")
            elif not self.layout.matrix and self.may_list_machines(at):
                raise InputError(
                    f"does the column {name} say where each job may go? If so, choose it with "
                    f"--machines-column. If not, {IGNORE_THEM}"
                )

    def find_weights(self) -> None:
        layout = self.layout
        if layout.weight is not None or layout.matrix or self.options.unit_weights:
            return
        columns = self.candidates()
        self.sheet.require_values(columns)
        if layout.machines is None and len(columns) == 1 and self.holds_amounts(columns[0]):
            layout.weight = columns[0]
        else:
            raise InputError(f"no column of weights; {self.sheet.listing()}; {CHOOSE}")

    def doubt_qualifying_columns(self) -> None:
        """A column that is left out may change what the weights or the machines mean."""
        for at in self.layout.unused():
            name = shown(self.sheet.header[at])
            if self.keys[at] in QUANTITY_NAMES and self.entries(at) - {"1"}:
                self.layout.assumptions.append(f"each row is one job, whatever {name} says")
            if self.mixes_units(at) and not self.options.unit_weights:
                raise InputError(
                    f"the column {name} gives the weights different units. Write each unit in its "
                    "weight's cell, as in `5 min`, and remove the column"
                )
            if self.qualifies_machines(at) and not self.options.machines_column:
                raise InputError(
                    f"the column {name} seems to change where a job may go. List all of a job's "
                    "machines in one cell. To leave the column out, give --machines-column with "
                    "the column that counts, or `none`"
                )

    def mixes_units(self, at: int) -> bool:
        """Unless the heading says so, single letters such as S and M may be anything."""
        entries = self.entries(at)
        holds_units = entries <= UNITS.keys() and any(len(entry) > 1 for entry in entries)
        if not (holds_units or self.keys[at].endswith(("unit", "units"))):
            return False
        return len({UNITS[entry] for entry in entries if entry in UNITS}) > 1

    def qualifies_machines(self, at: int) -> bool:
        """Such as `backup machine`, or `machine 2` beside `machine`."""
        key, machines = self.keys[at], self.layout.machines
        is_next = machines is not None and key.rstrip("0123456789") == self.keys[machines]
        return bool(is_next or QUALIFIES_MACHINES.fullmatch(key)) and not self.could_be_mark(at)

    def doubt_other_weights(self) -> None:
        """`hours` beside `mins` may be half of a time, and `cost` beside `runtime` none of it."""
        weight = self.layout.weight
        if weight is None or self.options.weight_column or self.options.unit_weights:
            return
        chosen = self.layout.names([weight])
        for at in self.layout.unused():
            key, name = self.keys[at], self.layout.names([at])
            if key in UNITS and self.keys[weight] in UNITS and self.holds_amounts(at):
                raise InputError(
                    f"do the columns {chosen} and {name} make one time? If so, write it in one "
                    "cell, as in `1h 30m`. If not, choose one with --weight-column"
                )
            if key in usual.OTHER_WEIGHT_NAMES and self.holds_amounts(at):
                self.layout.assumptions.append(
                    f"the weights are {chosen}, not {name} (--weight-column chooses)"
                )

    def could_be_mark(self, at: int) -> bool:
        return self.entries(at) <= YES

    def plan_question(self, at: int) -> InputError:
        name = self.sheet.header[at]
        holders = list(dict.fromkeys(cell for cell in self.sheet.column(at) if cell))
        pool = shlex.quote(",".join(holders)) if 1 < len(holders) <= 12 else "N"
        return InputError(
            f"is the column {shown(name)} the present plan, or where each job may go? To plan "
            f"anew, give the machines, as in --machines {pool}. To keep each job to its cell, "
            f"give --machines-column {shlex.quote(name)}"
        )

    def candidates(self) -> list[int]:
        """The columns that have no role yet, and whose names give them none."""
        free = self.layout.unused()
        return [at for at in free if not self.is_plan(at) and self.keys[at] not in usual.NOTE_NAMES]

    def is_plan(self, at: int) -> bool:
        """Marks under "Operator" or "Server" are a machine's, as in any matrix."""
        if self.keys[at] in usual.ELIGIBILITY_NAMES:
            return self.has_no_machines
        if self.keys[at] not in usual.PLAN_NAMES:
            return False
        if not self.could_be_machine(at) or not self.entries(at):
            return True
        if self.layout.weight is not None and not self.holds_marks(at):
            return True
        others = [other for other in self.layout.unused() if other != at and self.entries(other)]
        return not any(map(self.could_be_machine, others))

    def is_matrix(self, columns: list[int]) -> bool:
        has_role = any(self.keys[at].endswith(OTHER_ROLES) for at in columns)
        fits = all(map(self.could_be_machine, columns))
        return len(columns) > 1 and bool(self.layout.jobs) and fits and not has_role

    def is_series(self, columns: list[int]) -> bool:
        return is_one_series(self.sheet.header[at] for at in columns)

    def entries(self, at: int) -> set[str]:
        """A formula with no value might be a mark, and is refused if its column is used."""
        if at not in self.known_entries:
            cells = self.sheet.column(at)
            found = {"x" if isinstance(cell, Uncalculated) else cell.casefold() for cell in cells}
            self.known_entries[at] = found - NO
        return self.known_entries[at]

    def could_be_machine(self, at: int) -> bool:
        return all(map(is_amount, self.entries(at) - YES))

    def holds_marks(self, at: int) -> bool:
        """Ticks, or each job's own weight."""
        if self.could_be_mark(at):
            return bool(self.entries(at))
        weight = self.layout.weight
        return weight is not None and all(
            row[at].casefold() in NO or row[at] == row[weight] for _, row in self.sheet.rows
        )

    def holds_amounts(self, at: int) -> bool:
        """Under a number there is no header, and that row would be lost."""
        cells = self.sheet.column(at)
        return not is_amount(self.sheet.header[at]) and any(map(is_amount, cells))

    def never_repeats(self, at: int) -> bool:
        return len(set(self.sheet.column(at))) == len(self.sheet.rows)

    def lists_few_names(self, at: int) -> bool:
        """Cells such as `Ann, Bob` and `Ann`, with no more names in all than there are machines."""
        pool = self.options.machines
        lists = [re.split(r" *[,;|] *", cell.strip("[]")) for cell in self.entries(at)]
        if pool is None or self.keys[at] in TAG_NAMES or all(len(names) < 2 for names in lists):
            return False
        distinct = set().union(*lists)
        return len(distinct) <= pool.size and len(distinct) < sum(map(len, lists))

    def may_list_machines(self, at: int) -> bool:
        cells = self.sheet.column(at)
        if SPEAKS_OF_MACHINES.search(self.keys[at]) or "*" in cells:
            return True
        if any(isinstance(cell, Listed) for cell in cells):
            return True
        if self.lists_few_names(at):
            return True
        words = re.findall(r"[^\s,;|/\[\]']+", " ".join(cells))
        pool = self.options.named_machines
        if not pool.isdisjoint(cells) or (words and pool.issuperset(words)):
            return True
        is_numbered = all(re.fullmatch(r"\D+\d+", word) for word in words)
        return is_numbered and is_one_series(words) and len(words) > sum(map(bool, cells))


def has_job_column(sheet: Sheet, options: ReadOptions, by_name_only: bool) -> bool:
    chooser = _Chooser(sheet, options)
    chooser.find_named_columns()
    if options.job_column or chooser.named_job_column():
        return True
    return not by_name_only and bool(chooser.unnamed_job_column())
