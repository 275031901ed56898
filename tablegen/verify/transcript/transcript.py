"""The understanding of an approval, a datasheet or both, and the product file that says the same."""

import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from tablegen.catalog.loader import FORMAT, parse_product
from tablegen.catalog.model import Product, Shape
from tablegen.catalog.writing import comments, identifier, quoted
from tablegen.errors import ReadError
from tablegen.formula.tree import Number
from tablegen.numbers import LANGUAGES, Language, Rounding, format_number
from tablegen.statements.chains import names_in
from tablegen.statements.kinds import words_in
from tablegen.statements.model import Place, SizeLimit
from tablegen.statements.reading import quoted as as_printed
from tablegen.statements.trees import written
from tablegen.verify.transcript.sources import Entry, Source
from tablegen.wording import Message, Wordable

Block = Iterable[str]
GOVERNING = ("sigma_Rd", "alpha")
_TITLE_LENGTH = 60


@dataclass(frozen=True)
class Transcript:
    approval: Source | None
    datasheet: Source | None
    datasheet_entries: Sequence[Entry] = ()  # the laws by which the datasheet's tables are made
    rounding: Rounding = "half-up"

    @property
    def sources(self) -> list[Source]:
        return [source for source in (self.approval, self.datasheet) if source]

    @property
    def approval_entries(self) -> list[Entry]:
        """A product file holds none of an approval's formulas unless a governing one is among them."""
        entries = self.approval.entries if self.approval else []
        return entries if any(each.law in GOVERNING for each in entries) else []

    @property
    def thicknesses(self) -> list[float]:
        """The approval's, if it lists any."""
        if self.approval and self.approval.thicknesses:
            return self.approval.thicknesses
        listed = self.datasheet.thicknesses if self.datasheet else []
        return sorted(
            {
                *listed,
                *(
                    each
                    for source in self.sources
                    for each in source.document.cells["thickness"].drop_nulls()
                ),
            }
        )

    @property
    def variants(self) -> list[str]:
        entries = self.approval_entries or self.datasheet_entries
        return list(
            dict.fromkeys(each.variant for each in entries if each.variant and each.law == "sigma_Rd")
        )

    @property
    def shapes(self) -> list[Shape]:
        """Round pads only if their shape factor or their resistance was understood."""
        entries = [*self.approval_entries, *self.datasheet_entries]
        strips = any(
            "strip" in source.document.cells["layout"] or "strip" in words_in(source.document.passages)
            for source in self.sources
        )
        discs = any(
            each.law == "S_round" or (each.law == "sigma_Rd" and "round" in each.shapes) for each in entries
        )
        every: dict[Shape, bool] = {"rectangle": True, "strip": strips, "round": discs}
        return [shape for shape, offered in every.items() if offered]

    @property
    def name(self) -> str:
        """A datasheet begins with its product's name; an approval does not."""
        titles = self.datasheet.document.titles[:1] if self.datasheet else ()
        if titles and len(titles[0]) <= _TITLE_LENGTH:
            return titles[0]
        return self.sources[0].number or self.sources[-1].document.path.stem or "draft"

    def product(self) -> Product:
        text = as_text(blocks(self, "en", marked=False))
        return parse_product(text.encode("utf-8"), self.sources[0].document.path)


def as_text(parts: Iterable[Block]) -> str:
    return "\n\n".join(filter(None, ("\n".join(block) for block in parts))) + "\n"


def listed(values: Iterable[float]) -> str:
    return f"[{', '.join(map(format_number, values))}]"


def blocks(transcript: Transcript, lang: Language, marked: bool) -> Iterator[Block]:
    """The product file but for its tables, which follow its last block, `[tables]`."""
    first = transcript.sources[0].document.path
    if not any(
        each.law in GOVERNING for each in (*transcript.approval_entries, *transcript.datasheet_entries)
    ):
        raise ReadError("transcript.no_formula", file=first)
    if not transcript.thicknesses:
        raise ReadError("transcript.no_thickness", file=first)
    yield _identity(transcript, lang, marked)
    for variant in transcript.variants:
        yield "[[variants]]", f"id = {quoted(variant)}", f"name = {quoted(variant)}"
    if datasheet := transcript.datasheet:
        governs = any(each.law in GOVERNING for each in transcript.datasheet_entries)
        yield from _basis(datasheet, transcript.datasheet_entries, governs, transcript.variants, lang)
    if approval := transcript.approval or (datasheet if datasheet and datasheet.number else None):
        dates = (f"{role} = {day.isoformat()}" for role, day in approval.dates.items())
        yield "[approval]", f"number = {quoted(approval.number or first.name)}", *dates
    if transcript.approval:
        entries = transcript.approval_entries
        yield from _basis(transcript.approval, entries, bool(entries), transcript.variants, lang)
    yield "[tables]", f'rounding = "{transcript.rounding}"'


def _identity(transcript: Transcript, lang: Language, marked: bool) -> Iterator[str]:
    yield f"format = {FORMAT}"
    yield f"id = {quoted(identifier(Path(transcript.name).name))}"
    yield f"name = {quoted(transcript.name)}"
    if marked:
        yield from comments([Message("transcript.mark")], lang)
        yield "unconfirmed = true"
    yield f"thicknesses = {listed(transcript.thicknesses)}"
    yield f"shapes = {json.dumps(transcript.shapes)}"
    if transcript.sources[0].is_permissible:
        yield 'concept = "permissible"'


def _basis(
    source: Source, entries: Sequence[Entry], with_limits: bool, variants: Sequence[str], lang: Language
) -> Iterator[Block]:
    for entry in _reachable([each for each in entries if each.variant in {None, *variants}]):
        lines = [
            *_printed(entry.place, lang),
            f"[[{source.basis}.{entry.law}]]",
            *_narrowed(entry.variant, entry.shapes),
        ]
        lines += [f"when = {quoted(written(entry.when))}"] if entry.when else []
        if _is_plateau(entry, entries):
            lines.append(f"cap = {written(entry.tree)}")
        else:
            lines.append(f"formula = {quoted(written(entry.tree))}")
            lines += [f"cap = {format_number(entry.cap)}"] if entry.cap else []
        yield *lines, *source_lines(entry.source)
    limits = {
        (written(each.condition), each.shapes, each.variant): each for each in source.all(SizeLimit)[::-1]
    }
    for limit in (
        each
        for each in source.all(SizeLimit)
        if with_limits and any(each is kept for kept in limits.values())
    ):
        variant = limit.variant if limit.variant in variants else None
        lines = [f"[[{source.basis}.limits]]", f"condition = {quoted(written(limit.condition))}"]
        yield (
            *_printed(limit.place, lang),
            *lines,
            *_narrowed(variant, limit.shapes),
            *source_lines(source.cited(limit.place)),
        )


def _reachable(entries: Sequence[Entry]) -> list[Entry]:
    """The first branch that holds is used, so narrow ones go first. One printed twice is kept once."""
    laws = list(dict.fromkeys(each.law for each in entries))
    kept: list[Entry] = []
    for entry in sorted(
        entries, key=lambda each: (laws.index(each.law), not each.shapes, not each.variant, not each.when)
    ):
        covering = (
            each
            for each in kept
            if each.law == entry.law
            and each.shapes in {(), entry.shapes}
            and each.variant in {None, entry.variant}
        )
        if not any(
            each.when is None or (entry.when and written(each.when) == written(entry.when))
            for each in covering
        ):
            kept.append(entry)
    return kept


def _is_plateau(entry: Entry, entries: Sequence[Entry]) -> bool:
    """A constant that takes over from a formula is the cap, and its cells form the cap region."""
    if (
        entry.law != "sigma_Rd"
        or not isinstance(entry.tree, Number)
        or entry.tree.value <= 0
        or not entry.when
    ):
        return False
    rising = (
        each for each in entries if each.law == entry.law and each.variant == entry.variant and each.when
    )
    return any(names_in(each.tree) & names_in(entry.when) - {"t"} for each in rising)


def _printed(place: Place | None, lang: Language) -> Iterator[str]:
    return comments([Message("transcript.printed", text=as_printed(place))] if place else [], lang)


def _narrowed(variant: str | None, shapes: Sequence[Shape]) -> Iterator[str]:
    yield from [f"variant = {quoted(variant)}"] if variant else []
    yield from [f"shapes = {json.dumps(list(shapes))}"] if shapes else []


def source_lines(source: Wordable, key: str = "source") -> Iterator[str]:
    return (f"{key}.{lang} = {quoted(source.text(lang))}" for lang in LANGUAGES)
