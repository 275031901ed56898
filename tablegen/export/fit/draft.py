"""A fit as a commented product file that is marked as inferred."""

import json
import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import get_args

import polars as pl

from tablegen.catalog.laws import PRINTED
from tablegen.catalog.loader import FORMAT
from tablegen.catalog.model import Shape
from tablegen.catalog.writing import comments, identifier, quoted, write_drafted
from tablegen.cells import SHAPE
from tablegen.errors import ReadError
from tablegen.export.fit.account import about_cell, about_part, about_reading, summary
from tablegen.export.fit.tables import axis, is_usual_grid, is_usual_strip, table_lines
from tablegen.fit.forms import written
from tablegen.fit.layouts import printed_layouts
from tablegen.fit.result import Fit, Law, Part
from tablegen.numbers import LANGUAGES, Language
from tablegen.version import __version__
from tablegen.wording import Message

_LISTED_CELLS = 200  # in the opening comment; the terminal and JSON name them all


def write_draft(fit: Fit, out: str | os.PathLike[str], *, lang: Language = "en") -> Path:
    """Write the draft. Of existing files, only an earlier draft is replaced."""
    return write_drafted(draft_toml(fit, lang), out, [fit.document.path])


def draft_toml(fit: Fit, lang: Language = "en") -> str:
    """The product file's text, with comments in `lang`. There is none where no law fits."""
    if fit.verdict == "none":
        raise ReadError("fit.no_law", file=fit.document.path)
    draft = _Draft(fit, lang)
    blocks = (
        draft.opening(),
        draft.identity(),
        *draft.variants(),
        *draft.laws(),
        *draft.limits(),
        *draft.tables(),
    )
    return "\n\n".join("\n".join(block) for block in blocks) + "\n"


class _Draft:
    """Each method gives a block of lines, or several."""

    def __init__(self, fit: Fit, lang: Language) -> None:
        self.fit, self.file = fit, fit.document.path.name
        self.lang: Language = lang
        named = fit.cells["variant"].drop_nulls().unique(maintain_order=True).to_list()
        # A product file needs σRd in every variant or in none.
        stressed = {part.variant for part in fit.parts if part.law and part.quantity == "sigma_Rd"}
        self.dropped = [each for each in named if stressed and not stressed & {each, None}]
        self.kept = [each for each in named if each not in self.dropped]
        self.cells = fit.cells.filter(~pl.col("variant").is_in(self.dropped).fill_null(False))
        self.cells = self.cells.with_columns(shape=SHAPE)
        self.stresses = bool(stressed)

    def comment(self, *messages: Message) -> Iterator[str]:
        return comments(messages, self.lang)

    def source(self, key: str) -> Iterator[str]:
        message = Message(key, file=self.file)
        yield from (f"source.{lang} = {quoted(message.text(lang))}" for lang in LANGUAGES)

    def opening(self) -> Iterator[str]:
        fit = self.fit
        head = Message("fit.draft_head", version=__version__, file=self.file, sha256=fit.document.sha256)
        yield from self.comment(head, Message("fit.caution"), Message("fit.draft_variables"))
        yield "#"
        yield from self.comment(summary(fit), *about_reading(fit))
        yield from self.comment(*(line for part in fit.parts if not part.law for line in about_part(part)))
        yield from self.comment(
            *(Message("fit.draft_variant_dropped", variant=each) for each in self.dropped)
        )
        if count := fit.unexplained.height:
            listed = map(about_cell, fit.unexplained.head(_LISTED_CELLS).to_dicts())
            yield from self.comment(Message("fit.unexplained", count=count), *listed)
            yield from ["# …"] * (count > _LISTED_CELLS)

    def identity(self) -> Iterator[str]:
        stem = self.fit.document.path.stem
        shapes = [shape for shape in get_args(Shape) if shape in self.cells["shape"]]
        yield f"format = {FORMAT}"
        yield f"id = {quoted(identifier(stem))}"
        yield f"name = {quoted(stem.strip() or self.file)}"
        yield from self.comment(Message("fit.draft_check"))
        yield "inferred = true"
        yield f"thicknesses = {_axis(self.cells['thickness'])}"
        yield f"shapes = {json.dumps(shapes)}"
        yield from ['concept = "permissible"'] * (self.fit.concept == "permissible")

    def variants(self) -> Iterator[Iterable[str]]:
        for variant in self.kept:
            thicknesses = _axis(self.cells.filter(variant=variant)["thickness"])
            yield (
                "[[variants]]",
                f"id = {quoted(variant)}",
                f"name = {quoted(variant)}",
                f"thicknesses = {thicknesses}",
            )

    def laws(self) -> Iterator[Iterable[str]]:
        # The first branch that holds is used, so those of one variant go before those of all.
        for part in sorted(
            self.fit.parts, key=lambda part: (part.quantity != "sigma_Rd", part.variant is None)
        ):
            if part.law and part.variant not in self.dropped:
                for number, branch in enumerate(self.branches(part, part.law)):
                    comment = () if number else self.comment(*about_part(part))
                    head = (
                        f"[[datasheet.{PRINTED[part.quantity]}]]",
                        *_variant(part.variant),
                        *self.shapes(part),
                    )
                    yield *comment, *head, *branch, *self.source("fit.source")
        if self.fit.round_area:
            formula = f"formula = {quoted(self.fit.round_area)}"
            yield "[datasheet.area_round]", formula, *self.source("fit.source_area")

    def shapes(self, part: Part) -> list[str]:
        """Round pads have laws of their own."""
        every = self.cells["shape"].unique(maintain_order=True).to_list()
        own = [shape for shape in every if (shape == "round") == part.round]
        return [f"shapes = {json.dumps(own)}"] * (own != every)

    def branches(self, part: Part, law: Law) -> Iterator[list[str]]:
        own = self.cells if part.variant is None else self.cells.filter(variant=part.variant)
        where = (
            []
            if set(part.thicknesses) == set(own["thickness"])
            else [" or ".join(f"t = {written(t)}" for t in part.thicknesses)]
        )
        where += [] if part.rotation is None else [f"alpha = {written(part.rotation)}"]
        formula, cap = (
            f"formula = {quoted(law.formula.written)}",
            [] if law.cap is None else [f"cap = {written(law.cap)}"],
        )
        if law.plateau_above is not None:
            yield [*_when(*where, f"{law.variable} <= {written(law.plateau_above)}"), formula]
            yield [*_when(*where, f"{law.variable} > {written(law.plateau_above)}"), *cap]
        else:
            # Only by naming n does a constant say that it is tabulated over spring elements.
            counted = ["n >= 1"] * (law.variable == "n" and not law.formula.names)
            yield [*_when(*where, *counted), formula, *cap]

    def limits(self) -> Iterator[Iterable[str]]:
        comment = list(self.comment(Message("fit.draft_limits")))
        for bound in self.fit.bounds:
            if bound.variant not in self.dropped:
                lines = (
                    f"condition = {quoted(bound.condition)}",
                    f'shapes = ["{bound.shape}"]',
                    *_variant(bound.variant),
                )
                yield *comment, "[[datasheet.limits]]", *lines, *self.source(f"fit.source_{bound.origin}")
                comment = []

    def tables(self) -> Iterator[Iterable[str]]:
        fit, counted = self.fit, self.cells.filter(axes="elements")
        lawful = {(part.quantity, part.round) for part in fit.parts if part.law}
        law, is_round = pl.col("quantity").replace("F_Rd", "sigma_Rd"), pl.col("shape") == "round"
        tabulated = pl.any_horizontal((law == name) & (is_round == disc) for name, disc in lawful)
        layouts = printed_layouts(self.cells.filter(tabulated, axes="mm"))
        decimals = ", ".join(f"{quantity} = {places}" for quantity, places in fit.decimals.items())
        settings = f'rounding = "{fit.rounding}"', f"decimals = {{ {decimals} }}"
        yield *self.comment(Message("fit.draft_tables")), "[tables]", *settings
        if self.stresses and fit.elements:
            across, along = (_axis(counted[name]) for name in ("width", "length"))
            yield "[tables.elements]", f"across = {across}", f"along = {along}"
        rotations, taken, others = ("alpha", False) in lawful, set[float | str](), []
        thicknesses = self.cells["thickness"].drop_nulls().unique().sort()
        for layout in layouts:
            axes = layout.axes
            if is_usual_grid(layout, rotations) and taken.isdisjoint(axes["thickness"]):
                taken.update(axes["thickness"])
                names = {"thicknesses": "thickness", "widths": "width", "lengths": "length"}
                yield "[[tables.grid]]", *(f"{key} = {axis(axes[name])}" for key, name in names.items())
            elif layout.shape == "strip" and (fit.elements or is_usual_strip(layout, rotations, thicknesses)):
                if "strip" not in taken:
                    yield self.strips()
                taken.add("strip")
            else:
                others.append(table_lines(layout))
        yield from others

    def strips(self) -> Iterator[str]:
        yield from ("[tables.strip]", f"widths = {_axis(self.cells.filter(layout='strip')['width'])}")
        if self.fit.elements:
            yield from self.comment(Message("fit.draft_elements"))
            yield f"elements_above = {written(self.fit.elements)}"


def _when(*conditions: str) -> list[str]:
    parts = [f"({each})" if " or " in each and len(conditions) > 1 else each for each in conditions]
    return [f"when = {quoted(' and '.join(parts))}"] if parts else []


def _variant(variant: str | None) -> list[str]:
    return [] if variant is None else [f"variant = {quoted(variant)}"]


def _axis(values: pl.Series) -> str:
    return axis(values.drop_nulls())
