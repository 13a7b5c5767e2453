"""An exercise, apart from how it is printed."""

from attrs import frozen

from pebblepush.classroom.figures.shapes import Figure
from pebblepush.instance import Instance


@frozen
class Table:
    header: list[str]
    rows: list[list[str]]


@frozen
class Listing:
    """Lines as they are typed."""

    lines: list[str]


@frozen
class Working:
    """Steps that are read in order."""

    sentences: list[str]


Block = str | Working | Table | Listing | Figure


@frozen
class Exercise:
    """`given` opens the file to hand in, and `answer` completes it."""

    title: str
    instance: Instance
    question: list[Block]
    solution: list[Block]
    given: list[str]
    answer: list[str]
    suffix: str = ".txt"
