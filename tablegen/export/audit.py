"""An audit as JSON and as a page. docs/audit.md lists the keys."""

import json
import os
from collections import Counter
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Any

from tablegen.audit.places import bearing, in_variant, law_name
from tablegen.audit.ratios import subject
from tablegen.audit.result import Audit, Curves, Extreme
from tablegen.catalog.laws import LAWS
from tablegen.errors import InputError
from tablegen.export.chart import Mark, Series, line_chart
from tablegen.export.products import erratum_json
from tablegen.files import sha256, write_atomic
from tablegen.findings.report import SEVERITIES, Finding
from tablegen.numbers import Language, format_number
from tablegen.version import __version__
from tablegen.wording import Message, say


def write_audit(audit: Audit, out: str | os.PathLike[str], *, lang: Language = "en") -> tuple[Path, ...]:
    """A file ending in .html or .json, or both as `<id>-audit` in a folder."""
    target = Path(out)
    paths = [target]
    if not target.suffix or os.path.isdir(target):  # noqa: PTH112 (never raises)
        paths = [target / f"{audit.product.id}-audit{suffix}" for suffix in (".html", ".json")]
    elif target.suffix.lower() not in {".html", ".htm", ".json"}:
        raise InputError("audit.bad_out", file=target)
    for path in paths:
        as_json = path.suffix.lower() == ".json"
        content = json.dumps(audit_json(audit, lang), indent=1) if as_json else audit_html(audit, lang)
        write_atomic(path, content, [audit.product.path])
    return tuple(paths)


def finding_counts(audit: Audit) -> Message:
    severities = Counter(finding.severity for finding in audit.findings)
    counts = [Message(f"summary.{name}s", count=severities[name]) for name in SEVERITIES[:2]]
    return Message("audit.counts", counts=counts)


def audit_json(audit: Audit, lang: Language = "en") -> dict[str, Any]:
    product, search = audit.product, audit.search
    return {
        "schema": 1,
        "version": __version__,
        "product": product.id,
        "product_sha256": sha256(product.content),
        "inferred": product.inferred,
        "approval": product.approval.number if product.approval else None,
        "as_of": audit.as_of.isoformat(),
        "verdict": audit.verdict,
        "message": audit.summary.text(lang),
        "comparisons": [
            {**vars(each), "highest": _extreme(each.highest, lang), "lowest": _extreme(each.lowest, lang)}
            for each in audit.comparisons
        ],
        "jumps": [asdict(jump) for jump in audit.jumps],
        "interpolation": [
            {**asdict(each), "percent": each.percent, "curvature_percent": each.curvature_percent}
            for each in audit.interpolations
        ],
        "findings": [_finding(finding, lang) for finding in audit.findings],
        "errata": [erratum_json(each, lang) for each in product.errata],
        "search": {
            "sizes": search.sizes,
            "boundaries": search.boundaries,
            "message": " ".join(sentence.text(lang) for sentence in search.sentences),
        },
    }


def _extreme(extreme: Extreme, lang: Language) -> dict[str, Any]:
    size = {
        name: value for name, value in vars(extreme.size).items() if name not in {"hole_edge", "hole_spacing"}
    }
    return {
        "ratio": extreme.ratio,
        "datasheet": extreme.datasheet,
        "approval": extreme.approval,
        "S": extreme.shape_factor,
        **size,
        "place": extreme.place.text(lang),
    }


def _finding(finding: Finding, lang: Language) -> dict[str, Any]:
    parts = {"place": finding.place, "clause": finding.clause, "correction": finding.correction}
    return {
        "rule": finding.rule,
        "severity": finding.severity,
        "message": " ".join(sentence.text(lang) for sentence in finding.sentences),
        **{name: part.text(lang) if part else None for name, part in parts.items()},
        "percent": finding.percent,
    }


def audit_html(audit: Audit, lang: Language = "en") -> str:
    """One self-contained page."""
    from tablegen.export.markup import render_html  # jinja2 is not paid for by the terminal or JSON

    return render_html(
        "audit.html",
        lang,
        audit=audit,
        counts=finding_counts(audit),
        charts=[_chart(audit, curves, lang) for curves in audit.curves],
        sha256=sha256(audit.product.content),
        laws={name: audit.product.law_kind(name) for name in ("sigma_Rd", "alpha", "shear")},
        subject=partial(subject, product=audit.product),
        bearing=bearing,
    )


def _chart(audit: Audit, curves: Curves, lang: Language) -> dict[str, Any]:
    stress = law_name("sigma_Rd", audit.product)
    name = Message("audit.chart", name=stress, variable=curves.variable, thicknesses=curves.thicknesses)
    title = in_variant(name, curves.variant).text(lang)
    svg = line_chart(
        [Series(say(f"audit.{basis}", lang), runs) for basis, runs in curves.runs.items()],
        title=title,
        x_label=say(f"audit.axis_{curves.variable}", lang),
        y_label=f"{stress.text(lang)} [{LAWS['sigma_Rd'].unit}]",
        lang=lang,
        marks=_marks(audit, curves, lang),
    )
    return {"title": title, "svg": svg, "squares_only": curves.squares_only}


def _marks(audit: Audit, curves: Curves, lang: Language) -> list[Mark]:
    """The highest and the lowest ratio, where they lie on these curves."""
    end = max((x for runs in curves.runs.values() for run in runs for x, _ in run), default=0)
    marks = []
    for each in audit.comparisons:
        if (each.quantity, each.variant, each.holes) != ("sigma_Rd", curves.variant, False):
            continue
        for extreme in () if each.constant or curves.squares_only else (each.highest, each.lowest):
            x = extreme.size.elements if curves.variable == "n" else extreme.shape_factor
            if x is not None and x <= end and extreme.size.thickness in curves.thicknesses:
                marks.append(Mark(f"{format_number(100 * extreme.ratio, 1, lang)} %", (x, extreme.datasheet)))
    return marks
