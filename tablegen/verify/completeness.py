"""What the product tabulates and the document lacks: how much a pass covers."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import polars as pl

from tablegen.catalog.model import Product
from tablegen.cells import FORM, KEY, Inputs, inputs_of
from tablegen.findings.naming import RESISTANCES, extent, in_order, input_name, quantity_name
from tablegen.findings.report import Coverage, Finding
from tablegen.generate.tables import tabulated_cells
from tablegen.verify.compare import Cell, RulesByVariant
from tablegen.verify.describe import grouped
from tablegen.wording import Message, Wordable

_KIND = ("variant", "form", "quantity")
_USUAL_KINDS = {("grid", "sigma_Rd"), ("grid", "alpha"), ("strip", "F_Rd"), ("strip", "alpha")}


class Wanted(NamedTuple):
    """The cells that a complete document has, with `form`, `shown` (it has them) and `compared`."""

    cells: pl.DataFrame
    further: int  # the document's compared cells that are not among them

    @property
    def coverage(self) -> Coverage:
        return Coverage(int(self.cells["compared"].sum()), self.cells.height, self.further)


def wanted_cells(compared: pl.DataFrame, rules: RulesByVariant, one_variant: bool) -> Wanted:
    variants = set(compared["variant"].unique())
    cells = pl.concat(
        tabulated_cells(own) for each, own in rules.items() if not one_variant or each in variants
    )
    # A value without a formula was read, and still not compared.
    checked = (pl.col("status") == "withheld") | (pl.col("printed") - pl.col("expected")).is_not_null()
    found = compared.group_by(KEY).agg(compared=checked.any(), shown=pl.lit(True))
    if ((cells["quantity"] == "alpha") & cells["length"].is_not_null()).any():
        cells = _rotations_as_read(cells, found)
    joined = cells.lazy().unique(KEY, keep="first", maintain_order=True)
    joined = joined.join(found.lazy(), KEY, how="left", nulls_equal=True, maintain_order="left")
    joined = joined.with_columns(pl.col("compared", "shown").fill_null(False), form=FORM)
    # A table that the maker does not publish counts only where the document has it.
    joined = joined.filter(~pl.col("derived") | pl.col("shown").any().over("variant", "table"))
    cells = joined.collect(engine="in-memory")
    return Wanted(cells, int(found["compared"].sum()) - int(cells["compared"].sum()))


def _rotations_as_read(cells: pl.DataFrame, found: pl.DataFrame) -> pl.DataFrame:
    """A rotation does not depend on the length, so one that was read without it stands for every length."""
    others = [name for name in KEY if name != "length"]
    loose = found.filter(pl.col("length").is_null(), quantity="alpha").select(*others, loose=pl.lit(True))
    cells = cells.join(loose, others, how="left", nulls_equal=True, maintain_order="left")
    exact = cells.join(found, KEY, how="left", nulls_equal=True, maintain_order="left")["shown"].is_not_null()
    return cells.with_columns(length=pl.when(pl.col("loose").is_null() | exact).then("length")).drop("loose")


def shortfall(wanted: Wanted) -> Iterator[Finding]:
    """For `--complete`."""
    compared, count, _ = wanted.coverage
    if not count:
        yield Finding("incomplete", "error", (Message("finding.nothing_tabulated"),))
    elif compared < count:
        first = wanted.cells.filter(~pl.col("compared")).row(0, named=True)
        parts = [quantity_name(first["quantity"]), *extent([inputs_of(first)], first["axes"])]
        sentences = (
            Message("finding.incomplete", compared=compared, count=count),
            Message("finding.first_lacking", place=parts),
        )
        correction, subject = Message("finding.complete"), f"{compared} of {count}"
        yield Finding("incomplete", "error", sentences, correction=correction, subject=subject)


def missing_thicknesses(cells: Sequence[Cell], wanted: Wanted, rules: RulesByVariant) -> Iterator[Finding]:
    """Each kind of table needs the thicknesses that the product tabulates for it, or else all."""
    planned = wanted.cells.group_by(_KIND).agg(pl.col("thickness").unique())
    tabulated = {row[:-1]: row[-1] for row in planned.rows()}
    lacking: dict[tuple[str | None, tuple[float, ...]], list[Wordable]] = {}
    kinds = grouped(cells, lambda cell: (cell.variant, cell.form, cell.quantity))
    for (variant, form, quantity), group in kinds.items():
        present, own = {cell.thickness for cell in group}, rules[variant]
        expected = tabulated.get((variant, form, quantity), own.thicknesses)
        missing = tuple(each for each in own.thicknesses if each in expected and each not in present)
        if missing and any(present):
            lacking.setdefault((variant, missing), []).append(_kind(form, quantity, own.product))
    for (variant, missing), tables in lacking.items():
        unapproved = set(missing) <= set(rules[variant].product.unapproved_thicknesses)
        yield Finding(
            "missing-thickness",
            "note" if unapproved else "warning",
            (Message("finding.missing_thickness", thicknesses=missing, tables=tables),),
            place=Message("place.variant", variant=variant) if variant else None,
            correction=Message("finding.complete"),
            subject=" ".join([*filter(None, [variant]), *(f"t={thickness:g}" for thickness in missing)]),
        )


def missing_tables(cells: Sequence[Cell], wanted: Wanted, product: Product) -> Iterator[Finding]:
    """Kinds of table, and whole variants, that the product has and the document lacks."""
    present = {(cell.variant, cell.form, cell.quantity) for cell in cells}
    published = wanted.cells.filter(~pl.col("derived")).select(_KIND).unique(maintain_order=True)
    for (variant,), kinds in published.partition_by("variant", as_dict=True).items():
        if lacking := [kind[1:] for kind in kinds.rows() if kind not in present]:
            # Many a datasheet leaves out strips or rotations, and none its pads' resistance.
            minor = product.is_bearing and all(
                form == "strip" or quantity not in RESISTANCES for form, quantity in lacking
            )
            yield Finding(
                "missing-table",
                "note" if minor else "warning",
                (
                    Message(
                        "finding.missing_table", tables=[_kind(form, name, product) for form, name in lacking]
                    ),
                ),
                place=Message("place.variant", variant=variant) if variant else None,
                correction=Message("finding.complete"),
                subject=" ".join(filter(None, [variant, *map("-".join, lacking)])),
            )


def _kind(form: str, quantity: str, product: Product) -> Message:
    renamed = product.concept == "permissible" and quantity == "sigma_Rd"
    if (form, quantity) in _USUAL_KINDS and not renamed:
        return Message(f"finding.kind_{form}_{quantity}")
    return Message(f"finding.kind_{form}", name=quantity_name(quantity, product.concept))


def missing_sizes(cells: Sequence[Cell], wanted: Wanted, product: Product) -> Iterator[Finding]:
    """Sizes left out of a table that otherwise keeps to the product file's axes. Other axes are no fault."""
    if wanted.cells["shown"].all():
        return
    printed = grouped(cells, lambda cell: (cell.variant, cell.form, cell.quantity, cell.thickness))
    lacking: dict[str | None, list[Message]] = {}
    for table in wanted.cells.partition_by("variant", "table", "thickness"):
        # The quantity with the most cells speaks for its table.
        planned = max(table.partition_by("quantity"), key=len)
        first = planned.row(0, named=True)
        shown = printed.get((*(first[name] for name in _KIND), first["thickness"]))
        if shown and not planned["shown"].all() and (parts := _left_out(planned.to_dicts(), shown)):
            thickness = extent([{"thickness": first["thickness"]}] if first["thickness"] else [])
            name = [_kind(first["form"], first["quantity"], product), *thickness]
            lacking.setdefault(first["variant"], []).append(Message("finding.lacks", table=name, parts=parts))
    for variant, sentences in lacking.items():
        yield Finding(
            "missing-sizes",
            "note",
            (Message("finding.missing_sizes"), *sentences),
            place=Message("place.variant", variant=variant) if variant else None,
            correction=Message("finding.on_purpose"),
        )


def _left_out(planned: Sequence[dict[str, Any]], cells: Sequence[Cell]) -> list[Message]:
    """The rows and columns that are lacking, and the number of single values."""
    axes, shown = _axes([*map(inputs_of, planned)]), _axes([cell.inputs for cell in cells])
    if any(not values <= axes.get(name, set()) for name, values in shown.items()):
        return []
    absent = {name: values - shown.get(name, set()) for name, values in axes.items()}
    parts = [
        input_name(name, sorted(values, key=in_order), len(values), cells[0].axes)
        for name, values in absent.items()
        if values
    ]
    lacking = (inputs_of(cell) for cell in planned if not cell["shown"])
    holes = sum(all(value not in absent[name] for name, value in each.items()) for each in lacking)
    return [*parts, Message("finding.single_values", count=holes)] if holes else parts


def _axes(inputs: Sequence[Inputs]) -> dict[str, set[float | str]]:
    names = dict.fromkeys(name for each in inputs for name in each)
    return {name: {each[name] for each in inputs if name in each} for name in names}
