"""From a page's frame to shapes: moves at the top, then the loads, the machines and the rocks."""

from collections.abc import Iterator, Sequence

from attrs import frozen

from pebblepush.classroom.figures.shapes import (
    TEXT_SIZE,
    Box,
    Curve,
    Figure,
    Label,
    Point,
    Shape,
    Triangle,
)
from pebblepush.instance import Instance
from pebblepush.pages.picture import Frame

LETTER = 0.6 * TEXT_SIZE
"""A generous width for one character."""
ROW = 16
STACK_HEIGHT = 170
GAP = 22
TIP = 9
LINE_COLOURS = {"target": "alarm", "room": "good"}
ROCK_COLOURS = {"fake": "fake", "removed": "line"}


def figure_of(
    instance: Instance, order: Sequence[int], frame: Frame, marks: Frame, caption: str
) -> Figure:
    layout = _Layout(instance, order, frame, marks)
    return Figure(layout.width, layout.height, list(layout.shapes()), caption)


@frozen
class _Part:
    """One block of a machine's load."""

    size: float
    text: str
    fill: str
    stroke: str
    text_colour: str = "ink"


def _depth(span: int) -> float:
    """Of an arc over this many columns. Longer arcs go round shorter ones."""
    return 28 * float(span**0.85)


def _text_width(text: str) -> float:
    return LETTER * len(text) + 8


class _Layout:
    def __init__(self, instance: Instance, order: Sequence[int], frame: Frame, marks: Frame):
        self.instance = instance
        self.frame = frame
        self.marks = marks
        self.column = {v: at for at, v in enumerate(order)}
        self.parts = {v: self._parts_of(frame[f"m{v}"]) for v in order}
        self.rocks = [frame[f"r{j}"] for j in range(len(instance.jobs)) if f"r{j}" in frame]
        if not marks["rocks"]:
            self.rocks = []
        self.moves = [marks["move"]] if marks["move"] else marks["reach"]

        texts = [part.text for parts in self.parts.values() for part in parts]
        self.bar = max(map(_text_width, ["level 00", *instance.machines, *texts]))
        self.left = max(_text_width(self._line_text(line)) for line in frame["lines"])
        self.width = self.left + len(order) * (self.bar + GAP)

        sizes = [frame[f"m{v}"]["size"] for v in order] + [line["size"] for line in frame["lines"]]
        if marks["ghost"]:
            sizes.append(marks["ghost"]["base"] + marks["ghost"]["size"])
        self.scale = STACK_HEIGHT / (max(sizes) or 1)
        self.top = 4 + max((self._depth(*move) for move in self.moves), default=0)
        self.floor = self.top + ROW + 4 + STACK_HEIGHT
        self.bottom = self.floor + 32 + ROW * max(len(self._notes(v)) for v in order)
        depths = [self._rock_depth(rock) + ROW for rock in self.rocks]
        self.height = self.bottom + 4 + max(depths, default=0)

    def shapes(self) -> Iterator[Shape]:
        yield from self._lines()
        for v in self.column:
            yield from self._stack(v)
            yield from self._machine(v)
        yield from self._ghost()
        for rock in self.rocks:
            yield from self._rock(rock)
        for rock in self.rocks:
            yield from _on_paper(self._rock_label(rock))
        for u, v in self.moves:
            is_made = bool(self.marks["move"])
            arc = self._arc(u, v, self.top, -self._depth(u, v))
            yield Curve(arc, "blue", 2.5 if is_made else 1, is_dashed=not is_made)
            yield _tip(arc[3], TIP, "blue")

    def _x(self, v: int) -> float:
        return self.left + (self.column[v] + 0.5) * (self.bar + GAP)

    def _y(self, size: float) -> float:
        return float(self.floor - size * self.scale)

    def _depth(self, u: int, v: int) -> float:
        return _depth(abs(self.column[u] - self.column[v]))

    def _line_text(self, line: Frame) -> str:
        return f"{line['name']} {line['text']}"

    def _lines(self) -> Iterator[Shape]:
        """Labels give way downwards where two lines are close."""
        label_y = 0.0
        for line in sorted(self.frame["lines"], key=lambda line: -line["size"]):
            colour, y = LINE_COLOURS.get(line["name"], "quiet"), self._y(line["size"])
            start, end = Point(self.left, y), Point(self.width, y)
            yield Curve((start, start, end, end), colour, is_dashed=line["name"] != "target")
            label_y = max(y, label_y + TEXT_SIZE + 1)
            yield Label(Point(self.left / 2, label_y), self._line_text(line), colour)

    def _parts_of(self, machine: Frame) -> list[_Part]:
        dedicated = machine["dedicated"]
        parts = [_Part(dedicated["size"], dedicated["text"], "dedicated", "line")]
        for j in machine["pebbles"] + machine["rocks"]:
            weight = self.frame["weights"][str(j)]
            size, text = weight["size"], f"{self.instance.jobs[j]}: {weight['text']}"
            if j in machine["rocks"]:
                parts.append(_Part(size, text, "rock", "paper", "paper"))
            elif j in self.marks["jobs"]:
                parts.append(_Part(size, text, "blue", "paper", "paper"))
            else:
                parts.append(_Part(size, text, "pebble", "blue"))
        return [part for part in parts if part.size]

    def _stack(self, v: int) -> Iterator[Shape]:
        x, y = self._x(v), self.floor
        for part in self.parts[v]:
            height = part.size * self.scale
            y -= height
            yield Box(Point(x - self.bar / 2, y), self.bar, height, part.fill, part.stroke)
            if height >= TEXT_SIZE - 2:
                yield Label(Point(x, y + height / 2), part.text, part.text_colour)
        machine = self.frame[f"m{v}"]
        colour = "alarm" if machine.get("overloaded") else "ink"
        yield from _on_paper(Label(Point(x, y - 9), machine["text"], colour))

    def _notes(self, v: int) -> list[str]:
        machine = self.frame[f"m{v}"]
        ranks = [key for key in ("level", "height") if machine.get(key) is not None]
        notes = [f"{key} {machine[key]}" for key in ranks]
        return [*notes, machine["note"]] if machine.get("note") else notes

    def _machine(self, v: int) -> Iterator[Shape]:
        machine, x = self.frame[f"m{v}"], self._x(v)
        if machine.get("conflict"):
            corner = Point(x - self.bar / 2 - 7, self.floor + 3)
            height = self.bottom - corner.y - 1
            yield Box(corner, self.bar + 14, height, "conflict", "fake", is_dashed=True)
        fill = "paper" if machine.get("level") is None else "activated"
        yield Box(Point(x - self.bar / 2, self.floor + 7), self.bar, 20, fill, "quiet")
        yield Label(Point(x, self.floor + 17), self.instance.machines[v])
        for row, note in enumerate(self._notes(v)):
            yield Label(Point(x, self.floor + 37 + row * ROW), note)

    def _ghost(self) -> Iterator[Shape]:
        ghost = self.marks["ghost"]
        if ghost:
            x = self._x(ghost["machine"]) - self.bar / 2
            corner = Point(x, self._y(ghost["base"] + ghost["size"]))
            colour = "alarm" if ghost["kind"] == "rock" else "blue"
            yield Box(corner, self.bar, ghost["size"] * self.scale, None, colour, is_dashed=True)

    def _arc(self, u: int, v: int, y: float, depth: float) -> tuple[Point, Point, Point, Point]:
        """The ends of short arcs lie further in, so that the arcs at one machine stay apart."""
        columns = self.column[v] - self.column[u]
        inset = self.bar / (3 * columns)
        start, end = self._x(u) + inset, self._x(v) - inset
        pull = y + depth * 4 / 3
        return Point(start, y), Point(start, pull), Point(end, pull), Point(end, y)

    def _rock_depth(self, rock: Frame) -> float:
        """Each of several rocks between the same machines passes under the last one's label."""
        twins = [other for other in self.rocks if set(other["ends"]) == set(rock["ends"])]
        return self._depth(*rock["ends"]) + 1.5 * ROW * twins.index(rock)

    def _rock(self, rock: Frame) -> Iterator[Shape]:
        u, v = rock["ends"]
        if rock["head"] == u:
            u, v = v, u
        depth, colour = self._rock_depth(rock), ROCK_COLOURS.get(rock["kind"], "rock")
        arc = self._arc(u, v, self.bottom, depth)
        is_directed = rock["head"] is not None
        yield Curve(arc, colour, 2.5 if is_directed else 1, is_dashed=rock["kind"] == "fake")
        if is_directed:
            yield _tip(arc[3], -TIP, colour)

    def _rock_label(self, rock: Frame) -> Label:
        u, v = rock["ends"]
        middle = Point((self._x(u) + self._x(v)) / 2, self.bottom + self._rock_depth(rock) + 9)
        return Label(middle, f"{self.instance.jobs[rock['job']]}: {rock['text']}")


def _tip(end: Point, length: float, colour: str) -> Triangle:
    """It points down if `length` is positive."""
    point = Point(end.x, end.y + length / 3)
    back = point.y - length
    return Triangle((point, Point(end.x - TIP / 2, back), Point(end.x + TIP / 2, back)), colour)


def _on_paper(label: Label) -> Iterator[Shape]:
    """No line runs through the text."""
    width = _text_width(label.text)
    corner = Point(label.centre.x - width / 2, label.centre.y - TEXT_SIZE / 2)
    yield Box(corner, width, TEXT_SIZE, "paper", "paper")
    yield label
