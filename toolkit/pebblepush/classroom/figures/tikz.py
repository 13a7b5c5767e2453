"""A figure as a TikZ picture, which needs no package but tikz."""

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

POINTS_PER_PIXEL = 0.7
WIDEST = 16_000
"""In points. TeX has no length much above this."""
SPELLINGS = str.maketrans(
    {mark: "\\" + mark for mark in "#$%&_{}"}
    | {mark: "{" + mark + "}" for mark in "[]*-`"}  # or they could join what stands beside them
    | {
        "\\": r"\textbackslash{}",
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
        '"': r"\texttt{\char34}",
        "|": r"\textbar{}",
        "<": "$<$",
        ">": "$>$",
        "≤": r"$\le$",
        "≥": r"$\ge$",
        "×": r"$\times$",
        "−": "$-$",
        "β": r"$\beta$",
        "…": r"\dots{}",
    }
)


def latex_text(text: str) -> str:
    """Text that TeX prints, and never obeys."""
    return printable(text).translate(SPELLINGS)


def tikz(figure: Figure) -> str:
    unit = min(POINTS_PER_PIXEL, WIDEST / figure.width)
    size = f"{TEXT_SIZE * unit:.1f}"
    lines = [
        f"% {printable(figure.caption)}",
        rf"\begin{{tikzpicture}}[x={unit:.4f}pt, y=-{unit:.4f}pt, inner sep=0pt,",
        rf"  font=\sffamily\fontsize{{{size}}}{{{size}}}\selectfont]",
        *(rf"\definecolor{{pp{name}}}{{HTML}}{{{code}}}" for name, code in COLOURS.items()),
        rf"\useasboundingbox (0,0) rectangle {_point(Point(figure.width, figure.height))};",
        *map(_command, figure.shapes),
        "\\end{tikzpicture}\n",
    ]
    return "\n".join(lines)


def _command(shape: Shape) -> str:
    match shape:
        case Box(corner, width, height, fill, stroke, is_dashed):
            style = _stroke(stroke, 1, is_dashed) + ("" if fill is None else f", fill=pp{fill}")
            return rf"\path[{style}] {_point(corner)} rectangle +{_point(Point(width, height))};"
        case Curve(points, colour, width, is_dashed):
            path = "{} .. controls {} and {} .. {}".format(*map(_point, points))
            return rf"\path[{_stroke(colour, width, is_dashed)}] {path};"
        case Triangle(corners, colour):
            return rf"\fill[pp{colour}] {' -- '.join(map(_point, corners))} -- cycle;"
        case Label(centre, text, colour):
            return rf"\node[text=pp{colour}] at {_point(centre)} {{{latex_text(text)}}};"


def _point(point: Point) -> str:
    return f"({point.x:.1f},{point.y:.1f})"


def _stroke(colour: str, width: float, is_dashed: bool) -> str:
    dashes = ", dashed" if is_dashed else ""
    return f"draw=pp{colour}, line width={width * POINTS_PER_PIXEL:.2f}pt{dashes}"
