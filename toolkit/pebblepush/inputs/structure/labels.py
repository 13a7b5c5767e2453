"""Names for the jobs and the machines of a model. They are for people, and decide no bound."""

import re
from collections.abc import Callable, Sequence

WORD = re.compile(r"[^\W_]+")
PARTS = [
    slice(1, 2),
    slice(-1, None),
    slice(2, 3),
    slice(1, -1),
    slice(-2, None),
    slice(1, -2),
    slice(2, None),
    slice(0, 1),
]
"""Where an index may stand among the words of a variable's name."""

Labeller = Callable[[str], str]


def labeller_for(groups: Sequence[Sequence[str]]) -> Labeller | None:
    """From a variable's name to the part that its group shares, and no other group does."""
    groups = [names for names in groups if names]
    for part in PARTS:

        def label(name: str, part: slice = part) -> str:
            words = WORD.findall(name)
            return "_".join(words[part]) if len(words) > 2 else ""

        labels = [label(names[0]) for names in groups]
        if all(labels) and len(set(labels)) == len(labels):
            pairs = zip(groups, labels, strict=True)
            if all(set(map(label, names)) == {shared} for names, shared in pairs):
                return label
    return None


def labels_of(groups: Sequence[Sequence[str]], rows: Sequence[str]) -> list[str]:
    """By the variables of each group, or else by its row. All differ."""
    label = labeller_for(groups)
    labels: dict[str, None] = {}
    for names, row in zip(groups, _without_common_word(rows), strict=True):
        text = label(names[0]) if label and names else row
        while text in labels:
            text += "'"
        labels[text] = None
    return list(labels)


def _without_common_word(rows: Sequence[str]) -> Sequence[str]:
    """load_saw and load_mill are the rows of saw and mill."""
    parts = [row.partition("_") for row in rows]
    is_common = len({first for first, _, _ in parts}) == 1 and all(
        first[1:] and rest for first, _, rest in parts
    )
    return [rest for _, _, rest in parts] if is_common else rows


def natural_order(label: str) -> str:
    """A key by which m2 comes before m10."""
    return re.sub("[0-9]+", lambda digits: digits[0].zfill(20), label)
