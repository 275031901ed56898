"""What a document says about itself: its titles, its approval numbers and the basis of its tables."""

import re

from tablegen.read.labels import words
from tablegen.read.raw import RawDocument

_LONGEST_TITLE = 120
_WORD = re.compile(r"[^\W\d_]")
_DASH = r" ?[-‐‑‒–—−] ?"
_APPROVAL = re.compile(
    rf"(?:\bZ(?:{_DASH}| )?|\b{words('word', 'approval')}(?:[ :.-]|n[or]|s?nummer|number){{0,8}})"
    rf"(\d{{1,3}}\.\d{{1,3}})(?:{_DASH}|\.(?!(?:19|20)\d\d\b|\d\d?\b))(\d{{1,5}})\b"
    r"|\b(ETA[- ]\d\d/\d{4})\b",
    re.IGNORECASE,
)


def worded_lines(document: RawDocument) -> list[str]:
    """The prose, and then each table row that holds words, without repeats."""
    rows = (
        " ".join(cell.text for cell in row if cell.text and not cell.doubt)
        for table in document.tables
        for row in table.rows
    )
    return list(
        dict.fromkeys(line.strip() for line in [*document.text.split("\n"), *rows] if _WORD.search(line))
    )


def titles(lines: list[str]) -> tuple[str, ...]:
    return tuple(line for line in lines if len(line) <= _LONGEST_TITLE)


def approval_numbers(lines: list[str]) -> tuple[str, ...]:
    """In their usual spelling. After the word "approval" the Z may be missing; a date is no number."""
    found = _APPROVAL.findall("\n".join(lines))
    return tuple(dict.fromkeys(eta.upper() or f"Z-{field}-{serial}" for field, serial, eta in found))


def stated_basis(lines: list[str]) -> str | None:
    """The basis in a line such as “Basis: approval”, if the document states just one."""
    text = "\n".join(lines).lower()
    lead = rf"(?m)(?:\b{words('word', 'basis')} ?:|^{words('word', 'basis')})\s*"
    stated = [basis for basis in ("approval", "datasheet") if re.search(lead + words("word", basis), text)]
    return stated[0] if len(stated) == 1 else None
