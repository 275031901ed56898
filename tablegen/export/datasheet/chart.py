"""The resistance chart: σRd over the side of a square bearing, or over the number of spring elements."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

import polars as pl

from tablegen.catalog.rules import Rules
from tablegen.export.datasheet.blocks import evenly
from tablegen.export.datasheet.content import variant_rules
from tablegen.export.datasheet.figures import Figure, Label, Line, Point
from tablegen.generate.tables import Datasheet
from tablegen.generate.values import evaluate_cells
from tablegen.numbers import Language, format_number, settle
from tablegen.wording import Message, say

_WIDTH, _HEIGHT = 510, 168
_LEFT, _RIGHT, _TOP, _BOTTOM = 28, 496, 20, 140  # of the plot
_SAMPLES = 300  # about one a point
# Okabe and Ito's colours, with a dash each for a grey print.
_STYLES = (
    ("accent", ()),
    ("#d55e00", (6, 2)),
    ("#009e73", (1.5, 1.5)),
    ("#cc79a7", (6, 2, 1.5, 2)),
    ("#0072b2", (3, 2)),
    ("#e69f00", (10, 3)),
)

Values = tuple[float | None, ...]


class Curve(NamedTuple):
    name: str
    values: Values  # None where the size is not permitted


def charts(datasheet: Datasheet, lang: Language) -> list[Figure]:
    """As many as it takes to tell the curves apart. Without a law for σRd, they show the rotation."""
    product, variants = datasheet.product, variant_rules(datasheet)
    if product.counts_elements:
        kind, most = "elements", max(product.tables.elements_across) * max(product.tables.elements_along)
        xs = sorted({float(math.ceil(most * step / _SAMPLES)) for step in range(1, _SAMPLES + 1)})
    else:
        kind = "square" if "sigma_Rd" in variants[0].laws else "rotation"
        kind = "strip" if all(table.kind == "strip" for table in datasheet.tables) else kind
        # No further than the tables: beyond them a formula may have no meaning.
        sides = [side for table in datasheet.tables for side in (*table.widths, *table.lengths)]
        least, most = min(sides), max(sides)
        xs = sorted({settle(least + (most - least) * step / _SAMPLES) for step in range(_SAMPLES + 1)})
    curves = [curve for rules in variants for curve in _curves(rules, kind, xs, lang)]
    return [_chart(kind, xs, some, lang) for some in evenly(curves, len(_STYLES))]


def _curves(rules: Rules, kind: str, xs: list[float], lang: Language) -> Iterator[Curve]:
    """Thicknesses with the same values share a curve."""
    product = rules.product
    thicknesses = [t for t in rules.thicknesses if t in product.tables.thicknesses]
    cells = pl.DataFrame({"thickness": [t for t in thicknesses for _ in xs], "width": xs * len(thicknesses)})
    cells = cells.with_columns(
        quantity=pl.lit("alpha" if kind == "rotation" else "sigma_Rd"),
        layout=pl.lit("strip" if kind == "strip" else "grid"),
        axes=pl.lit("elements" if kind == "elements" else "mm"),
        length=pl.col("width") if kind == "square" else pl.lit(1 if kind == "elements" else None, pl.Float64),
    )
    results = evaluate_cells(rules, cells).filter(pl.col("limit").is_null() & (pl.col("exact") > 0))
    found = {(t, x): value for t, x, value in results.select("thickness", "width", "exact").rows()}
    alike: dict[Values, list[float]] = {}
    for thickness in thicknesses:
        alike.setdefault(tuple(found.get((thickness, x)) for x in xs), []).append(thickness)
    for values, group in alike.items():
        parts = [Message("datasheet.variant", id=rules.variant_id)] if rules.variant else []
        if len(alike) > 1 or not parts:
            key = "curve_unapproved" if set(group) & set(product.unapproved_thicknesses) else "curve"
            parts.insert(0, Message(f"datasheet.{key}", thicknesses=group))
        if any(map(all, pairwise(values))):
            yield Curve(", ".join(part.text(lang) for part in parts), values)


def _ticks(largest: float) -> list[float]:
    """Round values from zero to at least `largest`, in at most eight steps."""
    decade = 10.0 ** math.floor(math.log10(largest / 8))
    step = next(decade * factor for factor in (1, 2, 5, 10) if largest / (decade * factor) <= 8)
    return [settle(step * index) for index in range(math.ceil(settle(largest / step)) + 1)]


def _chart(kind: str, xs: list[float], curves: Sequence[Curve], lang: Language) -> Figure:
    x_ticks = _ticks(max(x for curve in curves for x, value in zip(xs, curve.values, strict=True) if value))
    # A little headroom keeps a cap off the frame.
    y_ticks = _ticks(1.02 * max(value for curve in curves for value in curve.values if value))

    def place(x: float, y: float) -> Point:
        return _LEFT + (_RIGHT - _LEFT) * x / x_ticks[-1], _BOTTOM - (_BOTTOM - _TOP) * y / y_ticks[-1]

    lines = [Line([place(0, y), place(x_ticks[-1], y)], "rule", 0.4) for y in y_ticks[1:]]
    lines.append(Line([(_LEFT, _TOP), (_LEFT, _BOTTOM), (_RIGHT, _BOTTOM)]))
    lines += [Line([place(x, 0), (place(x, 0)[0], _BOTTOM + 3)]) for x in x_ticks]
    decimals = len(format_number(y_ticks[1]).partition(".")[2])
    labels = [
        Label(0, 6, say(f"datasheet.head_{'alpha' if kind == 'rotation' else 'sigma_Rd'}", lang), "start"),
        *(Label(_LEFT - 5, place(0, y)[1], format_number(y, decimals, lang), "end") for y in y_ticks[1:]),
        *(Label(place(x, 0)[0], _BOTTOM + 10, format_number(x, lang=lang)) for x in x_ticks),
        Label((_LEFT + _RIGHT) / 2, _BOTTOM + 23, say(f"datasheet.axis_{kind}", lang)),
    ]
    key = []
    for curve, (colour, dash) in zip(curves, _STYLES, strict=False):
        points = (None if y is None else place(x, y) for x, y in zip(xs, curve.values, strict=True))
        runs = (list(filter(None, run)) for _, run in groupby(points, bool))
        lines += [Line(_corners(run), colour, 1.3, dash) for run in runs if len(run) > 1]
        key.append(Figure(curve.name, 24, 6, [Line([(0, 3), (24, 3)], colour, 1.3, dash)], []))
    return Figure(say(f"datasheet.chart_{kind}", lang), _WIDTH, _HEIGHT, lines, labels, key)


def _corners(points: list[Point]) -> list[Point]:
    """Without the points inside a level stretch, and no finer than the eye."""
    inner = zip(points, points[1:], points[2:], strict=False)
    kept = [point for before, point, after in inner if not before[1] == point[1] == after[1]]
    return [(round(x, 2), round(y, 2)) for x, y in (points[0], *kept, points[-1])]
