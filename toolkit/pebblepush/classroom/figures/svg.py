"""A figure as SVG. It has no style sheet and no script, so that slide programs can import it."""

from markupsafe import Markup, escape

from pebblepush.classroom.figures.shapes import (
    COLOURS,
    TEXT_SIZE,
    Box,
    Curve,
    Figure,
    Label,
    Point,
    Shape,
    Triangle,
)
from pebblepush.support.wording import printable


def svg(figure: Figure) -> Markup:
    width, height = f"{figure.width:.0f}", f"{figure.height:.0f}"
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" role="img" text-anchor="middle" '
        f'font-family="Helvetica, Arial, sans-serif" font-size="{TEXT_SIZE}">',
        f"<title>{_text(figure.caption)}</title>",
        f'<rect width="{width}" height="{height}" fill="{_colour("paper")}"/>',
        *map(_element, figure.shapes),
        "</svg>\n",
    ]
    return Markup("\n".join(lines))


def _element(shape: Shape) -> str:
    match shape:
        case Box((x, y), width, height, fill, stroke, is_dashed):
            place = f'x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height:.1f}"'
            return f'<rect {place} fill="{_colour(fill)}" {_stroke(stroke, 1, is_dashed)}/>'
        case Curve((start, *rest), colour, width, is_dashed):
            path = f"M{_points(start)} C{_points(*rest)}"
            return f'<path d="{path}" fill="none" {_stroke(colour, width, is_dashed)}/>'
        case Triangle(points, colour):
            return f'<polygon points="{_points(*points)}" fill="{_colour(colour)}"/>'
        case Label((x, y), text, colour):
            place = f'x="{x:.1f}" y="{y + TEXT_SIZE / 3:.1f}"'
            return f'<text {place} fill="{_colour(colour)}">{_text(text)}</text>'
    raise TypeError(shape)


def _text(text: str) -> str:
    """XML has no way to write most control characters."""
    return str(escape(printable(text)))


def _colour(name: str | None) -> str:
    return "none" if name is None else f"#{COLOURS[name]}"


def _points(*points: Point) -> str:
    return " ".join(f"{x:.1f},{y:.1f}" for x, y in points)


def _stroke(colour: str, width: float, is_dashed: bool) -> str:
    dashes = ' stroke-dasharray="4 3"' if is_dashed else ""
    return f'stroke="{_colour(colour)}" stroke-width="{width}"{dashes}'
