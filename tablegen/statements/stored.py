"""Statements as a reference table keeps them: one JSON text each, with formulas and numbers and no prose.

The names of the statements' fields are part of that format, which docs/reading.md describes.
"""

import json
import math
import re
from dataclasses import fields, is_dataclass
from datetime import date
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

from tablegen.errors import ReadError
from tablegen.formula.tree import FUNCTIONS, Call, Comparison, Name, Number
from tablegen.read.document import Document
from tablegen.read.passages.passage import Passage
from tablegen.read.raw import Box
from tablegen.statements.model import Figure, Place, Statement
from tablegen.statements.reader import read_statements
from tablegen.statements.reading import reading

# Subscripts, functions, units, products of sizes and a date's month are no prose. Other words are left out.
_WORD = re.compile(
    r"(_\{[^{}]{1,20}\}|(?<![^\W\d])(?:sqrt|root|cases|min|max|all|zul|rad|[cm]m|kN|MPa|ETA|ab|[bt]π)(?![^\W\d])"
    r"|[A-Z]\w{2,8}(?=\.? (?:\d\d?, )?\d{4}\b))|[A-Za-zÀ-ÖÙ-öù-ÿ]{2,}"
)
_FAULTS = (ValueError, TypeError, LookupError, AttributeError, RecursionError, OverflowError)


def statements_of(document: Document) -> tuple[Statement, ...]:
    """Those that the document prints, or that a reference table has kept of it."""
    if document.format != "reference":
        return read_statements(document.passages)
    return tuple(_loaded(text, line, document) for line, text in document.stored_statements)


def dumped(statement: Statement) -> str:
    return json.dumps(_encoded(statement), ensure_ascii=False, separators=(",", ":"))


def _encoded(value: Any) -> Any:
    if isinstance(value, Place):
        passage, box = value.passage, value.box
        text = re.sub(r"…(?:[ ,:a-]*…)+", "…", _WORD.sub(lambda found: found[1] or "…", value.text))
        where = {"page": passage.page, "line": passage.line, "address": passage.address}
        place = {"text": text, **where, "clause": passage.clause, "box": box and [round(x, 2) for x in box]}
        return {name: part for name, part in place.items() if part}
    if names := _field_names(type(value)):
        parts = {name: getattr(value, name) for name in names}
        usual = getattr(value, "_field_defaults", None) or vars(type(value))
        given = {name: _encoded(part) for name, part in parts.items() if part != usual.get(name, ...)}
        return {type(value).__name__: given}
    if isinstance(value, tuple):
        return list(map(_encoded, value))
    return value.isoformat() if isinstance(value, date) else value


def _field_names(kind: Any) -> tuple[str, ...]:
    return tuple(field.name for field in fields(kind)) if is_dataclass(kind) else getattr(kind, "_fields", ())


def _loaded(text: str, line: int, document: Document) -> Statement:
    try:
        statement: Statement = _decoded(json.loads(text), Statement)
        reading(statement).text()
    except _FAULTS as fault:
        raise ReadError(
            "reference.field", file=document.path, line=line, text=text[:40], name="statement"
        ) from fault
    return statement


def _decoded(value: Any, kind: Any) -> Any:
    """The value as its field's type has it. Anything else raises one of `_FAULTS`."""
    origin, arguments = get_origin(kind), get_args(kind)
    if origin in (Union, UnionType):
        if value is None and NoneType in arguments:
            return None
        named = {each.__name__: each for each in (*arguments, *[Figure] * (Number in arguments))}
        return _decoded(value, named[next(iter(value))] if len(arguments) > 2 else arguments[0])
    if origin is tuple and isinstance(value, list):
        return tuple(_decoded(each, arguments[0]) for each in value)
    if origin is Literal:
        return arguments[arguments.index(value)]
    if kind is Place:
        return _place(**value)
    if kind is date:
        return date.fromisoformat(value)
    if _field_names(kind):
        hints = get_type_hints(kind)
        return _sound(
            kind(**{name: _decoded(part, hints[name]) for name, part in value[kind.__name__].items()})
        )
    if type(value) is kind is not float or (kind is float and math.isfinite(value)):
        return value
    raise TypeError(value)


def _sound(node: Any) -> Any:
    match node:
        case Name(name) if not name.isidentifier():
            raise ValueError(name)
        case Call(function, arguments) if (
            not FUNCTIONS[function][0] <= len(arguments) <= FUNCTIONS[function][1]
        ):
            raise ValueError(function)
        case Comparison(operands, relations) if len(operands) != len(relations) + 1:
            raise ValueError(relations)
    return node


def _place(text: Any = "", page: Any = 1, line: Any = None, box: Any = None, **words: Any) -> Place:
    text, corners = _decoded(text, str), box and Box(*_decoded(box, tuple[float, ...]))
    passage = Passage(
        text,
        _decoded(page, int),
        _decoded(line, int | None),
        _decoded(words.get("clause", ""), str),
        address=_decoded(words.get("address"), str | None),
        boxes=(corners,) * len(text) if corners else (),
    )
    return Place(passage, 0, len(text))
