"""What a fit found, in sentences and as JSON. docs/fit.md lists the keys."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import polars as pl

from tablegen.catalog.laws import LAWS, PRINTED
from tablegen.export.findings import cells_json
from tablegen.findings.naming import cell_name, extent, quantity_name
from tablegen.fit.result import Fit, Law, Part
from tablegen.numbers import Language
from tablegen.version import __version__
from tablegen.wording import Fixed, Message


def about_part(part: Part) -> Iterator[Message]:
    """The law and what it explains, then any doubt about it."""
    names = [quantity_name(part.quantity, part.concept), *[Message("fit.round")] * part.round]
    names += [Message("place.variant", variant=part.variant)] * (part.variant is not None)
    names += extent([] if part.rotation is None else [{"rotation": part.rotation}])
    subject = Message("fit.subject", quantity=names, thicknesses=part.thicknesses)
    if (law := part.law) is None:
        yield Message("fit.part_none", subject=subject, count=part.cells)
        if part.rejected:
            yield Message("fit.part_rejected", law=_law(part.rejected), explained=part.explained)
        return
    counts = {"explained": part.explained, "cells": part.cells}
    yield Message(
        "fit.part", subject=subject, law=_law(law), unit=LAWS[PRINTED[part.quantity]].unit, **counts
    )
    if law.plateau_above is not None:
        value = law.value_at(law.plateau_above)
        yield Message("fit.plateau", value=value, variable=law.variable, above=law.plateau_above)


def _law(law: Law) -> Message:
    key = (
        "law"
        if law.cap is None or not law.formula.names
        else "law_capped"
        if law.plateau_above is None
        else "law_plateau"
    )
    return Message(
        f"fit.{key}", formula=law.formula, cap=law.cap, variable=law.variable, above=law.plateau_above
    )


def about_cell(cell: Mapping[str, Any]) -> Message:
    """One of `Fit.unexplained`."""
    place = cell_name(cell)
    positions = {"address": "at_address", "line": "on_line", "page": "on_page"}
    if key := next((key for name, key in positions.items() if cell[name] is not None), None):
        place = Message(f"fit.{key}", place=place, **cell)
    if cell["printed"] is None:
        return Message("fit.cell_dash", place=place)
    key = "cell_blank" if cell["state"] == "cap" else "cell_truncated" if cell["truncated"] else "cell"
    printed, expected = (Fixed(cell[name], cell["precision"]) for name in ("printed", "expected"))
    return Message(f"fit.{key}", place=place, printed=printed, expected=expected)


def about_reading(fit: Fit) -> Iterator[Message]:
    """What the laws were not tested on."""
    if unread := fit.cells.filter(status="unread").height:
        yield Message("fit.unread", count=unread)
    yield from (Message("fit.gap", cause=gap.message) for gap in fit.document.gaps)


def summary(fit: Fit) -> Message:
    without = fit.cells.filter(status="no-law").height
    return Message(f"fit.{fit.verdict}", explained=fit.explained, printed=fit.printed, without=without)


def fit_json(fit: Fit, lang: Language = "en", draft: Path | None = None) -> dict[str, Any]:
    """`draft` is the file that was written, if any."""
    further = ("expected", "truncated")
    missed = fit.unexplained.filter(pl.col("printed").is_not_null())
    return {
        "schema": 1,
        "version": __version__,
        "file": str(fit.document.path),
        "sha256": fit.document.sha256,
        "inferred": True,
        "verdict": fit.verdict,
        "message": summary(fit).text(lang),
        "draft": str(draft) if draft else None,
        "rounding": None if fit.verdict == "none" else fit.rounding,
        "printed": fit.printed,
        "explained": fit.explained,
        "laws": [_part(part, lang) for part in fit.parts],
        "unexplained": cells_json(missed, *further),
        "unexplained_dashes": cells_json(fit.unexplained.filter(state="withheld")),
        "unread": fit.cells.filter(status="unread").height,
        "gaps": [gap.message.text(lang) for gap in fit.document.gaps],
    }


def _part(part: Part, lang: Language) -> dict[str, Any]:
    law = part.law
    return {
        "quantity": part.quantity,
        "variant": part.variant,
        "round": part.round,
        "rotation": part.rotation,
        "thicknesses": list(part.thicknesses),
        "formula": law.formula.written if law else None,
        "cap": law.cap if law else None,
        "plateau_above": law.plateau_above if law else None,
        "cells": part.cells,
        "explained": part.explained if law else 0,
        "message": " ".join(sentence.text(lang) for sentence in about_part(part)),
    }
