"""The charts: σRd over a side or the number of spring elements, and the curves of the product file."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple, get_args

import polars as pl

from tablegen.catalog.model import CurveName, Product
from tablegen.catalog.rules import Rules
from tablegen.cells import pack_conditions
from tablegen.export.datasheet.blocks import evenly
from tablegen.export.datasheet.figures import Figure, Label, Line, Point
from tablegen.export.datasheet.formulas import variant_rules
from tablegen.generate.tables import Datasheet
from tablegen.generate.values import evaluate_cells
from tablegen.numbers import Language, format_number, settle
from tablegen.wording import Message, say

_WIDTH, _HEIGHT = 510, 148
_LEFT, _RIGHT, _TOP, _BOTTOM = 28, 496, 20, 120  # of the plot
_SIDES = "width", "length", "diameter"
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
    points: Sequence[Point | None]  # None where the size is not permitted


class _Titles(NamedTuple):
    chart: str
    x: str
    y: str


def charts(datasheet: Datasheet, lang: Language) -> list[Figure]:
    """As many as it takes to tell the curves apart. Without a law for σRd, they show the rotation."""
    product, variants = datasheet.product, variant_rules(datasheet)
    shapes = {table.plan.shape for table in datasheet.tables}
    # No further than the tables: beyond them a formula may have no meaning.
    sides = [side for table in datasheet.tables for name in _SIDES for side in table.plan.axis(name)]
    if product.tables.elements_across:
        kind, most = "elements", max(product.tables.elements_across) * max(product.tables.elements_along)
        xs = sorted({float(math.ceil(most * step / _SAMPLES)) for step in range(1, _SAMPLES + 1)})
    elif sides:
        kind = "square" if "sigma_Rd" in variants[0].laws else "rotation"
        kind = kind if "rectangle" in shapes else "strip" if "strip" in shapes else "round"
        least, most = min(sides), max(sides)
        xs = sorted({settle(least + (most - least) * step / _SAMPLES) for step in range(_SAMPLES + 1)})
    else:
        return []
    curves = [curve for rules in variants for curve in _curves(rules, kind, xs, lang)]
    quantity = "alpha" if kind == "rotation" else f"sigma_Rd_{product.concept}"
    subject = Message(f"datasheet.chart_{product.concept}")
    titles = _Titles(
        say(f"datasheet.chart_{kind}", lang, subject=subject)
        + (say("datasheet.chart_unrotated", lang) if product.depends_on_rotation else ""),
        say(f"datasheet.axis_{kind}", lang),
        f"{say(f'datasheet_table.{quantity}', lang)} [{'‰' if kind == 'rotation' else 'N/mm²'}]",
    )
    # A chart of one level line says nothing that its formula does not.
    level = len({y for curve in curves for _, y in filter(None, curve.points)}) < 2
    return [] if level else [_chart(titles, some, lang) for some in evenly(curves, len(_STYLES))]


def stated_curves(product: Product, lang: Language) -> list[Figure]:
    """The deflection and the shear stiffness, as far as the product file has their points."""
    figures = []
    for name in get_args(CurveName):
        curves = []
        for each in (curve for curve in product.curves if curve.name == name):
            scope = [
                *filter(None, [each.variant and Message("datasheet.variant", id=each.variant), each.when])
            ]
            label = (
                say("datasheet.cited", lang, text=scope, source=each.source)
                if scope
                else each.source.text(lang)
            )
            curves += [Curve(label, each.points)] * any(y for _, y in each.points)
        titles = _Titles(
            *(
                say(key, lang)
                for key in (f"products.{name}", "datasheet.axis_stress", f"datasheet.axis_{name}")
            )
        )
        figures += [_chart(titles, some, lang) for some in evenly(curves, len(_STYLES))]
    return figures


def _curves(rules: Rules, kind: str, xs: list[float], lang: Language) -> Iterator[Curve]:
    """Thicknesses with the same values share a curve."""
    product = rules.product
    thicknesses = [t for t in rules.thicknesses if t in product.tables.thicknesses]
    cells = pl.DataFrame({"thickness": [t for t in thicknesses for _ in xs], "x": xs * len(thicknesses)})
    cells = cells.with_columns(
        pl.col("x").alias("diameter" if kind == "round" else "width"),
        quantity=pl.lit("alpha" if kind == "rotation" else "sigma_Rd"),
        layout=pl.lit("strip" if kind == "strip" else "grid"),
        axes=pl.lit("elements" if kind == "elements" else "mm"),
        length=pl.col("x") if kind == "square" else pl.lit(1 if kind == "elements" else None, pl.Float64),
        conditions=pl.lit(pack_conditions({"rotation": 0})),
    )
    results = evaluate_cells(rules, cells).filter(pl.col("limit").is_null() & (pl.col("exact") > 0))
    found = {(t, x): value for t, x, value in results.select("thickness", "x", "exact").rows()}
    alike: dict[Values, list[float]] = {}
    for thickness in thicknesses:
        alike.setdefault(tuple(found.get((thickness, x)) for x in xs), []).append(thickness)
    for values, group in alike.items():
        parts = [Message("datasheet.variant", id=rules.variant_id)] if rules.variant else []
        if len(alike) > 1 or not parts:
            key = "curve_unapproved" if set(group) & set(product.unapproved_thicknesses) else "curve"
            parts.insert(0, Message(f"datasheet.{key}", thicknesses=group))
        if any(map(all, pairwise(values))):
            points = [None if y is None else (x, y) for x, y in zip(xs, values, strict=True)]
            yield Curve(", ".join(part.text(lang) for part in parts), points)


def _ticks(largest: float) -> list[float]:
    """Round values from zero to at least `largest`, in at most eight steps."""
    decade = 10.0 ** math.floor(math.log10(largest / 8))
    step = next(decade * factor for factor in (1, 2, 5, 10) if largest / (decade * factor) <= 8)
    return [settle(step * index) for index in range(math.ceil(settle(largest / step)) + 1)]


def _chart(titles: _Titles, curves: Sequence[Curve], lang: Language) -> Figure:
    xs, ys = zip(*(point for curve in curves for point in curve.points if point), strict=True)
    x_ticks = _ticks(max(xs))
    # A little headroom keeps a cap off the frame.
    y_ticks = _ticks(1.02 * max(ys))

    def place(x: float, y: float) -> Point:
        return _LEFT + (_RIGHT - _LEFT) * x / x_ticks[-1], _BOTTOM - (_BOTTOM - _TOP) * y / y_ticks[-1]

    lines = [Line([place(0, y), place(x_ticks[-1], y)], "rule", 0.4) for y in y_ticks[1:]]
    lines.append(Line([(_LEFT, _TOP), (_LEFT, _BOTTOM), (_RIGHT, _BOTTOM)]))
    lines += [Line([place(x, 0), (place(x, 0)[0], _BOTTOM + 3)]) for x in x_ticks]
    decimals = len(format_number(y_ticks[1]).partition(".")[2])
    labels = [
        Label(0, 6, titles.y, "start"),
        *(Label(_LEFT - 5, place(0, y)[1], format_number(y, decimals, lang), "end") for y in y_ticks[1:]),
        *(Label(place(x, 0)[0], _BOTTOM + 10, format_number(x, lang=lang)) for x in x_ticks),
        Label((_LEFT + _RIGHT) / 2, _BOTTOM + 23, titles.x),
    ]
    key = []
    for curve, (colour, dash) in zip(curves, _STYLES, strict=False):
        points = (point and place(*point) for point in curve.points)
        runs = (list(filter(None, run)) for _, run in groupby(points, bool))
        lines += [Line(_corners(run), colour, 1.3, dash) for run in runs if len(run) > 1]
        key.append(Figure(curve.name, 24, 6, [Line([(0, 3), (24, 3)], colour, 1.3, dash)], []))
    return Figure(titles.chart, _WIDTH, _HEIGHT, lines, labels, key)


def _corners(points: list[Point]) -> list[Point]:
    """Without the points inside a level stretch, and no finer than the eye."""
    inner = zip(points, points[1:], points[2:], strict=False)
    kept = [point for before, point, after in inner if not before[1] == point[1] == after[1]]
    return [(round(x, 2), round(y, 2)) for x, y in (points[0], *kept, points[-1])]
