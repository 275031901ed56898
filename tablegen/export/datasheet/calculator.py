"""The workbook's calculator: the design values of any size, and each limit that it meets or breaks."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from xlsxwriter.utility import xl_range_abs, xl_rowcol_to_cell

from tablegen.catalog.model import Limit, Shape
from tablegen.catalog.rules import Rules
from tablegen.design.lookup import Lookup
from tablegen.design.permission import limit_values
from tablegen.design.resistance import force_unit
from tablegen.export.datasheet.arithmetic import Arithmetic
from tablegen.export.datasheet.blocks import DASH
from tablegen.export.datasheet.cell_formulas import EXCEL
from tablegen.export.datasheet.content import cited
from tablegen.export.datasheet.sheet import QUIET, RULE, Book, Sheet, decimals_format, subscripted
from tablegen.wording import say

_VALUE, _UNIT, _CHOICES = 1, 2, 3  # columns
_RULED: dict[str, Any] = {"bottom": 1, "bottom_color": RULE}
_RESULT = {**_RULED, "bold": True, "align": "right"}
_LISTED = {"font_color": QUIET, "font_size": 9}
_INPUT = {"border": 1, "border_color": QUIET, "bg_color": "#fffbe6", "align": "right"}


def add_calculator(book: Book, variants: Sequence[Rules], start: Lookup) -> None:
    """`start` is the bearing that is filled in, and gives the stored values."""
    _Calculator(book, variants, start).write()


class _Calculator:
    def __init__(self, book: Book, variants: Sequence[Rules], start: Lookup) -> None:
        self.variants, self.start, self.product = variants, start, start.rules.product
        self.shapes = list(dict.fromkeys(self.product.shapes))
        self.say = partial(_word, book)
        self.sheet = Sheet(
            book, say("datasheet_heading.calculator", book.lang), [56, 20, 8, 14, 12, 5], text_columns=3
        )
        self.choices_row = self.sheet.row + 2
        self.inputs: dict[str, str] = {}  # each input's reference
        self.positions: dict[str, str] = {}  # for a choice, the formula of its position in its list

    def write(self) -> None:
        sheet = self.sheet
        if footer := sheet.book.content.footer:
            sheet.paragraph(footer, font_color=QUIET)
        sheet.heading(self.say("inputs"))
        self._inputs()
        sheet.heading(self.say("results"))
        status_row = sheet.row
        sheet.row += 1
        self._results(xl_rowcol_to_cell(status_row, _VALUE, True, True))
        sheet.heading(say("datasheet_heading.limits", sheet.book.lang))
        first = sheet.row
        # Limits that read alike, such as those of two variants, share a line.
        alike: dict[str, list[Limit]] = {}
        for limit in dict.fromkeys(limit for rules in self.variants for limit in rules.limits):
            alike.setdefault(cited(limit).text(sheet.book.lang), []).append(limit)
        for text, limits in alike.items():
            self._limit(text, limits)
        self._status(status_row, xl_range_abs(first, _VALUE, sheet.row - 1, _VALUE))
        sheet.row += 1
        for note in ("not_binding", "scope"):
            sheet.paragraph(self.say(note), font_size=9, font_color=QUIET)
        sheet.cells.print_area(0, 0, sheet.row, _UNIT)

    def _inputs(self) -> None:
        size, lang = self.start.size, self.sheet.book.lang
        if self.start.rules.variant_id:
            self._choice("variant", self.start.rules.variant_id, [each.variant_id for each in self.variants])
        names = {shape: say(f"datasheet_shape.{shape}", lang) for shape in self.shapes}
        self._choice("shape", names[size.shape], list(names.values()))
        self._choice("thickness", size.thickness, self.product.thicknesses, "mm")
        self._number("width", size.width, "mm", "width_or_diameter" if "round" in self.shapes else "width")
        if "rectangle" in self.shapes:
            self._number("length", size.length, "mm", "length_of_rectangle" if len(names) > 1 else "length")
        if self.product.counts_elements:
            self._number("elements", size.elements, "", "elements")

    def _input(self, name: str, value: float | str | None, unit: str, label: str) -> int:
        sheet, row = self.sheet, self.sheet.row
        sheet.text(row, 0, self.say(label))
        # As text, a variant called 1.5 does not turn into a date.
        self._put(row, _VALUE, value, **_INPUT, num_format="@" if isinstance(value, str) else "General")
        sheet.text(row, _UNIT, unit, indent=1)
        self.inputs[name] = xl_rowcol_to_cell(row, _VALUE, True, True)
        sheet.row += 1
        return row

    def _put(self, row: int, column: int, value: float | str | None, **style: Any) -> None:
        if isinstance(value, str):
            self.sheet.text(row, column, value, **style)
        else:
            self.sheet.cells.write(row, column, value, self.sheet.book.style(**style))

    def _number(self, name: str, value: float | None, unit: str, label: str) -> None:
        row = self._input(name, value, unit, label)
        self.sheet.accept_sizes((row, _VALUE), (row, _VALUE), whole=name == "elements")

    def _choice(
        self, name: str, value: float | str, choices: Sequence[float | str | None], unit: str = ""
    ) -> None:
        """The choices stand in cells, as a list inside the rule would depend on Excel's language."""
        row = self._input(name, value, unit, name)
        first, self.choices_row = self.choices_row, self.choices_row + len(choices)
        for place, choice in enumerate(choices, first):
            self._put(place, _CHOICES, self.say(name) if place == first else None, **_LISTED, align="right")
            self._put(place, _CHOICES + 1, choice, **_LISTED, align="right")
            self._put(place, _CHOICES + 2, unit, **_LISTED)
        cells = xl_range_abs(first, _CHOICES + 1, self.choices_row - 1, _CHOICES + 1)
        rule = {"validate": "list", "source": f"={cells}", "error_message": self.say("choose")}
        self.sheet.cells.data_validation(row, _VALUE, row, _VALUE, rule)
        self.positions[name] = f"MATCH({self.inputs[name]},{cells},0)"

    def _by_case(self, formula: Callable[[Arithmetic], str]) -> str:
        """One formula for whichever variant and shape are chosen."""

        def chosen(name: str, options: list[str]) -> str:
            return (
                options[0]
                if len(set(options)) == 1
                else f"CHOOSE({self.positions[name]},{','.join(options)})"
            )

        by_shape = (
            [formula(self._bearing(rules, shape)) for shape in self.shapes] for rules in self.variants
        )
        return chosen("variant", [chosen("shape", options) for options in by_shape])

    def _bearing(self, rules: Rules, shape: Shape) -> Arithmetic:
        inputs = self.inputs
        length = inputs["length"] if shape == "rectangle" else None
        return Arithmetic(
            EXCEL, rules, shape, inputs["thickness"], inputs["width"], length, inputs.get("elements")
        )

    def _results(self, status: str) -> None:
        sheet, start, decimals = self.sheet, self.start, self.product.tables.decimals
        unstated = say("common.not_stated", sheet.book.lang)
        permitted = (
            f"OR({status}={EXCEL.text(self.say('permitted'))},{status}={EXCEL.text(self.say('unapproved'))})"
        )

        def result(
            name: str, formula: str, value: float | None, places: int, unit: str, due: bool = True
        ) -> str:
            row = sheet.row
            stored = DASH if not (start.permitted and due) else unstated if value is None else value
            formula = EXCEL.choose(permitted, f"IFERROR({formula},{EXCEL.text(unstated)})", EXCEL.text(DASH))
            sheet.text(row, 0, subscripted(self.say(name)), **_RULED)
            sheet.formula(row, _VALUE, formula, stored, **_RESULT, num_format=decimals_format(places))
            sheet.text(row, _UNIT, unit, **_RULED, indent=1)
            sheet.row += 1
            return str(xl_rowcol_to_cell(row, _VALUE))

        if any("S" in self._bearing(rules, self.shapes[0]).names for rules in self.variants):
            result("S", self._by_case(lambda each: each.names.get("S", EXCEL.undefined)), start.S, 2, "")
        stress = self._by_case(lambda each: each.governing("sigma_Rd"))
        stress = result("sigma_Rd", stress, start.sigma_Rd, decimals["sigma_Rd"] + 1, "N/mm²")
        result("F_Rd", f"{stress}*{self._by_case(Arithmetic.area)}/1000", start.F_Rd, 1, "")
        unit = self._by_case(lambda each: EXCEL.text("kN/m" if each.shape == "strip" else "kN"))
        sheet.formula(sheet.row - 1, _UNIT, unit, force_unit(start.size), **_RULED, indent=1)
        rotation = self._by_case(lambda each: each.governing("alpha"))
        result("alpha", rotation, start.alpha, decimals["alpha"] + 1, "‰")
        if "rectangle" in self.shapes:
            turned = self._by_case(
                lambda each: each.turned().governing("alpha") if each.length else EXCEL.text(DASH)
            )
            is_rectangle = start.size.shape == "rectangle"
            result("alpha_length", turned, start.alpha_length, decimals["alpha"] + 1, "‰", is_rectangle)

    def _limit(self, text: str, limits: list[Limit]) -> None:
        sheet, rules, size = self.sheet, self.start.rules, self.start.size
        met, not_met = (EXCEL.text(self.say(key)) for key in ("met", "not_met"))

        def verdict(bearing: Arithmetic) -> str:
            sources = [*dict.fromkeys(filter(None, map(bearing.conditions().get, limits)))]
            return EXCEL.choose(EXCEL.combine("and", sources), met, not_met) if sources else EXCEL.text(DASH)

        if (formula := self._by_case(verdict)) == EXCEL.text(DASH):
            return
        binding = self._bearing(rules, size.shape).conditions().keys() & limits
        holds = all(limit.condition.holds(limit_values(rules, size, limit)) for limit in binding)
        stored = self.say("met" if holds else "not_met") if binding else DASH
        formula = f"IFERROR({formula},{not_met})"
        sheet.formula(sheet.row, _VALUE, formula, stored, **_RULED, align="right", valign="top")
        sheet.text(sheet.row, _UNIT, "", **_RULED)
        sheet.line([(text, 1, _RULED)])

    def _status(self, row: int, verdicts: str) -> None:
        def complete(bearing: Arithmetic) -> str:
            numbers = list(filter(None, (bearing.width, bearing.length, bearing.elements)))
            whole = [f"{bearing.elements}=INT({bearing.elements})"] if bearing.elements else []
            listed = ",".join(numbers)
            return EXCEL.combine("and", [f"COUNT({listed})={len(numbers)}", f"MIN({listed})>0", *whole])

        def word(key: str) -> str:
            return EXCEL.text(self.say(key))

        start, unapproved = self.start, self.product.unapproved_thicknesses
        formula = word("permitted")
        if unapproved:
            matches = [f"{self.inputs['thickness']}={EXCEL.number(thickness)}" for thickness in unapproved]
            formula = EXCEL.choose(EXCEL.combine("or", matches), word("unapproved"), formula)
        formula = EXCEL.choose(f"COUNTIF({verdicts},{word('not_met')})>0", word("not_permitted"), formula)
        given = EXCEL.combine("and", [*self.positions.values(), self._by_case(complete)])
        formula = EXCEL.choose(f"IFERROR({given},FALSE)", formula, word("incomplete"))
        stored = (
            "not_permitted"
            if start.breaches
            else "unapproved"
            if start.size.thickness in unapproved
            else "permitted"
        )
        self.sheet.text(row, 0, self.say("status"), **_RULED)
        self.sheet.formula(row, _VALUE, formula, self.say(stored), **_RESULT)
        self.sheet.text(row, _UNIT, "", **_RULED)


def _word(book: Book, key: str) -> str:
    return say(f"datasheet_calculator.{key}", book.lang)
