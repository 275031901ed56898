"""The passages of a document in any format."""

from collections.abc import Iterable
from pathlib import Path

from tablegen.read.passages.clauses import in_clauses
from tablegen.read.passages.passage import Passage
from tablegen.read.raw import RawDocument


class Collector:
    def passages(self, kind: str, text: str, path: Path, raw: RawDocument) -> tuple[Passage, ...]:
        return in_clauses(self._found(kind, text, path, raw))

    def _found(self, kind: str, text: str, path: Path, raw: RawDocument) -> Iterable[Passage]:
        if kind in ("text", "markdown"):
            from tablegen.read.passages.text import text_passages

            return text_passages(text, path)
        return ()
