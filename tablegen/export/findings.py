"""The results of `verify` and `lint` as JSON. docs/commands.md lists the keys."""

from collections.abc import Sequence
from typing import Any

import polars as pl

from tablegen.cells import unpack_conditions
from tablegen.export.statements import statement_json
from tablegen.files import sha256
from tablegen.findings.checked import Checked
from tablegen.findings.report import SEVERITIES, STATUSES, Failure, Finding, Report
from tablegen.numbers import Language
from tablegen.version import __version__

_WHICH = (
    "quantity",
    "layout",
    "thickness",
    "width",
    "length",
    "variant",
    "axes",
    "unit",
    "diameter",
    "conditions",
)
_WHERE = ("page", "line", "address", "table", "row", "column", "origin")
_NAMING = {"verify": (*_WHICH, "page", "line"), "lint": ("page", "row", "column", "text", "table", "line")}
_VERDICT = {"verify": ("status", "expected", "exact", "approved", "outside"), "lint": ("status", "expected")}


def report_json(results: Sequence[Report | Failure], lang: Language = "en") -> dict[str, Any]:
    documents = [
        _failure(each, lang) if isinstance(each, Failure) else _report(each, lang) for each in results
    ]
    return {"schema": 1, "version": __version__, "documents": documents}


def cells_json(cells: pl.DataFrame, *further: str) -> list[dict[str, Any]]:
    """Cells as read, with `further` columns of a report."""
    box = pl.when(pl.col("x0").is_not_null()).then(
        pl.concat_list(pl.col("x0", "top", "x1", "bottom").round(2))
    )
    shown = ("printed", *further, "state", "concept", "text", "reason")
    rows = cells.select(*_WHICH, *shown, *_WHERE, box=box).to_dicts()
    for row in rows:
        row["conditions"] = unpack_conditions(row["conditions"]) or None
    return rows


def checked_json(checked: Checked, lang: Language = "en") -> dict[str, Any]:
    return {
        **statement_json(checked.reading, checked.place, lang),
        "status": checked.status,
        "on_record": checked.carried.text(lang) if checked.carried else None,
        "file": str(checked.file),
    }


def _failure(failure: Failure, lang: Language) -> dict[str, Any]:
    """Its finding keeps a script that only counts errors from taking it for a pass."""
    message = failure.error.text(lang)
    finding = {"rule": "not-checked", "severity": "error", "message": message, "cells": []}
    return {
        "file": str(failure.path),
        "product": None,
        "passed": False,
        "error": message,
        "cells": [],
        "findings": [finding],
    }


def _report(report: Report, lang: Language) -> dict[str, Any]:
    product, statuses, severities = report.product, report.statuses, report.open_findings
    cells = cells_json(report.cells, *_VERDICT[report.command])
    counted = STATUSES if report.command == "verify" else sorted(statuses)
    return {
        "file": str(report.path),
        "sha256": report.document.sha256,
        "product": product.id if product else None,
        "product_sha256": sha256(product.content) if product else None,
        "inferred": bool(product and product.inferred),
        "basis": report.basis.name if report.basis else None,
        "as_of": report.as_of.isoformat() if report.as_of else None,
        "passed": report.passed,
        "summary": {
            "cells": len(cells),
            **{status: statuses[status] for status in counted},
            **{f"{severity}s": severities[severity] for severity in SEVERITIES},
        },
        "coverage": report.coverage._asdict() if report.coverage else None,
        "share": report.share._asdict() if report.share else None,
        "cells": cells,
        "approval_file": str(report.approval.path) if report.approval else None,
        "statements": [checked_json(each, lang) for each in report.statements],
        "findings": [_finding(finding, cells, _NAMING[report.command], lang) for finding in report.findings],
    }


def _finding(
    finding: Finding, cells: list[dict[str, Any]], naming: Sequence[str], lang: Language
) -> dict[str, Any]:
    parts = {
        "place": finding.place,
        "clause": finding.clause,
        "correction": finding.correction,
        "caveat": finding.caveat,
    }
    return {
        "rule": finding.rule,
        "severity": finding.severity,
        "message": " ".join(sentence.text(lang) for sentence in finding.sentences),
        **{name: part.text(lang) if part else None for name, part in parts.items()},
        "percent": finding.percent,
        "page": finding.page,
        "line": finding.line,
        "address": finding.address,
        "box": [round(edge, 2) for edge in finding.box] if finding.box else None,
        "accepted": finding.accepted,
        "cells": [{name: cells[row][name] for name in naming} for row in finding.cells],
    }
