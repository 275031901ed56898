"""A document's labelled values, as JSON, as rows of text, and as files."""

import json
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from tablegen.errors import InputError
from tablegen.export.extraction import raw_document
from tablegen.files import csv_line, write_atomic
from tablegen.numbers import Language, format_number
from tablegen.read.document import Document
from tablegen.read.labelled.model import Label, Value
from tablegen.wording import say

_PATH = " › "
_FIELDS = (
    "page",
    "table",
    "row",
    "column",
    "caption",
    "row_labels",
    "column_labels",
    "text",
    "value",
    "unit",
)


def labelled_document(document: Document, lang: Language = "en") -> dict[str, Any]:
    provenance = {name: entry for name, entry in raw_document(document, lang).items() if name != "tables"}
    return {**provenance, "values": [_entry(value) for value in printed_values(document)]}


def printed_values(document: Document) -> list[Value]:
    return [value for value in document.labelled if value.state != "blank"]


def _entry(value: Value) -> dict[str, Any]:
    number, box = value.number, value.box
    return {
        "page": value.page,
        "text": value.text,
        "value": number.value if number else None,
        "labels": _texts(value.labels),
        "row_labels": _texts((*value.block.titles, *value.row.labels)),
        "column_labels": _texts(value.column.labels),
        "caption": value.block.caption,
        "unit": value.unit,
        "state": value.state,
        **dict(zip(("table", "row", "column"), value.place, strict=True)),
        "box": [round(edge, 2) for edge in box] if box else None,
    }


def _texts(labels: Iterable[Label]) -> list[str]:
    return [label.text for label in labels]


def labelled_tables(document: Document, lang: Language) -> Iterator[tuple[str, list[list[str]]]]:
    """For each block, a heading and one line a value."""
    names = [say(f"labelled.{name}", lang) for name in ("text", "unit", "row_labels", "column_labels")]
    for block in document.blocks:
        rows = [
            [
                value.text + "?" * (value.state == "unread"),
                value.unit or "",
                _PATH.join(_texts((*block.titles, *value.row.labels))),
                _PATH.join(_texts(value.column.labels)),
            ]
            for value in block.values
            if value.state != "blank"
        ]
        if rows:
            heading = say("extract.table", lang, number=block.rows[0].table + 1, page=block.source.page)
            yield ": ".join(filter(None, (heading, block.caption))), [names, *rows]


def write_labelled(document: Document, path: Path, lang: Language = "en") -> Path:
    """Write the values as JSON (.json), or one a row for a spreadsheet (.csv)."""
    if path.suffix.lower() not in (".csv", ".json"):
        raise InputError("extract.bad_suffix", file=path, suffixes=[".csv", ".json"])
    found = labelled_document(document, lang)
    if path.suffix.lower() == ".json":
        return write_atomic(path, json.dumps(found, ensure_ascii=False), [document.path])
    rows = [_FIELDS, *([_field(entry[name], lang) for name in _FIELDS] for entry in found["values"])]
    lines = (csv_line(row, ";" if lang == "de" else ",") for row in rows)
    return write_atomic(path, "\ufeff" + "\r\n".join(lines) + "\r\n", [document.path])


def _field(entry: object, lang: Language) -> object:
    """A text begins with an apostrophe unless it is a word, so that it becomes no date and no formula."""
    if isinstance(entry, float):
        return format_number(entry, lang=lang)
    text = _PATH.join(entry) if isinstance(entry, list) else entry
    return f"'{text}" if isinstance(text, str) and text and not text[0].isalpha() else text
