"""Reference tables: a document's cells as a CSV file that reads back to the same cells.

docs/reading.md describes the format. Spreadsheets turn 5.10 into a date, 40,0 into 40 and =1 into a
formula, so every field that is not a plain word or whole number begins with an apostrophe.
"""

import json
import math
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, get_args

from tablegen.cells import UNITS, Concept, Layout, State, frame, pack_conditions
from tablegen.errors import ReadError
from tablegen.files import csv_line
from tablegen.numbers import format_number
from tablegen.read.document import Document, Source
from tablegen.read.formats.delimited import Row, split_rows
from tablegen.read.labelled.figures import undress
from tablegen.read.notation import Number, is_ambiguous, parse_number
from tablegen.read.raw import Box, Gap, Origin
from tablegen.wording import Message, Phrase, texts

VERSION = 2
SIGNATURE = "tablegen reference table"

_SIZES = ("thickness", "width", "length", "diameter")
_COUNTS = ("table", "row", "column", "page", "line")
_COLUMNS = (
    *("quantity", "layout", "variant", "axes", *_SIZES, "conditions"),
    *("state", "printed", "decimals", "unit", "concept", "text", "reason"),
    *("origin", *_COUNTS, "address", "box"),
)
_SINCE_VERSION_2 = {"diameter", "conditions", "unit", "concept"}
_CHOICES = {
    "layout": get_args(Layout),
    "axes": ("mm", "elements"),
    "state": get_args(State),
    "origin": get_args(Origin),
}
_PLAIN = re.compile(r"0|[1-9][0-9]{0,8}|(?!(?i:true|false|wahr|falsch)$)[A-Za-z_]*")


def dump(document: Document, titles: Iterable[str] | None = None, statements: Iterable[str] = ()) -> str:
    """The reference table of a document. `titles` name its product; the default is its first title."""
    source = document.source or Source(document.path.name, document.sha256)
    rows: list[Iterable[object]] = [
        ("source", source.name),
        ("sha256", source.sha256),
        ("pages", document.pages),
        *(("title", title) for title in (document.titles[:1] if titles is None else titles)),
        *(("approval", number) for number in document.approval_numbers),
        *([("basis", document.stated_basis)] if document.stated_basis else []),
        *(("gap", *_gap_fields(gap)) for gap in document.gaps),
        *(("disagreement", *_gap_fields(gap)) for gap in document.disagreements),
        *(("aside", *_gap_fields(gap)) for gap in document.set_aside),
        *(("statement", statement) for statement in statements),
        ("cells", document.cells.height),
        _COLUMNS,
        *(_cell_fields(cell) for cell in document.cells.iter_rows(named=True)),
    ]
    lines = (csv_line([name, *map(_guarded, fields)], ";") for name, *fields in rows)
    # Excel takes a file for UTF-8 only if it has the mark.
    return "\n".join([f"\ufeff{SIGNATURE};{VERSION}", *lines, ""])


def load(text: str, path: Path, sha256: str) -> Document:
    """The document that a reference table holds."""
    rows = [_Fields(row, path) for row in split_rows(text, path).rows if any(row.fields)]
    start = next((index for index, row in enumerate(rows) if row.name == _COLUMNS[0]), len(rows))
    facts: dict[str, list[_Fields]] = {}
    for row in rows[:start]:
        facts.setdefault(row.name, []).append(row)
    version = next((row.count(1, "format") for row in facts.get(SIGNATURE, [])), None)
    if version is not None and version > VERSION:
        raise ReadError("reference.newer", file=path, version=version, newest=VERSION)
    names = [name.lower() for name in rows[start].texts] if start < len(rows) else []
    needed = set(_COLUMNS) - (_SINCE_VERSION_2 if version == 1 else set())
    if version is None or not {"source", "sha256", "pages", "cells"} <= facts.keys() or needed - {*names}:
        raise ReadError("reference.no_header", file=path)
    stated, found = facts["cells"][0].count(1, "cells"), len(rows) - start - 1
    if stated != found:
        raise ReadError("reference.count", file=path, stated=stated or 0, found=found)
    places = {name: names.index(name) for name in needed}
    return Document(
        path=path,
        sha256=sha256,
        format="reference",
        pages=facts["pages"][0].count(1, "pages") or 1,
        tables=(),
        cells=frame(_cell(row, places) for row in rows[start + 1 :]),
        gaps=tuple(map(_gap, facts.get("gap", []))),
        titles=tuple(row.text(1) for row in facts.get("title", [])),
        approval_numbers=tuple(row.text(1) for row in facts.get("approval", [])),
        stated_basis=next(
            (row.choice(1, "basis", ("approval", "datasheet")) for row in facts.get("basis", [])), None
        ),
        disagreements=tuple(map(_gap, facts.get("disagreement", []))),
        set_aside=tuple(map(_gap, facts.get("aside", []))),
        source=Source(facts["source"][0].text(1), facts["sha256"][0].text(1)),
        stored_statements=tuple((row.line, row.text(1)) for row in facts.get("statement", [])),
    )


def _guarded(value: object) -> str:
    text = "" if value is None else repr(value).removesuffix(".0") if isinstance(value, float) else str(value)
    return text if _PLAIN.fullmatch(text) else f"'{text}"


def _box_field(box: Iterable[float | None] | None) -> str:
    return " ".join(repr(edge) for edge in box or () if edge is not None)


def _gap_fields(gap: Gap) -> tuple[object, ...]:
    # The sentences themselves, so that the file does not depend on this release's wording.
    return gap.page, gap.line, _box_field(gap.box), gap.message.text("en"), gap.message.text("de")


def _cell_fields(cell: dict[str, Any]) -> list[object]:
    cell["box"] = _box_field(cell[edge] for edge in Box._fields)
    if cell["state"] == "number" and cell["text"]:
        cell["printed"], cell["text"] = cell["text"], ""
    elif cell["printed"] is not None:
        cell["printed"] = format_number(cell["printed"], cell["decimals"])
        # A number that a merged cell shows has no characters of its own.
        cell["text"] = cell["text"] or ("^" if cell["state"] == "number" else "")
    return [cell[name] for name in _COLUMNS]


class _Fields:
    """One row of the file. Each getter refuses a field that is not what its column holds."""

    def __init__(self, row: Row, path: Path) -> None:
        self.line, self.path = row.line, path
        self.texts = [field.removeprefix("'") for field in row.fields]
        self.name = self.texts[0].lower()

    def text(self, index: int) -> str:
        return self.texts[index] if index < len(self.texts) else ""

    def refuse(self, index: int, name: str) -> ReadError:
        return ReadError("reference.field", file=self.path, line=self.line, text=self.text(index), name=name)

    def choice(self, index: int, name: str, allowed: Iterable[str]) -> str:
        found = next((choice for choice in allowed if choice.lower() == self.text(index).lower()), None)
        if found is None:
            raise self.refuse(index, name)
        return found

    def count(self, index: int, name: str) -> int | None:
        if not re.fullmatch(r"[0-9]{0,9}", self.text(index)):
            raise self.refuse(index, name)
        return int(self.text(index)) if self.text(index) else None

    def size(self, index: int, name: str) -> float | None:
        number = parse_number(self.text(index), ".")
        if self.text(index) and (number is None or number.value <= 0):
            raise self.refuse(index, name)
        return number.value if number else None

    def conditions(self, index: int) -> str | None:
        try:
            inputs = json.loads(self.text(index) or "{}", parse_constant=lambda _: None)
        except ValueError:
            inputs = None
        if not isinstance(inputs, dict) or any(type(v) not in (int, float, str) for v in inputs.values()):
            raise self.refuse(index, "conditions")
        return pack_conditions(inputs)

    def box(self, index: int) -> Box | None:
        try:
            box = Box(*map(float, self.text(index).split())) if self.text(index) else None
        except (ValueError, TypeError):
            raise self.refuse(index, "box") from None
        if box and not all(map(math.isfinite, box)):
            raise self.refuse(index, "box")
        return box

    def printed(self, index: int, decimals: int | None) -> Number:
        digits = undress(self.text(index))[0]
        number = parse_number(digits, "." if ("." in digits) == (decimals == 3) else ",")
        if number is None or (decimals is None and is_ambiguous(digits)):
            raise self.refuse(index, "printed")
        return number


def _gap(row: _Fields) -> Gap:
    message = Message("reference.gap", text=Phrase(row.text(4), row.text(5) or None))
    return Gap(message, row.count(1, "page"), row.count(2, "line"), row.box(3))


def _cell(row: _Fields, at: Mapping[str, int]) -> dict[str, object]:
    cell: dict[str, object] = {
        name: row.choice(at[name], name, allowed) for name, allowed in _CHOICES.items()
    }
    cell |= _which(row, at, cell["layout"])
    cell |= {name: row.count(at[name], name) for name in _COUNTS}
    cell |= {name: row.text(at[name]) or None for name in ("variant", "address")}
    cell["text"] = row.text(at["text"])
    if box := row.box(at["box"]):
        cell |= box._asdict()
    if cell["state"] in ("number", "cap"):
        cell["printed"], cell["decimals"] = row.printed(at["printed"], row.count(at["decimals"], "decimals"))
    elif row.text(at["printed"]):
        raise row.refuse(at["state"], "state")
    if cell["state"] == "number":
        cell["text"] = "" if cell["text"] else row.text(at["printed"])
    if cell["state"] == "unread":
        cell["reason"] = row.choice(at["reason"], "reason", texts("en")["unread"])
    return cell


def _which(row: _Fields, at: Mapping[str, int], layout: object) -> dict[str, object]:
    """The columns that say which value a cell is."""
    sizes = {name: row.size(at[name], name) for name in _SIZES if name in at}
    if "unit" not in at:  # version 1 knows only grids and strips, each quantity in one unit
        quantity = row.choice(at["quantity"], "quantity", UNITS)
        needed = {"thickness": True, "width": True, "length": (quantity, layout) == ("sigma_Rd", "grid")}
        if odd := [name for name, size in sizes.items() if (size is not None) != needed[name]]:
            raise row.refuse(at[odd[0]], odd[0])
        return {"quantity": quantity, "unit": UNITS[quantity], **sizes}
    named, conditions = row.text(at["quantity"]), row.conditions(at["conditions"])
    if not named.isidentifier():
        raise row.refuse(at["quantity"], "quantity")
    if not conditions and not any(sizes.values()):
        raise row.refuse(at["width"], "width")
    stated = row.text(at["concept"])
    return {
        "quantity": named,
        "conditions": conditions,
        "unit": row.text(at["unit"]) or None,
        "concept": row.choice(at["concept"], "concept", get_args(Concept)) if stated else None,
        **sizes,
    }
