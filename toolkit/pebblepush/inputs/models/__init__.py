"""Read a solver's own model exactly: CPLEX LP, MPS or PuLP's JSON, also gzipped."""

import gzip
import io
import os
import re
import zlib

from pebblepush.errors import InputError
from pebblepush.inputs.models import lp, mps, pulp
from pebblepush.inputs.models.drafts import ModelFile
from pebblepush.inputs.syntax.text import decode
from pebblepush.support.arguments import wrong
from pebblepush.support.output import FilePath
from pebblepush.support.strict import MAX_FILE_BYTES, read_file, require_path

GZIP = b"\x1f\x8b"
HEAD_BYTES = 2**16
READERS = {"lp": lp.read, "mps": mps.read, "pulp": pulp.read}
STARTS = {"lp": lp.START, "mps": mps.START, "pulp": pulp.START}
SUFFIX = re.compile(r"(?i)\.(lp|mps)(\.gz)?$")


def read_model(path: FilePath, format: str | None = None, encoding: str | None = None) -> ModelFile:
    return read_file(path, lambda data: parse_model(data, os.fsdecode(path), format, encoding))


def parse_model(
    data: bytes, name: str = "", format: str | None = None, encoding: str | None = None
) -> ModelFile:
    format = format or model_format(data, name)
    if format not in READERS:
        raise InputError("expected a model: a CPLEX LP file, an MPS file, or PuLP's JSON")
    return READERS[format](decode(unpacked(data), encoding))


def model_format(data: bytes, name: str = "") -> str | None:
    """By how it starts, or else by its name. None if it is no model."""
    head = data[:HEAD_BYTES]
    if head.startswith(GZIP):
        try:
            head = zlib.decompressobj(wbits=31).decompress(head, HEAD_BYTES)
        except zlib.error:
            head = b""
    text = head.replace(b"\0", b"").decode("ascii", "ignore").replace("\r", "\n")
    for format, start in STARTS.items():
        if start.match(text):
            return format
    suffix = SUFFIX.search(name)
    return suffix[1].lower() if suffix else None


def is_model_file(path: FilePath) -> bool:
    """A pipe is left unread."""
    name = os.fsdecode(path)
    if not (os.path.isfile(path) and os.access(path, os.R_OK)):
        return SUFFIX.search(name) is not None
    with open(path, "rb") as file:
        return model_format(file.read(HEAD_BYTES), name) is not None


def unpacked(data: bytes) -> bytes:
    if not data.startswith(GZIP):
        return data
    try:
        content = gzip.GzipFile(fileobj=io.BytesIO(data)).read(MAX_FILE_BYTES + 1)
    except OSError, EOFError, zlib.error:
        raise InputError("the gzip file is damaged or cut off") from None
    if len(content) > MAX_FILE_BYTES:
        raise InputError(f"unpacked, it is larger than the limit of {MAX_FILE_BYTES >> 20} MiB")
    return content


def model_at(instance: object) -> ModelFile:
    """For the argument `instance` of a public function, if it is no Instance."""
    if isinstance(instance, str | os.PathLike):
        require_path(instance, "instance")
        if is_model_file(instance):
            return read_model(instance)
    raise wrong(
        "instance", "an Instance, such as read_instance returns, or a model's path", instance
    )
