"""From bytes to text, in the one place where encodings are decided."""

import codecs
import re

from pebblepush.errors import InputError, warn
from pebblepush.support.wording import shown

MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
PACKED = {
    b"\x1f\x8b": "a gzip file: unpack it first",
    b"\xfd7zXZ": "an xz file: unpack it first",
    b"\xd0\xcf\x11\xe0": "an .xls or password-protected workbook: save it as plain .xlsx or CSV",
}
WESTERN = set("àáâãäåæçèéêëíîïñóôõöøùúûüßÀÁÂÄÅÆÇÈÉÊÍÑÓÔÖØÚÜ€–—‘’“”°\xa0")
COLOUR = re.compile(r"\x1b(?:\[[0-9;:]*[mK]|\(B)")
FENCE = re.compile(r"^[ \t]*```\w*[ \t]*$", re.MULTILINE)
BOX_ROW = re.compile(r"^[^\"\n]*│", re.MULTILINE)
BOX_LINES = str.maketrans(
    dict.fromkeys("│┃", "|")
    | dict.fromkeys("─━═", "-")
    | dict.fromkeys("┌┬┐├┼┤└┴┘╭╮╰╯┏┳┓┡╇┩╒╤╕╞╪╡╘╧╛", "+")
)
SERIES_FOOTER = re.compile(r"^(Name: .*, )?(Length: \d+, )?dtype: [\w\[\]]+\s*\Z", re.MULTILINE)
CUT_SHORT = re.compile(
    r"^\[\d+ rows x \d+ columns\]\s*\Z|^(Name: .*, )?Length: \d+, dtype: ", re.MULTILINE
)


def decode(data: bytes, encoding: str | None = None) -> str:
    """The file's text, with every line ending in a bare line feed."""
    for magic, advice in PACKED.items():
        if data.startswith(magic):
            raise InputError(f"this is {advice}")
    marked = next((name for mark, name in MARKS if data.startswith(mark)), None)
    chosen = marked or encoding or _unmarked_wide(data)
    try:
        text = data.decode(chosen or "utf-8")
    except UnicodeError as error:
        start = getattr(error, "start", 0)
        if chosen:
            raise InputError(f"byte {start}: not valid in the encoding {shown(chosen)}") from None
        text = _western(data, start)
    except LookupError, ValueError:
        raise InputError(f"--encoding: no encoding is called {shown(encoding)}") from None
    if "\0" in text:
        raise InputError(f"character {text.index(chr(0))}: a NUL, so this is not a text file")
    text = text.lstrip("\ufeff").removesuffix("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    text = _without_decoration(text)
    if not text or text.isspace():
        raise InputError("the file is empty")
    return text


def _without_decoration(text: str) -> str:
    """What a terminal, a chat or pandas put round the content. Lines keep their numbers."""
    if "\x1b" in text:
        text = COLOUR.sub("", text)
    ending = text[-1000:]
    if "```" in ending or "```" in text[:1000]:
        text = FENCE.sub("", text)
    if CUT_SHORT.search(ending) and ".." in text:
        raise InputError("pandas left rows or columns out of this printout; save it with to_csv")
    if SERIES_FOOTER.search(ending):
        text = SERIES_FOOTER.sub("", text)
    return text.translate(BOX_LINES) if BOX_ROW.search(ending) else text


def _unmarked_wide(data: bytes) -> str | None:
    head = data[:400]
    for name, high_bytes in ("utf-16-le", head[1::2]), ("utf-16-be", head[::2]):
        if 2 * high_bytes.count(0) > len(high_bytes):
            return name
    return None


def _western(data: bytes, first_bad_byte: int) -> str:
    """Code pages cannot be told apart for sure. A wrong one misspells ids, but merges none."""
    text = data.decode("cp1252", "replace")
    line = text.count("\n", 0, first_bad_byte)
    place = f"line {line + 1}, {shown(text.split(chr(10))[line].strip())}: not UTF-8"
    if re.search(r"[^\0-\x7f]{3}", text) or not {c for c in set(text) if c > "\x7f"} <= WESTERN:
        raise InputError(f"{place}; name its encoding, as in --encoding cp1251 or shift_jis")
    warn(f"{place}; read as Windows-1252. Use --encoding if the names look wrong")
    return text
