"""The instance that a schedule is read against, and the ids that a file's labels may stand for."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from fractions import Fraction
from functools import cached_property

from attrs import frozen

from pebblepush.inputs.schedules.plans import SchedulePlan
from pebblepush.inputs.values.amounts import amount_in
from pebblepush.inputs.values.cells import tidied
from pebblepush.inputs.vocabulary import JOB_WORDS, MACHINE_WORDS, is_claim_name
from pebblepush.instance import Instance
from pebblepush.support.output import FORMULA_STARTS
from pebblepush_verifier.instance import rules_of

MOST_WORDS = 10
PUNCTUATION = re.compile(r"[\W_]")
NUMBERED_ID = re.compile(r"(\D*)([0-9]{1,18})")

Naming = dict[str, str]
"""The id for each label."""


@frozen
class Axis:
    """The jobs or the machines of an instance. `role_words` may stand before a number."""

    ids: Sequence[str]
    role_words: str

    @cached_property
    def known(self) -> frozenset[str]:
        return frozenset(self.ids)

    @cached_property
    def _written(self) -> Naming:
        """Each id under the spellings that a table gives it: trimmed, or with our apostrophe."""
        guarded = {
            f"'{name}" if name.startswith(FORMULA_STARTS) else name: name for name in self.ids
        }
        trimmed = {tidied(re.sub("\r\n?", "\n", cell)): name for cell, name in guarded.items()}
        return trimmed | {name: name for name in self.ids} | guarded

    @cached_property
    def most_words(self) -> int:
        """In one id."""
        return min(MOST_WORDS, 1 + max((name.count(" ") for name in self.ids), default=0))

    def joined(self, words: Sequence[str]) -> list[str]:
        """The words, with those that spell one id, and are not all ids themselves, made one."""
        labels = []
        start = 0
        while start < len(words):
            end = min(start + self.most_words, len(words))
            while end > start + 1 and not self._is_one_id(words[start:end]):
                end -= 1
            labels.append(" ".join(words[start:end]))
            start = end
        return labels

    def _is_one_id(self, words: Sequence[str]) -> bool:
        return " ".join(words) in self.known and not self.known.issuperset(words)

    def in_cell(self, cell: str) -> str:
        """The id that a table's cell stands for, or the cell itself if there is none."""
        if cell in self.known and not cell.startswith("'"):
            return cell
        without_decimals = self._written.get(cell.removesuffix(".0"), cell)
        return self._written.get(cell, without_decimals)

    def loose_key(self, label: str) -> str:
        """The same for `Machine 1`, `M01` and `1.0`, and for `big lathe` and `Big_Lathe`."""
        label = unicodedata.normalize("NFC", label).casefold().strip()
        for _ in range(2):  # as in `Machine M1`
            numbered = self._numbered.fullmatch(label)
            if numbered:
                return numbered[1].lstrip("0") or "0"
            label = self._role.sub("", label)
        return PUNCTUATION.sub("_", label)

    @cached_property
    def _role(self) -> re.Pattern[str]:
        return re.compile(rf"^(?=\w\w\w)(?:{self.role_words})(?: number(?= ))?[ _](?=.)")

    @cached_property
    def _numbered(self) -> re.Pattern[str]:
        return re.compile(rf"(?:(?:{self.role_words})(?: number)?[\s_#.-]*)?([0-9]+)(?:\.0+)?")

    @cached_property
    def _by_loose_key(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for name in self.ids:
            found.setdefault(self.loose_key(name), []).append(name)
        return found

    def number_in(self, label: str) -> int | None:
        key = self.loose_key(label)
        return int(key) if key.isdecimal() and len(key) <= 18 else None

    def may_name(self, label: str) -> bool:
        """Whether some reading could take the label for one of these ids."""
        if label in self.known:
            return True
        key = self.loose_key(label)
        return key.isdecimal() or key in self._by_loose_key

    def loosely(self, labels: Collection[str]) -> Naming | None:
        naming = {}
        for label in labels:
            is_id = label in self.known
            found = [label] if is_id else self._by_loose_key.get(self.loose_key(label), [])
            if len(found) != 1 or not _marks(label) <= _marks(found[0]):
                return None
            naming[label] = found[0]
        return naming

    def counted(self, labels: Collection[str], first: int, ids: Sequence[str]) -> Naming | None:
        """Labels as positions in `ids`. An id such as `m1` is a name, and never a position."""
        naming = {}
        for label in labels:
            number = self.number_in(label)
            if number is None or not first <= number < first + len(ids):
                return None
            if label in self.known and not label.isdecimal():
                return None
            naming[label] = ids[number - first]
        return naming

    @cached_property
    def is_numbered(self) -> bool:
        """Ids such as m2, m1, m3 have an order of their own, beside that of the instance."""
        matches = [NUMBERED_ID.fullmatch(name) for name in self.ids]
        prefixes = {match and match[1] for match in matches}
        return len(prefixes) == 1 and None not in prefixes

    @cached_property
    def sorted_ids(self) -> list[str]:
        if self.is_numbered:
            return sorted(self.ids, key=lambda name: int(re.sub(r"\D", "", name)))
        return sorted(self.ids)


def _marks(name: str) -> set[str]:
    """A solver turns punctuation into underscores, but never `12'` into `12"`."""
    return set(re.findall(r"[^\w\s#.-]", name))


@frozen
class Target:
    instance: Instance
    plan: SchedulePlan

    @cached_property
    def jobs(self) -> Axis:
        return Axis(self.instance.jobs, JOB_WORDS)

    @cached_property
    def machines(self) -> Axis:
        return Axis(self.instance.machines, MACHINE_WORDS)

    @cached_property
    def _weights(self) -> dict[str, int]:
        return dict(zip(self.instance.jobs, rules_of(self.instance).weights, strict=True))

    def is_id(self, label: str) -> bool:
        return label in self.jobs.known or label in self.machines.known

    def may_be_id(self, label: str) -> bool:
        return self.is_id(label) or self.jobs.may_name(label) or self.machines.may_name(label)

    def names_a_claim(self, name: str) -> bool:
        """A job may well be called `status`."""
        return is_claim_name(name) and not self.is_id(name)

    def weight_of(self, job: str) -> Fraction:
        return Fraction(self._weights[job], self.instance.scale)

    def is_weight_of(self, job: str, text: str) -> bool:
        """A weight of 0 does not count, as in a matrix it means "not here"."""
        if job not in self.jobs.known:
            return False
        return amount_in(text) == self.weight_of(job) != 0

    def sequences(self, axis: Axis) -> dict[str, Sequence[str]]:
        """The orders in which the file may count these ids."""
        may_be_sorted = axis.is_numbered or "sorted" in self.plan.words
        if may_be_sorted and axis.sorted_ids != list(axis.ids):
            return {"listed": axis.ids, "sorted": axis.sorted_ids}
        return {"listed": axis.ids}
