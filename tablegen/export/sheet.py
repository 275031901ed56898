"""What a calculation sheet says, before it becomes a page, a PDF or lines in a terminal."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from tablegen.catalog.model import Concept
from tablegen.catalog.rules import Rules
from tablegen.design.check import Check
from tablegen.design.concept import term
from tablegen.design.doubts import is_reservation, reservations
from tablegen.design.endplate import EndPlate
from tablegen.design.interpolation import Reading
from tablegen.design.lookup import Lookup
from tablegen.design.permission import limits_met
from tablegen.design.resistance import force_unit
from tablegen.design.steps import Step, Verification
from tablegen.export.given import Result, concept_of, inputs_of
from tablegen.export.steps import StepLine, condition_met, figure, step_lines, utilisation_figure
from tablegen.export.verdict import (
    alternatives,
    basis_name,
    product_name,
    refusals,
    size_name,
    to_verify,
    verdict,
)
from tablegen.formula.typeset import Text
from tablegen.numbers import Language, format_number
from tablegen.wording import Message, Wordable, say, without_flags


class Given(NamedTuple):
    label: str
    symbol: str  # in the sheet's notation
    value: str  # with its unit


class Condition(NamedTuple):
    """A limit that the size meets. `rule` and `numbers` are in the sheet's notation."""

    rule: str
    numbers: str
    source: str


class Section(NamedTuple):
    title: str
    lines: list[StepLine]
    status: str = ""  # passed, failed or not_verified, for a verification
    outcome: str = ""


class Grid(NamedTuple):
    """A small table of text, its heading row first."""

    title: str
    rows: list[list[str]]


@dataclass
class Sheet:
    title: str
    product: str
    subject: str
    basis: str
    tone: str = "note"  # of the verdict: pass, warning, error or note
    verdict: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    summary: list[list[str]] = field(default_factory=list)  # its heading row first
    cases: list[Grid] = field(default_factory=list)  # the load cases of a schedule's position
    given: list[Given] = field(default_factory=list)
    conditions: list[Condition] = field(default_factory=list)
    sections: list[Section] = field(default_factory=list)
    cells: list[Grid] = field(default_factory=list)  # those that interpolation used
    notes: list[str] = field(default_factory=list)
    to_verify: list[str] = field(default_factory=list)


def sheet_of(result: Result, lang: Language, notation: type[Text] = Text) -> Sheet:
    writer = _Writer(lang, notation, concept := concept_of(result))
    if isinstance(result, EndPlate):
        sheet = writer.endplate(result)
    else:
        sheet = writer.check(result) if isinstance(result, Check) else writer.lookup(result)
    sheet.given = [
        Given(
            term(f"given_name.{each.name}", concept).text(lang),
            notation(lang).variable(each.symbol),
            each.amount(lang),
        )
        for each in inputs_of(result)
    ]
    if notation is not Text:
        sheet.notes, sheet.warnings = (
            [*map(without_flags, sheet.notes)],
            [*map(without_flags, sheet.warnings)],
        )
    return sheet


@dataclass(frozen=True)
class _Writer:
    lang: Language
    notation: type[Text]
    concept: Concept

    def lookup(self, result: Lookup) -> Sheet:
        sheet = self._bearing("lookup", result)
        sheet.warnings = self._texts(result.warnings)
        if result.permitted:
            steps = [
                *result.steps,
                *filter(None, result.rotations[: 1 if result.size.shape == "round" else 2]),
                *result.further,
            ]
            sheet.sections = self._sections([(term("calculation.design_values", self.concept), steps, None)])
            sheet.summary = list(self._design_values(result))
            sheet.cells = [self._cells(reading, result) for reading in result.interpolated.readings]
            sheet.notes = self._texts(_table_notes(result))
        return sheet

    def check(self, result: Check) -> Sheet:
        sheet = self._bearing("check", result.bearing)
        if result.bearing.permitted:
            sheet.to_verify = self._texts(to_verify(result))
        parts: list[tuple[Wordable, Sequence[Step], Verification | None]]
        parts = [(Message(f"verification.{each.name}"), each.steps, each) for each in result.verifications]
        if result.force_steps:
            title = "calculation.forces" if result.forces else "calculation.further"
            parts.append((Message(title), result.force_steps, None))
        sheet.sections = self._sections(parts)
        return self._judged(sheet, result, result.verifications)

    def endplate(self, result: EndPlate) -> Sheet:
        layer = Message("endplate.layer", size=size_name(result.layer))
        sheet = self._blank("endplate", result.rules, layer, result)
        sheet.sections = self._sections(
            [(*stage, result.verification if stage is result.stages[-1] else None) for stage in result.stages]
        )
        return self._judged(sheet, result, [result.verification] if result.verification else [])

    def _blank(self, kind: str, rules: Rules, subject: Wordable, result: Lookup | EndPlate) -> Sheet:
        product, basis = self._texts([product_name(rules), basis_name(rules)])
        sheet = Sheet(self._say(f"title_{kind}"), product, subject.text(self.lang), basis)
        if result.breaches:
            sheet.tone, sheet.verdict = "error", self._texts(refusals(result.breaches))
        else:
            sheet.to_verify = self._texts(to_verify(result))
        return sheet

    def _bearing(self, kind: str, result: Lookup) -> Sheet:
        size = result.size
        sheet = self._blank(kind, result.rules, size_name(size), result)
        if not result.permitted:
            sheet.verdict += self._texts(alternatives(result))
            return sheet
        sheet.conditions = [
            Condition(
                self.notation(self.lang).render(limit.condition.tree),
                condition_met(limit.condition, values, self.lang, self.notation),
                limit.source.text(self.lang),
            )
            for limit, values in limits_met(result.rules, size)
        ]
        return sheet

    def _judged(self, sheet: Sheet, result: Check | EndPlate, made: Sequence[Verification]) -> Sheet:
        sheet.warnings, sheet.notes = self._texts(result.warnings), self._texts(result.notes)
        if made:
            sheet.verdict = [verdict(result, self.lang)]
            sheet.warnings = self._texts(each for each in result.warnings if not is_reservation(each))
            sheet.tone = (
                "error" if not result.passed else "warning" if reservations(result.warnings) else "pass"
            )
            heading = [
                self._say(key) for key in ("verification", "demand", "resistance", "utilisation", "result")
            ]
            sheet.summary = [heading, *map(self._summary_row, made)]
        return sheet

    def _summary_row(self, each: Verification) -> list[str]:
        # Against sliding the limit is a least value, and what is present must exceed it.
        is_minimum = each.name == "sliding" and each.demand is not None
        present, limit = (each.resistance, each.demand) if is_minimum else (each.demand, each.resistance)
        return [
            say(f"verification.{each.name}", self.lang),
            self._amount(present, each.unit),
            ("" if limit is None else "≥ " if is_minimum else "≤ ") + self._amount(limit, each.unit),
            "–" if each.utilisation is None else utilisation_figure(each.utilisation, self.lang),
            say(f"status.{each.status}", self.lang),
        ]

    def _sections(
        self, parts: Sequence[tuple[Wordable, Sequence[Step], Verification | None]]
    ) -> list[Section]:
        lines = iter(
            step_lines(
                (step for _, steps, _ in parts for step in steps), self.lang, self.notation, self.concept
            )
        )
        return [
            Section(
                title.text(self.lang),
                list(islice(lines, len(steps))),
                made.status if made else "",
                self._say(f"outcome_{made.status}") if made else "",
            )
            for title, steps, made in parts
        ]

    def _design_values(self, result: Lookup) -> Iterator[list[str]]:
        table, shape, unstated = result.interpolated, result.size.shape, say("common.not_stated", self.lang)
        rows = [
            ("sigma_Rd", result.sigma_Rd, table.sigma_Rd, "N/mm²"),
            ("F_Rd", result.F_Rd, table.F_Rd, force_unit(result.size)),
            ("alpha_width" if shape == "rectangle" else "alpha", result.alpha, table.alpha, "‰"),
        ]
        if shape == "rectangle":
            rows.append(("alpha_length", result.alpha_length, None, "‰"))
        if result.u is not None:
            rows.append(("u", result.u, table.u, "mm"))
        yield [self._say(key) for key in ("design_value", "by_formula", "by_table")]
        for name, exact, read, unit in rows:
            yield [self._say(name), self._amount(exact, unit, unstated), self._amount(read, unit)]

    def _cells(self, reading: Reading, result: Lookup) -> Grid:
        lengths = [
            format_number(x, None, self.lang) for x in dict.fromkeys(c.length for c in reading.cells) if x
        ]
        side = "diameter" if result.size.shape == "round" else "width_by_length" if lengths else "width"
        rows: dict[object, list[str]] = {"": [self._say(side), *(lengths or [self._say("printed")])]}
        for cell in reading.cells:
            name = self._say("any_size") if cell.width is None else format_number(cell.width, None, self.lang)
            if cell.rotation is not None:
                name = self._say("at_rotation", size=name, rotation=cell.rotation)
            rows.setdefault(name, [name]).append(format_number(cell.printed, reading.decimals, self.lang))
        facts = {"thickness": result.size.thickness, "unit": force_unit(result.size)}
        return Grid(self._say(f"cells_{reading.quantity}", **facts), [*rows.values()])

    def _amount(self, value: float | None, unit: str, otherwise: str = "–") -> str:
        return otherwise if value is None else f"{figure(value, unit, self.lang)} {unit}"

    def _say(self, key: str, /, **facts: object) -> str:
        return term(f"calculation.{key}", self.concept, **facts).text(self.lang)

    def _texts(self, messages: Iterable[Wordable]) -> list[str]:
        return [message.text(self.lang) for message in messages]


def _table_notes(result: Lookup) -> Iterator[Message]:
    table = result.interpolated
    if result.rules.product.concept == "permissible":
        yield Message("remark.permissible")
    if table.sigma_Rd is None and result.sigma_Rd is not None and not result.size.elements:
        yield Message("remark.not_in_table")
    if any(reading.swapped for reading in table.readings):
        yield Message("remark.swapped")
    if any(reading.derived for reading in table.readings):
        yield Message("remark.derived_strip" if result.size.shape == "strip" else "remark.derived_table")
