"""A worksheet of the datasheet: its type, its title and its print set-up. Text always stays text."""

import io
import math
import re
from itertools import chain, cycle
from typing import Any

from xlsxwriter import Workbook

from tablegen.catalog.units import Precision
from tablegen.errors import InputError
from tablegen.export.datasheet.arithmetic import Entry
from tablegen.export.datasheet.brand import Logo, Palette
from tablegen.export.datasheet.content import Content
from tablegen.export.datasheet.headings import LOWERED
from tablegen.numbers import Language
from tablegen.wording import say

RULE, QUIET = "#c9d1d8", "#56626c"

_A4 = 9
_LINE_POINTS = 13.5
_LOGO_PIXELS = 190, 50
# Excel's own limits.
_NAME_LENGTH, _FOOTER_LENGTH, _FORMULA_LENGTH, _ROW_POINTS = 31, 180, 8192, 409
_NOT_IN_NAMES = re.compile(r"[][:*?/\\]")
_LETTERS_A_DIGIT = 1.1  # running text in Arial has about 1.2, less what wrapping wastes


class Book:
    """A workbook, with what all its sheets share."""

    def __init__(
        self, file: io.BytesIO, content: Content, colours: Palette, logo: Logo | None, lang: Language
    ):
        font = {"font_name": "Arial", "font_size": 10, "font_scheme": "none"}
        self.workbook = Workbook(file, {"in_memory": True, "default_format_properties": font})
        self.content, self.colours, self.logo = content, colours, logo
        self.lang: Language = lang
        self._styles: dict[tuple[tuple[str, object], ...], Any] = {}

    def style(self, **properties: object) -> Any:
        key = tuple(sorted(properties.items()))
        if key not in self._styles:
            self._styles[key] = self.workbook.add_format(properties)
        return self._styles[key]


class Sheet:
    """Written from the top down. `widths` are the columns', in digits."""

    def __init__(
        self, book: Book, name: str, widths: list[float], *, text_columns: int | None = None
    ) -> None:
        name = _NOT_IN_NAMES.sub("_", name).strip("'")
        if len(name) > _NAME_LENGTH or book.workbook.get_worksheet_by_name(name):
            name = f"{name[: _NAME_LENGTH - 6]} #{len(book.workbook.worksheets())}"
        self.book, self.widths, self.row = book, widths[:text_columns], 0
        self.cells = book.workbook.add_worksheet(name)
        for column, width in enumerate(widths):
            self.cells.set_column(column, column, width)
        self._set_up_page()
        self._title()

    def _set_up_page(self) -> None:
        cells, content = self.cells, self.book.content
        cells.hide_gridlines(2)
        cells.set_paper(_A4)
        cells.set_margins(left=0.6, right=0.6, top=0.8, bottom=0.8)
        cells.fit_to_pages(1, 0)
        page = say("datasheet_heading.page", self.book.lang)
        self.set_header()
        cells.set_footer(f"&L{_running(content.footer, content.publisher)}&R{_running(page)} &P / &N")

    def set_header(self, *parts: str) -> None:
        """What every printed page says beside the product's name."""
        self.cells.set_header(f"&R{_running(*parts, self.book.content.title, self.book.content.reference)}")

    def _title(self) -> None:
        book, content = self.book, self.book.content
        if logo := book.logo:
            scale = min(_LOGO_PIXELS[0] / logo.width, _LOGO_PIXELS[1] / logo.height)
            picture = {
                "image_data": io.BytesIO(logo.png),
                "x_scale": scale,
                "y_scale": scale,
                "decorative": True,
            }
            self.cells.set_row_pixels(0, _LOGO_PIXELS[1] + 8)
            self.cells.insert_image(0, 0, "logo.png", picture)
            self.row += 1
        self.paragraph(content.title, font_size=15, bold=True, font_color=book.colours.accent)
        self.paragraph(content.basis, font_color=QUIET)

    def heading(self, text: str) -> None:
        self.row += 1
        self.paragraph(text, font_size=11, bold=True, font_color=self.book.colours.accent)

    def paragraph(self, text: str, **style: Any) -> None:
        self.line([(text, len(self.widths), style)])

    def line(self, parts: list[tuple[str, int, dict[str, Any]]]) -> None:
        """A row of texts, each with the columns that it spans and its style, as high as the longest needs."""
        column, height = 0, _LINE_POINTS
        for text, span, style in parts:
            self.text(self.row, column, text, columns=span, **{"text_wrap": True, "valign": "top", **style})
            # Excel does not fit the height of merged cells.
            scale = style.get("font_size", 10) / 10
            room = _LETTERS_A_DIGIT * sum(self.widths[column : column + span]) / scale
            lines = sum(math.ceil(len(part) / room) or 1 for part in text.replace(LOWERED, "").split("\n"))
            column, height = column + span, max(height, lines * _LINE_POINTS * scale)
        self.cells.set_row(self.row, min(height + 1.5, _ROW_POINTS))
        self.row += 1

    def text(
        self, row: int, column: int, text: str, *, rows: int = 1, columns: int = 1, **style: Any
    ) -> None:
        whole = self.book.style(**style)
        if rows * columns > 1:
            self.cells.merge_range(row, column, row + rows - 1, column + columns - 1, "", whole)
        self.cells.write_string(row, column, text.replace(LOWERED, ""), whole)
        if LOWERED in text:
            font = {name: value for name, value in style.items() if name == "bold" or name.startswith("font")}
            fonts = cycle((self.book.style(**font), self.book.style(**font, font_script=2)))
            runs = (run for run in zip(fonts, text.split(LOWERED), strict=False) if run[1])
            self.cells.write_rich_string(row, column, *chain.from_iterable(runs), whole)

    def formula(self, row: int, column: int, formula: str, value: float | str, **style: object) -> None:
        """With its value, for the previewers that compute nothing."""
        if len(formula) >= _FORMULA_LENGTH:
            raise InputError(
                "datasheet_error.formula_too_long", product=self.book.content.title, limit=_FORMULA_LENGTH
            )
        self.cells.write_formula(row, column, f"={formula}", self.book.style(**style), value)

    def accept(self, first: tuple[int, int], last: tuple[int, int], kind: Entry) -> None:
        criteria, least = {"not_negative": (">=", 0), "any_number": (">", -1e15)}.get(kind, (">", 0))
        rule = {
            "validate": "integer" if kind == "whole_number" else "decimal",
            "criteria": criteria,
            "value": least,
        }
        message = say(f"datasheet_calculator.{kind}", self.book.lang)
        self.cells.data_validation(*first, *last, {**rule, "error_message": message})


def _running(*parts: str) -> str:
    """Text for a page's header or footer, where & starts a code and digits would add to the font's size."""
    text = " · ".join(filter(None, parts))
    while len(text) + text.count("&") > _FOOTER_LENGTH:
        text = text[:-2] + "…"
    return '&8&"Arial,Regular"' + text.replace("&", "&&")


def number_format(precision: Precision) -> str:
    """Significant digits have no fixed decimals, and a format must not round what another size gives."""
    return "General" if precision.significant else f"0.{'0' * (precision.decimals or 0)}".rstrip(".")
