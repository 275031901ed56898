"""Where linear interpolation of the printed tables gives more than the formula."""

from collections.abc import Callable, Iterator

import numpy as np
import polars as pl

from tablegen.audit.places import in_variant
from tablegen.audit.result import Interpolation
from tablegen.catalog.model import Product
from tablegen.cells import UNITS
from tablegen.findings.report import Finding
from tablegen.formula.array import Array
from tablegen.formula.tree import TOLERANCE
from tablegen.generate.tables import Table, generate
from tablegen.generate.values import evaluate_cells
from tablegen.wording import Message

# The parts into which the distance between two printed sizes is cut. Even, so that the middle is among them.
PARTS_OF_A_ROW, PARTS_OF_A_GRID = 50, 10
_MOST_SIZES = 1_000_000  # in one table; a table that would need more is so fine that halves do


def interpolations(product: Product) -> Iterator[Interpolation]:
    """The worst size for each cause, table and thickness. Counts of elements are not interpolated."""
    for table in generate(product).tables:
        for _, cells in table.cells.filter(axes="mm").group_by("quantity", "thickness", maintain_order=True):
            yield from _worst(table, cells)


def _worst(table: Table, cells: pl.DataFrame) -> Iterator[Interpolation]:
    quantity, layout, thickness = cells.select("quantity", "layout", "thickness").row(0)
    sizes = evaluate_cells(table.rules, _between(table, cells), limits=False)
    above = sizes.filter(pl.col("exact") > 0).with_columns(
        excess=(pl.col("interpolated") / pl.col("exact") - 1).round(12),
        curved=pl.col("unrounded") / pl.col("exact") - 1 > TOLERANCE,
    )
    for curved in (True, False):
        worst = above.filter(pl.col("excess") > TOLERANCE, curved=curved).sort(
            "excess", descending=True, maintain_order=True
        )
        for row in (
            worst.select("width", "length", "interpolated", "unrounded", formula="exact").head(1).to_dicts()
        ):
            variant = table.rules.variant_id
            yield Interpolation(
                quantity, layout, variant, thickness, **row, cause="curvature" if curved else "rounding"
            )


def _between(table: Table, cells: pl.DataFrame) -> pl.DataFrame:
    """Sizes between printed cells, with what the printed and the unrounded values interpolate to."""
    grid = cells["quantity"][0] == "sigma_Rd"
    parts = PARTS_OF_A_GRID if grid else PARTS_OF_A_ROW
    parts = parts if cells.height * parts ** (1 + grid) <= _MOST_SIZES else 2
    columns = {}
    for name, source in {
        "width": "width",
        "length": "length",
        "interpolated": "printed",
        "unrounded": "exact",
    }.items():
        values = cells[source].to_numpy().reshape(len(table.widths), -1)
        columns[name] = _subdivided(_subdivided(values, parts).T, parts).T.ravel()
    sizes = pl.DataFrame(columns, nan_to_null=True).drop_nulls("interpolated")
    return sizes.join(
        cells.select("quantity", "layout", "axes", "thickness").head(1), how="cross", maintain_order="left"
    )


def _subdivided(rows: Array, parts: int) -> Array:
    """With rows interpolated between each two. A dash is NaN, and spoils only what lies beside it."""
    row, part = np.divmod(np.arange((len(rows) - 1) * parts + 1), parts)
    below, above = rows[row], rows[row + (part > 0)]
    result: Array = below + (above - below) * (part / parts)[:, None]
    return result


def interpolation_findings(found: tuple[Interpolation, ...]) -> Iterator[Finding]:
    """Curvature is a warning for each quantity, with a line a thickness. Rounding is one note."""
    worst_first = sorted(found, key=lambda case: -round(case.percent, 9))
    for quantity in UNITS:
        if cases := [each for each in worst_first if (each.quantity, each.cause) == (quantity, "curvature")]:
            opening = Message("audit.interpolation_curvature", percent=cases[0].percent)
            lines = _lines(sorted(cases, key=lambda case: case.thickness), lambda case: case.thickness)
            yield Finding(
                "unsafe-interpolation",
                "warning",
                (opening, *lines),
                Message(f"common.{quantity}"),
                correction=Message("audit.interpolation_correction"),
                percent=cases[0].percent,
            )
    if cases := [each for each in worst_first if each.cause == "rounding"]:
        opening = Message("audit.interpolation_rounding", percent=cases[0].percent)
        lines = _lines(cases, lambda case: case.quantity)
        yield Finding("interpolation-rounding", "note", (opening, *lines), percent=cases[0].percent)


def _lines(cases: list[Interpolation], kind: Callable[[Interpolation], object]) -> Iterator[Message]:
    """The first case of each kind."""
    firsts: dict[object, Interpolation] = {}
    for case in cases:
        firsts.setdefault(kind(case), case)
    for case in firsts.values():
        size = Message("audit.case_row" if case.length is None else "audit.case_grid", **vars(case))
        yield Message(
            f"audit.case_{case.cause}",
            size=in_variant(size, case.variant),
            name=Message(f"common.{case.quantity}"),
            unit=UNITS[case.quantity],
            percent=case.percent,
            curvature=case.curvature_percent,
            **vars(case),
        )
