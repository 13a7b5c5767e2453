"""What the audit of a model has shown."""

import os
from typing import Any

from attrs import field, frozen

from pebblepush.support.exact import Load
from pebblepush.support.output import FilePath, json_text, require_suffix, write_text
from pebblepush.support.strict import require_path
from pebblepush_verifier import Verdict


@frozen(kw_only=True)
class ModelEvidence:
    """The best solution and bound known for a model, as a result that the verifier accepts."""

    objective: Load | None
    bound: Load | None
    why: str
    verdict: Verdict
    _document: dict[str, Any] = field(repr=False)

    def to_document(self) -> dict[str, Any]:
        return dict(self._document)

    def to_json(self) -> str:
        """The document as text, with exact decimals."""
        return json_text(self.to_document())

    def save(self, path: FilePath) -> None:
        require_path(path, "path")
        require_suffix(os.fsdecode(path), [".json"])
        write_text(path, json_text(self._document) + "\n")
