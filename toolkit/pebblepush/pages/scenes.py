"""A scene is what one step of the page says and points at."""

from attrs import field, frozen
from markupsafe import Markup

from pebblepush.pages.picture import Marks
from pebblepush.pages.speaker import Told


@frozen
class Scene:
    """`detail` stands under the words, beside the picture. `sheet` needs the page's whole width."""

    kind: str
    told: Told
    marks: Marks = field(factory=Marks)
    detail: Markup = field(factory=Markup)
    sheet: Markup = field(factory=Markup)
