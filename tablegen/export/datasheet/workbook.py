"""The datasheet as a workbook: a sheet of formulas and sources, a calculator, and a live sheet a table."""

import io
import math
from datetime import datetime
from typing import Any

from xlsxwriter.utility import xl_range, xl_rowcol_to_cell

from tablegen.errors import InputError
from tablegen.export.datasheet.blocks import DASH, Block, whole_table
from tablegen.export.datasheet.brand import Brand, palette, read_logo
from tablegen.export.datasheet.calculator import add_calculator
from tablegen.export.datasheet.cell_formulas import cap_formula, value_formula
from tablegen.export.datasheet.content import describe, outline, variant_rules, variant_title
from tablegen.export.datasheet.example import typical_bearing
from tablegen.export.datasheet.sheet import (
    QUIET,
    RULE,
    Book,
    Sheet,
    Subscripted,
    decimals_format,
    subscripted,
)
from tablegen.generate.tables import Datasheet, Table
from tablegen.numbers import Language
from tablegen.wording import say

_DIGITS_A_MM = 0.7
_NARROWEST_TABLE = 80  # digits: room for the title and the footnotes
_PAGE_DIGITS = {"portrait": 120, "landscape": 185}  # at the smallest type that still prints well
_WIDEST_CENTRED = 24  # columns
_COLUMNS = 16_384  # Excel's limit
_BOXED = {"border": 1, "border_color": RULE}


def render(datasheet: Datasheet, lang: Language, brand: Brand) -> bytes:
    if (longest := max(len(table.lengths) for table in datasheet.tables)) > _COLUMNS - 2:
        raise InputError(
            "datasheet_error.too_wide", product=datasheet.product.id, count=longest, limit=_COLUMNS - 2
        )
    file, content = io.BytesIO(), describe(datasheet, Subscripted(lang), brand)
    book = Book(file, content, palette(brand), read_logo(brand), lang)
    # A fixed date, so that the same input gives the same bytes.
    book.workbook.set_properties(
        {"title": content.title, "author": content.publisher, "created": datetime(2000, 1, 1)}
    )
    _overview(book)
    add_calculator(book, variant_rules(datasheet), typical_bearing(datasheet))
    for table in datasheet.tables:
        _table_sheet(book, table)
    book.workbook.close()
    return file.getvalue()


def _overview(book: Book) -> None:
    content, lang = book.content, book.lang
    sheet = Sheet(book, say("datasheet_heading.overview", lang), [36, 54, 26])
    if content.publisher:
        sheet.paragraph(content.publisher, bold=True)
    for notice in content.notices:
        sheet.paragraph(notice, bg_color=book.colours.tint)
    sheet.row += 1
    for fact in content.facts:
        sheet.line([(fact.label, 1, {"font_color": QUIET}), (fact.text, 2, {})])
    ruled = {"bottom": 1, "bottom_color": RULE}
    for heading, entries in outline(content, lang):
        sheet.heading(heading)
        for label, text, source in entries:
            parts = [(label, 1, ruled)] if label else []
            parts.append((text, 3 - bool(label) - bool(source), ruled))
            sheet.line(
                [*parts, (source, 1, {**ruled, "font_color": QUIET, "indent": 1})] if source else parts
            )


def _table_sheet(book: Book, table: Table) -> None:
    block, lang = whole_table(table, book.lang), book.lang
    stubs, values = block.sizes[: block.stubs], block.sizes[block.stubs :]
    widths = [_DIGITS_A_MM * size for size in stubs]
    widths += [
        max(_DIGITS_A_MM * size, min((_NARROWEST_TABLE - sum(widths)) / len(values), 20)) for size in values
    ]
    widths += [_NARROWEST_TABLE - sum(widths)] if sum(widths) < _NARROWEST_TABLE - 1 else []
    name = say(f"datasheet.sheet_{table.kind}", lang, thickness=table.thicknesses[0])
    name += f" ({table.rules.variant_id})" if table.rules.variant else ""
    on_first_page = sum(
        sum(widths[:count]) <= _PAGE_DIGITS["landscape"] for count in range(1, min(len(widths), 99) + 1)
    )
    sheet = Sheet(book, name, widths, text_columns=on_first_page)
    if book.content.footer:
        sheet.paragraph(book.content.footer, font_color=QUIET)
    if variant := table.rules.variant:
        sheet.paragraph(variant_title(variant, lang), font_color=QUIET)
    sheet.heading(block.caption)
    top = sheet.row + len(block.head)
    _head(sheet, block)
    _body(sheet, table, block, top)
    _shade_cap(sheet, table, block, top)
    sheet.row = top + len(block.body) + 1
    for note in (*block.footnotes, say("datasheet.live_cells", lang)):
        sheet.paragraph(note, font_size=9, font_color=QUIET)
    sheet.cells.freeze_panes(top, block.stubs)
    sheet.set_header(block.caption)
    sheet.cells.repeat_rows(top - len(block.head), top - 1)
    sheet.cells.repeat_columns(0, block.stubs - 1)
    if sum(widths) > _PAGE_DIGITS["portrait"]:
        sheet.cells.set_landscape()
        sheet.cells.fit_to_pages(math.ceil(sum(widths) / _PAGE_DIGITS["landscape"]), 0)


def _head(sheet: Sheet, block: Block) -> None:
    style: dict[str, Any] = {
        **_BOXED,
        "bold": True,
        "bg_color": sheet.book.colours.tint,
        "valign": "vcenter",
        "text_wrap": True,
    }
    for depth, headings in enumerate(block.head):
        row, column, lines = sheet.row + depth, block.stubs if depth else 0, 1
        for heading in headings:
            if heading.length is None:
                # The middle of a very wide heading is out of sight, or on the edge of a page.
                align = "left" if heading.columns > _WIDEST_CENTRED else "center"
                text = subscripted(heading.text)
                sheet.text(
                    row, column, text, rows=heading.rows, columns=heading.columns, align=align, **style
                )
            else:
                sheet.cells.write_number(
                    row, column, heading.length, sheet.book.style(align="right", **style)
                )
            if heading.rows == 1 and (room := sum(sheet.widths[column : column + heading.columns])):
                lines = max(lines, math.ceil(len(heading.text.replace("_", "")) / room))
            column += heading.columns
        sheet.cells.set_row(row, 15 * lines)


def _body(sheet: Sheet, table: Table, block: Block, top: int) -> None:
    book, axis, last = sheet.book, block.stubs - 1, len(block.columns) - 1
    decimals = table.rules.product.tables.decimals
    for index, column in enumerate(block.columns):
        if index == axis:
            style = book.style(**_BOXED, bold=True, bg_color=book.colours.tint, align="right")
            sheet.cells.write_column(top, axis, table.widths, style)
            continue
        # Translated once for the column, and filled in for each row.
        length = xl_rowcol_to_cell(top - 1, index, row_abs=True)
        formula = value_formula(table, column, "{width}", length, "{row}")
        number = {**_BOXED, "align": "right", "num_format": decimals_format(decimals[column.quantity])}
        for row, cells in enumerate(block.body, top):
            width = xl_rowcol_to_cell(row, axis, col_abs=True)
            filled = formula.replace("{width}", width).replace("{row}", xl_range(row, block.stubs, row, last))
            cell = cells[index]
            shading = {"bg_color": book.colours.cap} if cell.kind == "cap" else {}
            sheet.formula(row, index, filled, DASH if cell.value is None else cell.value, **number, **shading)
    whole = table.kind == "elements"
    sheet.accept_sizes((top, axis), (top + len(block.body) - 1, axis), whole=whole)
    if table.lengths:
        sheet.accept_sizes((top - 1, block.stubs), (top - 1, last), whole=whole)


def _shade_cap(sheet: Sheet, table: Table, block: Block, top: int) -> None:
    """The cells' own shading serves previewers. These two rules overrule it, and follow the sizes."""
    if not table.lengths:
        return
    first = block.stubs
    width, length = (
        xl_rowcol_to_cell(top, first - 1, col_abs=True),
        xl_rowcol_to_cell(top - 1, first, row_abs=True),
    )
    if capped := cap_formula(table, block.columns[first], width, length, xl_rowcol_to_cell(top, first)):
        area = top, first, top + len(block.body) - 1, len(block.columns) - 1
        for condition, colour in ((capped, sheet.book.colours.cap), (f"NOT({capped})", "#ffffff")):
            rule = {
                "type": "formula",
                "criteria": f"={condition}",
                "format": sheet.book.style(bg_color=colour),
            }
            sheet.cells.conditional_format(*area, rule)
