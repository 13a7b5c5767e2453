"""What a figure is made of. Lengths are in pixels, and y grows downwards."""

from typing import NamedTuple

from attrs import frozen

COLOURS = {
    "ink": "1D2330",
    "quiet": "566074",
    "line": "AAB2C2",
    "paper": "FFFFFF",
    "good": "14683A",
    "alarm": "B3261E",
    "blue": "1769AA",
    "dedicated": "DDE0E7",
    "pebble": "CFE7FB",
    "rock": "474F63",
    "activated": "FFDCB0",
    "fake": "7A2FB8",
    "conflict": "EFE6FA",
}
TEXT_SIZE = 12


class Point(NamedTuple):
    x: float
    y: float


@frozen
class Box:
    """`corner` is at the top left."""

    corner: Point
    width: float
    height: float
    fill: str | None
    stroke: str
    is_dashed: bool = False


@frozen
class Curve:
    """A cubic Bézier curve."""

    points: tuple[Point, Point, Point, Point]
    colour: str
    width: float = 1
    is_dashed: bool = False


@frozen
class Triangle:
    points: tuple[Point, Point, Point]
    colour: str


@frozen
class Label:
    centre: Point
    text: str
    colour: str = "ink"


Shape = Box | Curve | Triangle | Label


@frozen
class Figure:
    """Later shapes cover earlier ones."""

    width: float
    height: float
    shapes: list[Shape]
    caption: str
