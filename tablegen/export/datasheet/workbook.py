"""The datasheet as a workbook: a sheet of formulas and sources, a calculator, and a live sheet a table."""

import io
import math
import textwrap
from datetime import datetime
from itertools import groupby
from typing import Any

from xlsxwriter.utility import xl_col_to_name, xl_rowcol_to_cell

from tablegen.errors import InputError
from tablegen.export.datasheet.arithmetic import entry_of
from tablegen.export.datasheet.blocks import DASH, Block, whole_table
from tablegen.export.datasheet.brand import Brand, palette, read_logo
from tablegen.export.datasheet.calculator import add_calculator
from tablegen.export.datasheet.cell_formulas import cap_formula, value_formula
from tablegen.export.datasheet.content import describe, outline, variant_title
from tablegen.export.datasheet.form import calculator_form
from tablegen.export.datasheet.headings import LOWERED, Subscripted, sheet_name
from tablegen.export.datasheet.sheet import QUIET, RULE, Book, Sheet, number_format
from tablegen.generate.tables import Datasheet, Table
from tablegen.numbers import Language
from tablegen.wording import say

_DIGITS_A_MM = 0.7
_NARROWEST_TABLE = 80  # digits: room for the title and the footnotes
_PAGE_DIGITS = {"portrait": 120, "landscape": 185}  # at the smallest type that still prints well
_WIDEST_CENTRED = 24  # columns
_COLUMNS = 16_384  # Excel's limit
_MOST_STUBS = 64
_BOXED = {"border": 1, "border_color": RULE}


def render(datasheet: Datasheet, lang: Language, brand: Brand) -> bytes:
    plans = (table.plan for table in datasheet.tables)
    longest = max(
        len(plan.groups.steps) * len({*plan.quantities} - {*plan.per_row}) * len(plan.across.steps)
        for plan in plans
    )
    if longest > _COLUMNS - _MOST_STUBS:
        raise InputError(
            "datasheet_error.too_wide",
            product=datasheet.product.id,
            count=longest,
            limit=_COLUMNS - _MOST_STUBS,
        )
    file, content = io.BytesIO(), describe(datasheet, Subscripted(lang), brand)
    book = Book(file, content, palette(brand), read_logo(brand), lang)
    # A fixed date, so that the same input gives the same bytes.
    book.workbook.set_properties(
        {"title": content.title, "author": content.publisher, "created": datetime(2000, 1, 1)}
    )
    _overview(book)
    add_calculator(book, calculator_form(datasheet, lang))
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
    on_first_page = sum(
        sum(widths[:count]) <= _PAGE_DIGITS["landscape"] for count in range(1, min(len(widths), 99) + 1)
    )
    sheet = Sheet(book, sheet_name(table, lang), widths, text_columns=on_first_page)
    if book.content.footer:
        sheet.paragraph(book.content.footer, font_color=QUIET)
    if variant := table.rules.variant:
        sheet.paragraph(variant_title(variant, lang), font_color=QUIET)
    sheet.heading(block.caption)
    top = sheet.row + len(block.head)
    _head(sheet, block)
    _inputs(sheet, table, block, top)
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
            if heading.value is None:
                # The middle of a very wide heading is out of sight, or on the edge of a page.
                align = "left" if heading.columns > _WIDEST_CENTRED else "center"
                text = LOWERED.join(heading.runs)
                sheet.text(
                    row, column, text, rows=heading.rows, columns=heading.columns, align=align, **style
                )
            else:
                sheet.cells.write_number(row, column, heading.value, sheet.book.style(align="right", **style))
            if heading.rows == 1 and (room := sum(sheet.widths[column : column + heading.columns])):
                lines = max(lines, len(textwrap.wrap("".join(heading.runs), max(int(room), 1))))
            column += heading.columns
        sheet.cells.set_row(row, 15 * lines)


def _inputs(sheet: Sheet, table: Table, block: Block, top: int) -> None:
    """The rows' headings. These and the values that run across can be typed over."""
    book, plan = sheet.book, table.plan
    counts = plan.axes == "elements"
    for index, column in enumerate(block.columns):
        if column.is_input:
            own = table.rules.product.inputs.get(column.quantity)
            # More decimals show where they are typed.
            decimals = own and own.precision and own.precision.decimals
            digits = f"0.{'0' * decimals}######" if decimals else "General"
            style = book.style(
                **_BOXED, bold=True, bg_color=book.colours.tint, align="right", num_format=digits
            )
            sheet.cells.write_column(top, index, [row[index].value for row in block.body], style)
            last = top + len(block.body) - 1, index
            sheet.accept((top, index), last, entry_of("elements" if counts else column.quantity))
    for name in plan.across.inputs:
        last = top - 1, len(block.columns) - 1
        sheet.accept((top - 1, block.stubs), last, entry_of("elements" if counts else name))


def _typed(table: Table, block: Block, index: int, top: int, row: str) -> dict[str, str]:
    """The reference of each input that can be typed, for a cell in the column `index` and the row named."""
    typed = {
        column.quantity: f"${xl_col_to_name(position)}{row}"
        for position, column in enumerate(block.columns[: block.stubs])
        if column.is_input
    }
    across = table.plan.across.inputs if index >= block.stubs else ()
    return typed | dict.fromkeys(across, xl_rowcol_to_cell(top - 1, index, row_abs=True))


def _body(sheet: Sheet, table: Table, block: Block, top: int) -> None:
    values = f"{xl_col_to_name(block.stubs)}{{row}}:{xl_col_to_name(len(block.columns) - 1)}{{row}}"
    for index, column in enumerate(block.columns):
        if column.is_input:
            continue
        # Translated once for the column, and filled in for each row.
        formula = value_formula(table, column, _typed(table, block, index, top, "{row}"), values)
        number = {
            **_BOXED,
            "align": "right",
            "num_format": number_format(table.plan.precisions[column.quantity]),
        }
        for row, cells in enumerate(block.body, top):
            cell, filled = cells[index], formula.replace("{row}", str(row + 1))
            shading = {"bg_color": sheet.book.colours.cap} if cell.kind == "cap" else {}
            sheet.formula(row, index, filled, DASH if cell.value is None else cell.value, **number, **shading)


def _shade_cap(sheet: Sheet, table: Table, block: Block, top: int) -> None:
    """The cells' own shading serves previewers. These two rules overrule it, and follow the sizes."""
    for _, run in groupby(enumerate(block.columns), lambda pair: (pair[1].quantity, pair[1].group)):
        (first, column), *others = run
        if column.quantity != "sigma_Rd":
            continue
        typed = _typed(table, block, first, top, str(top + 1))
        if capped := cap_formula(table, column, typed, xl_rowcol_to_cell(top, first)):
            area = top, first, top + len(block.body) - 1, first + len(others)
            for condition, colour in ((capped, sheet.book.colours.cap), (f"NOT({capped})", "#ffffff")):
                rule = {"type": "formula", "criteria": f"={condition}"}
                sheet.cells.conditional_format(*area, rule | {"format": sheet.book.style(bg_color=colour)})
