"""An approval, a datasheet or both as a commented product file that is marked as unconfirmed."""

import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

import polars as pl

from tablegen.catalog.model import Product
from tablegen.catalog.rules import Size, rules_for
from tablegen.catalog.writing import comments, quoted, write_drafted
from tablegen.errors import InputError
from tablegen.findings.checked import Checked
from tablegen.formula.tree import Number
from tablegen.numbers import Language
from tablegen.read.document import Document
from tablegen.read.reader import read_document
from tablegen.statements.kinds import is_approval
from tablegen.statements.model import Formula
from tablegen.verify.transcript.review import review
from tablegen.verify.transcript.sources import Source, read_source
from tablegen.verify.transcript.transcript import Block, Transcript, as_text, blocks, listed, source_lines
from tablegen.version import __version__
from tablegen.wording import Message

# Where no datasheet gives the axes of the tables.
_SIDES = (50, 60, 70, 80, 90, 100, 120, 140, 160, 180, 200, 250, 300, 350, 400, 450, 500, 600)
_ELEMENTS = "across = { from = 2, to = 8, step = 1 }", "along = { from = 2, to = 14, step = 1 }"
_ROTATIONS = (0, 10, 20)
_MANY_ELEMENTS = 10_000
_PER_CENT = re.compile(r"(?:≤ ?)?[\d.,]+ ?%")


@dataclass(frozen=True)
class Draft:
    text: str  # the product file
    statements: tuple[Checked, ...]  # what was read, and what was not understood
    unresolved: tuple[Message, ...]  # the comments that a person has to resolve
    complete: bool  # every resistance and size limit that was seen is in the file
    path: Path | None = None  # where it was written


def draft_product(
    files: Iterable[str | os.PathLike[str]] | str | os.PathLike[str],
    out: str | os.PathLike[str] | None = None,
    *,
    lang: Language = "en",
    password: str | None = None,
) -> Draft:
    """Transcribe an approval, a datasheet or one of each. Of existing files, `out` replaces only a draft."""
    paths = [Path(each) for each in ([files] if isinstance(files, str | os.PathLike) else files)]
    draft = draft_documents([read_document(path, password=password) for path in dict.fromkeys(paths)], lang)
    written = None if out is None else write_drafted(draft.text, out, paths)
    return Draft(draft.text, draft.statements, draft.unresolved, draft.complete, written)


def draft_documents(documents: list[Document], lang: Language = "en") -> Draft:
    approvals = [each for each in documents if each.cells.is_empty() and is_approval(each.passages)]
    if not approvals and len(documents) == 2:  # beside a datasheet, the one without tables
        approvals = [each for each in documents if each.cells.is_empty()]
    datasheets = [each for each in documents if not any(each is approval for approval in approvals)]
    if not documents or len(approvals) > 1 or len(datasheets) > 1:
        raise InputError("transcript.one_of_each", approvals=len(approvals), datasheets=len(datasheets))
    approval = read_source(approvals[0], "approval") if approvals else None
    datasheet = read_source(datasheets[0], "datasheet") if datasheets else None
    transcript = Transcript(approval, datasheet, datasheet.entries if datasheet else ())
    product = transcript.product()
    reviews = [(source, review(source, product)) for source in transcript.sources]
    remarks = [
        Message(
            "transcript.remark",
            where=each.where(source),
            text=each.sentence,
        )
        for source, reviewed in reviews
        for each in reviewed.remarks
    ]
    remarks += _unapproved(transcript)
    *body, settings = blocks(transcript, lang, marked=True)
    parts = (
        _opening(transcript, remarks, lang),
        *body,
        *_tables(transcript, product, settings, lang),
        *_errata(transcript),
    )
    return Draft(
        as_text(parts),
        tuple(each for _, reviewed in reviews for each in reviewed.statements),
        tuple(remarks),
        not any(each.severity == "error" for _, reviewed in reviews for each in reviewed.remarks),
    )


def _unapproved(transcript: Transcript) -> list[Message]:
    offered = transcript.datasheet.thicknesses if transcript.datasheet else []
    further = [each for each in offered if each not in transcript.thicknesses]
    return [Message("transcript.unapproved", thicknesses=further)] if further else []


def _opening(transcript: Transcript, remarks: list[Message], lang: Language) -> Iterator[str]:
    files = [
        Message("transcript.file", file=source.document.path.name, sha256=source.document.sha256)
        for source in transcript.sources
    ]
    yield from comments(
        [Message("transcript.head", version=__version__), *files, Message("transcript.caution")], lang
    )
    if remarks:
        yield "#"
        yield from comments(
            [Message("transcript.to_resolve"), *(Message("transcript.item", text=each) for each in remarks)],
            lang,
        )


def _tables(transcript: Transcript, product: Product, settings: Block, lang: Language) -> Iterator[Block]:
    cells = transcript.sources[-1].document.cells
    grid = cells.filter(pl.col("length").is_not_null(), quantity="sigma_Rd", axes="mm")
    entries = [*transcript.approval_entries, *transcript.datasheet_entries]
    # As many as print each constant unrounded.
    places = [
        each.tree.decimals for each in entries if each.law == "sigma_Rd" and isinstance(each.tree, Number)
    ]
    decimals = grid["decimals"].drop_nulls().mode().to_list() or [max([1, *places])]
    heading = comments(
        [Message("transcript.own_axes" if grid.is_empty() else "transcript.printed_axes")], lang
    )
    yield *heading, *settings, f"decimals = {{ sigma_Rd = {min(max(decimals), 6)} }}"
    if product.depends_on_rotation:
        axes = (f"{name} = {listed(_SIDES)}" for name in ("width", "length"))
        ways = 'down = "width"', 'across = "length"', 'separate = "rotation"'
        yield "[[table]]", 'quantities = ["sigma_Rd"]', *ways, *axes, f"rotation = {listed(_ROTATIONS)}"
        return
    if product.counts_elements:
        yield "[tables.elements]", *_ELEMENTS
    for thickness in product.thicknesses:
        own, usual = grid.filter(thickness=thickness), _permitted_sides(product, thickness)
        widths, lengths = (sorted(set(own[name])) or usual for name in ("width", "length"))
        if not (
            product.counts_elements and "alpha" not in rules_for(product, None, product.variant_ids[0]).laws
        ):
            across = [] if product.counts_elements else [f"lengths = {listed(lengths)}"]
            yield (
                "[[tables.grid]]",
                f"thicknesses = {listed([thickness])}",
                f"widths = {listed(widths)}",
                *across,
            )
    strips = cells.filter(layout="strip")["width"].drop_nulls()
    if "strip" in product.shapes and not product.counts_elements:
        yield (
            "[tables.strip]",
            f"widths = {listed(sorted(set(strips)) or _SIDES)}",
            *["derived = true"] * strips.is_empty(),
        )


def _permitted_sides(product: Product, thickness: float) -> list[float]:
    rules = rules_for(product, None, product.variant_ids[0])
    sizes = (Size("rectangle", thickness, side, _SIDES[-1], _MANY_ELEMENTS) for side in _SIDES)
    return [size.width for size in sizes if not rules.breaches(size)] or list(_SIDES)


def _errata(transcript: Transcript) -> Iterator[Block]:
    slips: dict[str, tuple[Source, Formula]] = {}
    for source in transcript.sources:
        for formula in source.all(Formula):
            if formula.misprinted_unit == "%" and (found := _PER_CENT.findall(formula.place.text)):
                slips.setdefault(found[-1], (source, formula))
    for printed, (source, formula) in slips.items():
        corrected = printed.replace("%", "‰")
        yield (
            "[[errata]]",
            *source_lines(source.cited(formula.place)),
            f"printed = {quoted(printed)}",
            f"corrected = {quoted(corrected)}",
            *source_lines(Message("transcript.slip", printed=printed), "slip"),
            *source_lines(Message("transcript.slip_reading", corrected=corrected), "reading"),
        )
