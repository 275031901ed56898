"""Findings that were reviewed: they stay visible and stop failing the run. docs/rules.md has the format."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from tablegen import limits
from tablegen.cells import Inputs, inputs_of
from tablegen.errors import InputError
from tablegen.files import decode, read_bytes, write_atomic
from tablegen.findings.report import Failure, Finding, Report, by_danger
from tablegen.numbers import Language, format_number
from tablegen.tomlfile import Section, parse_toml
from tablegen.wording import Message, say

FORMAT = 1


class Identity(NamedTuple):
    """What must stay as it was for an acceptance to hold. Pages, lines and the file's name may change."""

    product: str
    rule: str
    subject: str
    cells: frozenset[str]  # "sigma_Rd grid t=15 70x110: printed 5.9, expected 5.7"

    @property
    def positions(self) -> set[str]:
        return {cell.partition(":")[0] for cell in self.cells}


@dataclass(frozen=True)
class Entry:
    identity: Identity
    reason: str  # empty until someone has reviewed it
    key: str


@dataclass(frozen=True)
class Accepted:
    path: Path
    entries: tuple[Entry, ...]


def load_accepted(file: str | PathLike[str]) -> Accepted:
    path = Path(file)
    return parse_accepted(read_bytes(path, limits.FILE_BYTES), path)


def parse_accepted(content: bytes, path: Path) -> Accepted:
    top = parse_toml(content, path, FORMAT, InputError).only("format", "accepted")
    return Accepted(path, tuple(map(_entry, top.sections("accepted"))))


def _entry(section: Section) -> Entry:
    section.only("product", "rule", "subject", "cells", "reason")
    subject = section.text("subject") if "subject" in section else ""
    cells = frozenset(" ".join(item.text(key).split()) for item, key in section.items("cells"))
    unreviewed = isinstance(reason := section.data.get("reason"), str) and not reason.strip()
    identity = Identity(section.text("product"), section.text("rule"), subject, cells)
    return Entry(identity, "" if unreviewed else section.text("reason"), section.place)


def apply_accepted(results: Sequence[Report | Failure], accepted: Accepted) -> list[Report | Failure]:
    """The results with their accepted findings marked. An entry that no document needed is reported once."""
    reasons = {entry.identity: entry.reason for entry in accepted.entries if entry.reason}
    reports = {at: result for at, result in enumerate(results) if isinstance(result, Report)}
    identities = {
        at: [identity_of(report, each) for each in report.findings] for at, report in reports.items()
    }
    findings = {
        at: [
            replace(f, accepted=reasons.get(key))
            for f, key in zip(report.findings, identities[at], strict=True)
        ]
        for at, report in reports.items()
    }
    used = {identity for found in identities.values() for identity in found}
    for entry in accepted.entries:
        if reports and entry.reason and entry.identity not in used:
            at, finding = _idle(entry, accepted.path, reports)
            findings[at].append(finding)
    return [
        replace(reports[at], findings=by_danger(findings[at])) if at in reports else each
        for at, each in enumerate(results)
    ]


def _idle(entry: Entry, path: Path, reports: dict[int, Report]) -> tuple[int, Finding]:
    """Why an entry had no effect, and the report in which to say so."""
    identity = entry.identity
    own = {at: report for at, report in reports.items() if _product(report) == identity.product} or reports
    facts = {"file": path.name, "key": entry.key, "rule": identity.rule, "reason": entry.reason}
    for at, report in own.items():
        now = set(_signatures(report, range(report.cells.height))) - identity.cells
        changed = sorted(cell for cell in now if cell.partition(":")[0] in identity.positions)
        if changed and _product(report) == identity.product:
            sentence = Message("finding.lapsed", cell=changed[0], **facts)
            return at, Finding(
                "lapsed-acceptance", "warning", (sentence,), correction=Message("finding.review")
            )
    sentence = Message("finding.unused", **facts)
    return next(iter(own)), Finding(
        "unused-acceptance", "warning", (sentence,), correction=Message("finding.remove")
    )


def draft_accepted(results: Sequence[Report | Failure], path: Path, lang: Language = "en") -> int:
    """Add each open finding to the file, new or existing, with its reason left empty. Returns how many."""
    known = {entry.identity for entry in load_accepted(path).entries} if path.exists() else set()
    text = decode(read_bytes(path), path) if path.exists() else empty_file(lang)
    entries = []
    for report in (result for result in results if isinstance(result, Report)):
        for finding in report.findings:
            identity = identity_of(report, finding)
            if identity not in known and needs_review(finding):
                known.add(identity)
                entries.append(entry_toml(report, finding, lang))
    write_atomic(path, "\n".join([text.rstrip("\n") + "\n", *entries]), [result.path for result in results])
    return len(entries)


def needs_review(finding: Finding) -> bool:
    return finding.severity != "note" and not finding.rule.endswith("-acceptance")


def empty_file(lang: Language) -> str:
    return f"{say('finding.draft', lang)}\nformat = {FORMAT}\n"


def entry_toml(report: Report, finding: Finding, lang: Language, reason: str = "") -> str:
    identity = identity_of(report, finding)
    comments = (part.text(lang) for part in (finding.place, *finding.sentences) if part)
    lines = ["# " + "".join(filter(str.isprintable, comment)) for comment in comments]
    lines += ["[[accepted]]", f"reason = {json.dumps(reason, ensure_ascii=False)}"]
    lines += [f'product = "{identity.product}"', f'rule = "{identity.rule}"']
    if identity.subject:
        lines.append(f"subject = {json.dumps(identity.subject, ensure_ascii=False)}")
    if identity.cells:
        lines += [
            "cells = [",
            *(f"    {json.dumps(cell, ensure_ascii=False)}," for cell in sorted(identity.cells)),
            "]",
        ]
    return "\n".join(lines) + "\n"


def _product(report: Report) -> str:
    return report.product.id if report.product else ""


def identity_of(report: Report, finding: Finding) -> Identity:
    return Identity(
        _product(report), finding.rule, finding.subject, frozenset(_signatures(report, finding.cells))
    )


def _signatures(report: Report, rows: Sequence[int]) -> Iterator[str]:
    for cell in report.cells[list(rows)].iter_rows(named=True) if rows else ():
        variant = f" variant={cell['variant']}" if cell["variant"] else ""
        printed = cell["status"] if cell["printed"] is None else f"printed {format_number(cell['printed'])}"
        expected = "" if cell["expected"] is None else f", expected {format_number(cell['expected'])}"
        position = " ".join([f"{cell['quantity']} {cell['layout']}{variant}", *_size(inputs_of(cell))])
        yield f"{position}: {printed}{expected}"


def _size(inputs: Inputs) -> list[str]:
    """Such as: t=15 70x110. No colon, which ends a cell's position."""
    shown = {
        name: value.replace(":", " ") if isinstance(value, str) else format_number(value)
        for name, value in inputs.items()
    }
    sides = "x".join(shown.pop(side) for side in ("width", "length") if side in shown)
    thickness = f"t={shown.pop('thickness')}" if "thickness" in shown else ""
    return " ".join([thickness, sides, *(f"{name}={value}" for name, value in shown.items())]).split()
