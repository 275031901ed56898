"""The workbook's calculator: the design values of any size, and each limit that it meets or breaks."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from xlsxwriter.utility import xl_range_abs, xl_rowcol_to_cell

from tablegen.catalog.model import Limit, Shape
from tablegen.catalog.rules import Rules
from tablegen.export.datasheet.arithmetic import Arithmetic
from tablegen.export.datasheet.blocks import DASH
from tablegen.export.datasheet.cell_formulas import EXCEL
from tablegen.export.datasheet.form import Form, Result, calculator_word, source_of
from tablegen.export.datasheet.headings import cited
from tablegen.export.datasheet.sheet import QUIET, RULE, Book, Sheet, number_format
from tablegen.wording import say

_VALUE, _UNIT, _CHOICES = 1, 2, 3  # columns
_RULED: dict[str, Any] = {"bottom": 1, "bottom_color": RULE}
_RESULT = {**_RULED, "bold": True, "align": "right"}
_LISTED = {"font_color": QUIET, "font_size": 9}
_INPUT = {"border": 1, "border_color": QUIET, "bg_color": "#fffbe6", "align": "right"}


def add_calculator(book: Book, form: Form) -> None:
    _Calculator(book, form).write()


class _Calculator:
    def __init__(self, book: Book, form: Form) -> None:
        self.form, self.product = form, form.product
        self.say = partial(calculator_word, form.product, lang=book.lang)
        self.sheet = Sheet(
            book, say("datasheet_heading.calculator", book.lang), [56, 20, 11, 14, 12, 5], text_columns=3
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
        if any(rules.limits for rules in self.form.variants):
            sheet.heading(self.say("limits"))
        first = sheet.row
        # Limits that read alike, such as those of two variants, share a line.
        alike: dict[str, list[Limit]] = {}
        for limit in dict.fromkeys(limit for rules in self.form.variants for limit in rules.limits):
            alike.setdefault(cited(limit).text(sheet.book.lang), []).append(limit)
        for text, limits in alike.items():
            self._limit(text, limits)
        self._status(status_row, xl_range_abs(first, _VALUE, max(sheet.row - 1, first), _VALUE))
        sheet.row += 1
        for note in ("not_binding", "scope") if self.product.is_bearing else ():
            sheet.paragraph(self.say(note), font_size=9, font_color=QUIET)
        sheet.cells.print_area(0, 0, sheet.row, _UNIT)

    def _inputs(self) -> None:
        form, lang = self.form, self.sheet.book.lang
        if form.rules.variant_id:
            self._choice("variant", form.rules.variant_id, [each.variant_id for each in form.variants])
        if form.size:
            names = {shape: say(f"datasheet_shape.{shape}", lang) for shape in form.shapes}
            self._choice("shape", names[form.shape], list(names.values()))
            self._choice("thickness", form.size.thickness, self.product.thicknesses, "mm")
        for field in form.fields:
            row = self._input(field.name, field.value, field.unit, field.label)
            self.sheet.accept((row, _VALUE), (row, _VALUE), field.entry)

    def _input(self, name: str, value: float | str | None, unit: str, label: str) -> int:
        sheet, row = self.sheet, self.sheet.row
        sheet.text(row, 0, label)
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

    def _choice(
        self, name: str, value: float | str, choices: Sequence[float | str | None], unit: str = ""
    ) -> None:
        """The choices stand in cells, as a list inside the rule would depend on Excel's language."""
        row = self._input(name, value, unit, self.say(name))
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
            [formula(self._case(rules, shape)) for shape in self.form.shapes] for rules in self.form.variants
        )
        return chosen("variant", [chosen("shape", options) for options in by_shape])

    def _case(self, rules: Rules, shape: Shape) -> Arithmetic:
        inputs = {name: cell for name, cell in self.inputs.items() if name not in {"variant", "shape"}}
        return self.form.arithmetic(EXCEL, rules, shape, inputs)

    @property
    def _permitted(self) -> bool:
        """Whether the case that is filled in is."""
        return all(map(self.form.meets, self._case(self.form.rules, self.form.shape).conditions()))

    def _results(self, status: str) -> None:
        words = (EXCEL.text(self.say(key)) for key in ("permitted", "unapproved"))
        permitted = EXCEL.combine("or", [f"{status}={word}" for word in words])
        for result in self.form.results:
            self._result(result, permitted)

    def _result(self, result: Result, permitted: str) -> None:
        sheet, form, row = self.sheet, self.form, self.sheet.row
        unstated, dash = say("common.not_stated", sheet.book.lang), EXCEL.text(DASH)
        formula = self._by_case(lambda case: source_of(result.name, case) or dash)
        formula = EXCEL.choose(permitted, f"IFERROR({formula},{EXCEL.text(unstated)})", dash)
        due = self._permitted and source_of(result.name, self._case(form.rules, form.shape))
        stored = DASH if not due else unstated if result.value is None else result.value
        sheet.text(row, 0, result.label, **_RULED)
        sheet.formula(row, _VALUE, formula, stored, **_RESULT, num_format=number_format(result.precision))
        sheet.text(row, _UNIT, result.unit, **_RULED, indent=1)
        if result.name == "F_Rd":
            units = {shape: "kN/m" if shape == "strip" else "kN" for shape in form.shapes}
            unit = self._by_case(lambda case: EXCEL.text(units[case.shape]))
            sheet.formula(row, _UNIT, unit, units[form.shape], **_RULED, indent=1)
        sheet.row += 1

    def _limit(self, text: str, limits: list[Limit]) -> None:
        sheet, form = self.sheet, self.form
        met, not_met = (EXCEL.text(self.say(key)) for key in ("met", "not_met"))

        def verdict(case: Arithmetic) -> str:
            sources = [*dict.fromkeys(filter(None, map(case.conditions().get, limits)))]
            return EXCEL.choose(EXCEL.combine("and", sources), met, not_met) if sources else EXCEL.text(DASH)

        if (formula := self._by_case(verdict)) == EXCEL.text(DASH):
            return
        binding = self._case(form.rules, form.shape).conditions().keys() & limits
        stored = self.say("met" if all(map(form.meets, binding)) else "not_met") if binding else DASH
        formula = f"IFERROR({formula},{not_met})"
        sheet.formula(sheet.row, _VALUE, formula, stored, **_RULED, align="right", valign="top")
        sheet.text(sheet.row, _UNIT, "", **_RULED)
        sheet.line([(text, 1, _RULED)])

    def _complete(self, case: Arithmetic) -> str:
        """Whether each field that the case needs holds what it may."""
        tests = {"positive": "{0}>0", "whole_number": "{0}>0,{0}=INT({0})", "not_negative": "{0}>=0"}
        fields = [field for field in self.form.fields if field.name in case.inputs]
        checks = (
            f"ISNUMBER({{0}}),{tests.get(field.entry, 'TRUE')}".format(self.inputs[field.name])
            for field in fields
        )
        return f"AND({','.join(checks) or 'TRUE'})"

    def _status(self, row: int, verdicts: str) -> None:
        def word(key: str) -> str:
            return EXCEL.text(self.say(key))

        size, unapproved = self.form.size, self.product.unapproved_thicknesses
        formula = word("permitted")
        if unapproved:
            matches = [f"{self.inputs['thickness']}={EXCEL.number(thickness)}" for thickness in unapproved]
            formula = EXCEL.choose(EXCEL.combine("or", matches), word("unapproved"), formula)
        formula = EXCEL.choose(f"COUNTIF({verdicts},{word('not_met')})>0", word("not_permitted"), formula)
        given = EXCEL.combine("and", [*self.positions.values(), self._by_case(self._complete)])
        formula = EXCEL.choose(f"IFERROR({given},FALSE)", formula, word("incomplete"))
        approved = "unapproved" if size and size.thickness in unapproved else "permitted"
        stored = approved if self._permitted else "not_permitted"
        self.sheet.text(row, 0, self.say("status"), **_RULED)
        self.sheet.formula(row, _VALUE, formula, self.say(stored), **_RESULT)
        self.sheet.text(row, _UNIT, "", **_RULED)
