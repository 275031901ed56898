"""A file of accepted findings as the page edits it. Whatever else the file holds stays as it is."""

import json
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from tablegen.errors import InputError
from tablegen.files import decode, sha256
from tablegen.findings.report import Report
from tablegen.numbers import Language
from tablegen.tomledit import with_value
from tablegen.verify import accepted
from tablegen.verify.accepted import Accepted, Entry, Identity
from tablegen.web.site import Upload

# The note that the formulas were transcribed. To accept it is to confirm them.
CONFIRMATION = "transcribed"


class AcceptedFile(NamedTuple):
    path: Path
    text: str

    @classmethod
    def of(cls, upload: Upload) -> "AcceptedFile":
        return cls(upload.path, decode(upload.content, upload.path))

    @classmethod
    def new(cls, lang: Language) -> "AcceptedFile":
        return cls(Path("accepted.toml"), accepted.empty_file(lang))

    def parsed(self) -> Accepted:
        return accepted.parse_accepted(self.text.encode(), self.path)

    def entries(self) -> list[tuple[str, Entry]]:
        """Each with its key."""
        return [(_key(entry.identity), entry) for entry in self.parsed().entries]

    def applied(self, report: Report) -> Report:
        """Documents come and go, so the page says which entries none of them needs, and no report does."""
        if report.command == "lint":
            return report
        (marked,) = accepted.apply_accepted([report], self.parsed())
        assert isinstance(marked, Report)
        return replace(marked, findings=tuple(f for f in marked.findings if f.rule != "unused-acceptance"))

    def accepting(self, report: Report, key: str, reason: str, lang: Language) -> "AcceptedFile":
        numbers = [number for number, own in acceptable(report).items() if own == key]
        if not numbers:
            raise InputError("web_accepted.no_finding")
        if not (reason := "".join(filter(str.isprintable, " ".join(reason.split())))):
            raise InputError("web_accepted.no_reason")
        if key in dict(self.entries()):
            return self.with_reason(key, reason)
        entry = accepted.entry_toml(report, report.findings[numbers[0] - 1], lang, reason)
        return self._replace(text=f"{self.text.rstrip()}\n\n{entry}")

    def with_reason(self, key: str, reason: str) -> "AcceptedFile":
        """An empty reason undoes an acceptance."""
        text = self.text
        for position, (own, _) in enumerate(self.entries()):
            if own == key:
                text = with_value(text, ("accepted", position, "reason"), reason)
        return self._replace(text=text)


def acceptable(report: Report) -> dict[int, str]:
    """The key of each finding that can be accepted, by its number. Unlike the number, the key stays."""
    return {
        number: _key(accepted.identity_of(report, finding))
        for number, finding in enumerate(report.findings, 1)
        if report.command == "verify"
        and (accepted.needs_review(finding) or finding.accepted or finding.rule == CONFIRMATION)
    }


def _key(identity: Identity) -> str:
    return sha256(json.dumps([*identity[:-1], sorted(identity.cells)]).encode())
