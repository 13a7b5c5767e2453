"""A certificate that stands alone, with no result round it."""

from pebblepush.instance import Instance
from pebblepush_verifier.result import (
    FORMAT_WITH_RULES,
    FORMAT_WITH_VALUES,
    Result,
    result_from_document,
)


def result_or_certificate(instance: Instance, document: object) -> Result:
    """A bare certificate claims OPT > t and nothing else. The verifier still reads all of it."""
    if isinstance(document, dict) and "t" in document and "format" not in document:
        result_format = FORMAT_WITH_VALUES if instance.rules is None else FORMAT_WITH_RULES
        document = {"format": result_format, "certificate": document}
    return result_from_document(document)
