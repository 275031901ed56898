"""What a document states outside its tables, as JSON and as rows of text."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from tablegen.numbers import Language
from tablegen.wording import say

if TYPE_CHECKING:
    from tablegen.statements.model import Place, Statement
    from tablegen.statements.reading import Reading


def statement_json(understood: "Reading", place: "Place | None", lang: Language) -> dict[str, Any]:
    passage, box = place and place.passage, place and place.box
    return {
        "kind": understood.kind,
        "label": understood.label.text(lang),
        "reading": understood.text(lang),
        "text": place and place.text,
        **{name: getattr(passage, name, None) or None for name in ("page", "line", "address", "clause")},
        "box": [round(edge, 2) for edge in box] if box else None,
    }


def statement_rows(statements: Sequence["Statement"], lang: Language) -> list[list[str]]:
    """With a row of headings. What was not understood is quoted."""
    from tablegen.statements.reading import position, quoted, reading

    rows = [[say(f"understood.{name}", lang) for name in ("place", "statement", "reading")]]
    for statement in statements:
        understood, place = reading(statement), statement.place
        text = understood.text(lang) or say("understood.quoted", lang, text=quoted(place))
        rows.append([position(place).text(lang), understood.label.text(lang), text])
    return rows
