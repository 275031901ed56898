"""One number changed in one printed formula, limit, date, headline or sum of the five published texts.

The lines were listed by reading the texts, and not from what tablegen finds in them. Every number in them
can be drawn, except for subscripts, the 2 of mm², and references to pages, clauses and standards.
`python -m tests.statements.slips` changes each number once, and prints those that go unnoticed.
"""

import random
import re
from typing import NamedTuple

from tablegen import load_product, read_document
from tablegen.verify.printed.checker import check_printed
from tests.conftest import ROOT

LINES = {
    "s65-datasheet": [9, 18, 45, 47, 49, 55, 63, 67, *range(294, 339), 360, 368],
    "core-datasheet": [5, 37, 78, 80, 95, 173, 179, 212, 303, 304, *range(318, 380)],
    "s65-approval": [7, 25, *range(73, 92), 104, 110, 206, 214, 216, 223, 224,
                     243, 244, 260, 273, 279, 281, 289],
    "pyramid-approval": [10, 13, *range(112, 119), *range(138, 142), 147, 148, 242, 250,
                         258, *range(268, 272), 288, 290, 300, 310, 316, 317],
    "cibatur-approval": [12, 13, 26, 27, 76, 78, 80, 161, 177, *range(192, 198), 213, 214, 224, 234, 238],
}  # fmt: skip
_NO_QUANTITY = re.compile(
    r"_\{[^{}]*\}|_\d|(?<=[a-zσ]) ?[₀-₉]|mm\}?(?:\^\{?2\}?|2|<sup>2</sup>)"
    r"|(?:page|booklet|Table|Section|EN|IEC) [\d.]+"
    r"|Z-16\.32-\d+|(?:I )?32-1\.16\.32-\d+/\d+|\b50 years|Coefficient of thermal.*"
)
_NUMBER = re.compile(r"\d+(?:[.,]\d+)?")


class Slip(NamedTuple):
    name: str
    line: int
    start: int
    end: int


def all_slips(sources):
    for name, numbers in LINES.items():
        lines = (sources / f"{name}.txt").read_text(encoding="utf-8").split("\n")
        for line in numbers:
            masked = _NO_QUANTITY.sub(lambda found: " " * len(found[0]), lines[line - 1])
            yield from (Slip(name, line, *found.span()) for found in _NUMBER.finditer(masked))


def mistyped(number, chance):
    """One digit replaced by another, anywhere in the number."""
    while True:
        at = chance.choice([at for at, each in enumerate(number) if each.isdigit()])
        changed = number[:at] + chance.choice("0123456789") + number[at + 1 :]
        if changed != number and float(changed.replace(",", ".")) and not re.match(r"0\d", changed):
            return changed


def findings(path):
    is_approval = "approval" in path.stem
    product = load_product(path.stem.partition("-")[0])
    basis = "approval" if is_approval else "datasheet"
    return check_printed(read_document(path), product, basis, is_approval=is_approval).findings


def unnoticed(slips, sources, folder, chance):
    """Each slip that gives no finding at its line, beyond the rules that the unchanged text has there."""
    usual = {name: {(each.line, each.rule) for each in findings(sources / f"{name}.txt")} for name in LINES}
    for name, line, start, end in slips:
        lines = (sources / f"{name}.txt").read_text(encoding="utf-8").split("\n")
        text = lines[line - 1]
        changed = mistyped(text[start:end], chance)
        lines[line - 1] = text[:start] + changed + text[end:]
        path = folder / f"{name}.txt"
        path.write_text("\n".join(lines), encoding="utf-8")
        if not any(each.line == line and (line, each.rule) not in usual[name] for each in findings(path)):
            yield f"{name}:{line} {text[:start][-25:]}[{text[start:end]} → {changed}]{text[end:][:15]}"


if __name__ == "__main__":
    import sys
    import tempfile
    from pathlib import Path

    sources = ROOT.parent / "shared" / "sources"
    slips = list(all_slips(sources))
    with tempfile.TemporaryDirectory() as folder:
        missed = list(unnoticed(slips, sources, Path(folder), random.Random(int([*sys.argv, 1][1]))))
    print(*missed, f"{len(slips) - len(missed)} of {len(slips)} noticed", sep="\n")
