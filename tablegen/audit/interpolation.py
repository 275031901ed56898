"""Where linear interpolation of the printed tables gives more than the formula."""

from collections.abc import Callable, Iterator

import numpy as np
import polars as pl

from tablegen.audit.places import in_variant, law_name
from tablegen.audit.result import Interpolation
from tablegen.catalog.model import Product
from tablegen.catalog.planning import planned_tables
from tablegen.catalog.rules import rules_for
from tablegen.cells import unpack_conditions
from tablegen.findings.report import Finding
from tablegen.formula.array import Array
from tablegen.formula.tree import TOLERANCE
from tablegen.generate.tables import Table, generate
from tablegen.generate.values import evaluate_cells
from tablegen.wording import Fixed, Message

# The parts into which the distance between two printed sizes is cut. Even, so that the middle is among them.
PARTS_OF_A_ROW, PARTS_OF_A_GRID = 50, 10
_MOST_SIZES = 1_000_000  # in one table; a table that would need more is so fine that halves do


def interpolations(product: Product) -> Iterator[Interpolation]:
    """The worst size for each cause, table and thickness. Counts and lists of sizes are not interpolated."""
    tabulated = any(any(planned_tables(rules_for(product, None, each))) for each in product.variant_ids)
    for table in generate(product).tables if tabulated else ():
        if any(len({*run.inputs} - {"rotation"}) > 1 for run in table.plan.runs.values()):
            continue
        sized = table.cells.filter(axes="mm").with_columns(width=pl.coalesce("width", "diameter"))
        for cells in sized.drop_nulls("width").partition_by("quantity", "thickness", "conditions"):
            yield from _worst(table, cells.sort("width", "length"))


def _worst(table: Table, cells: pl.DataFrame) -> Iterator[Interpolation]:
    first = cells.row(0, named=True)
    rotation = unpack_conditions(first["conditions"]).get("rotation")
    which = {name: first[name] for name in ("quantity", "layout", "variant", "thickness", "unit")}
    which |= {"round": first["diameter"] is not None, "rotation": rotation}
    between = _between(cells)
    as_printed = between.rename({"width": "diameter"}) if which["round"] else between
    sizes = evaluate_cells(table.rules, as_printed, limits=False).with_columns(between["width"])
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
            yield Interpolation(**which, **row, cause="curvature" if curved else "rounding")


def _between(cells: pl.DataFrame) -> pl.DataFrame:
    """Sizes between printed cells, with what the printed and the unrounded values interpolate to."""
    grid = cells["length"].count() > 0
    parts = PARTS_OF_A_GRID if grid else PARTS_OF_A_ROW
    parts = parts if cells.height * parts ** (1 + grid) <= _MOST_SIZES else 2
    columns = {}
    for name, source in {
        "width": "width",
        "length": "length",
        "interpolated": "printed",
        "unrounded": "exact",
    }.items():
        values = cells[source].to_numpy().reshape(cells["width"].n_unique(), -1)
        columns[name] = _subdivided(_subdivided(values, parts).T, parts).T.ravel()
    sizes = pl.DataFrame(columns, nan_to_null=True).drop_nulls("interpolated")
    return sizes.join(
        cells.select("quantity", "layout", "axes", "thickness", "unit", "conditions").head(1),
        how="cross",
        maintain_order="left",
    )


def _subdivided(rows: Array, parts: int) -> Array:
    """With rows interpolated between each two. A dash is NaN, and spoils only what lies beside it."""
    row, part = np.divmod(np.arange((len(rows) - 1) * parts + 1), parts)
    below, above = rows[row], rows[row + (part > 0)]
    result: Array = below + (above - below) * (part / parts)[:, None]
    return result


def interpolation_findings(found: tuple[Interpolation, ...], product: Product) -> Iterator[Finding]:
    """Curvature is a warning for each quantity, with a line a thickness. Rounding is one note."""
    worst_first = sorted(found, key=lambda case: -round(case.percent, 9))
    for quantity in ("sigma_Rd", "alpha", "F_Rd", "u"):
        if cases := [each for each in worst_first if (each.quantity, each.cause) == (quantity, "curvature")]:
            opening = Message("audit.interpolation_curvature", percent=cases[0].percent)
            lines = _lines(
                sorted(cases, key=lambda case: case.thickness), lambda case: case.thickness, product
            )
            yield Finding(
                "unsafe-interpolation",
                "warning",
                (opening, *lines),
                law_name(quantity, product),
                correction=Message("audit.interpolation_correction"),
                percent=cases[0].percent,
            )
    if cases := [each for each in worst_first if each.cause == "rounding"]:
        opening = Message("audit.interpolation_rounding", percent=cases[0].percent)
        lines = _lines(cases, lambda case: case.quantity, product)
        yield Finding("interpolation-rounding", "note", (opening, *lines), percent=cases[0].percent)


def _lines(
    cases: list[Interpolation], kind: Callable[[Interpolation], object], product: Product
) -> Iterator[Message]:
    """The first case of each kind."""
    firsts: dict[object, Interpolation] = {}
    for case in cases:
        firsts.setdefault(kind(case), case)
    for case in firsts.values():
        key = "case_round" if case.round else "case_row" if case.length is None else "case_grid"
        size = Message(f"audit.{key}", **vars(case))
        if case.rotation is not None:
            size = Message("audit.with_rotation", bearing=size, rotation=case.rotation)
        decimals = 5 if case.unit == "rad" else 2
        values = {name: Fixed(getattr(case, name), decimals) for name in ("interpolated", "formula")}
        yield Message(
            f"audit.case_{case.cause}",
            size=in_variant(size, case.variant),
            name=law_name(case.quantity, product),
            unit=case.unit,
            percent=case.percent,
            curvature=case.curvature_percent,
            **values,
        )
