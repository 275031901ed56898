"""A workbook's cells as a person sees them, for datasheets and schedules alike."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from openpyxl.cell.rich_text import CellRichText
from openpyxl.utils import coordinate_to_tuple, get_column_letter

from tablegen.read.formats.appearance import Appearance
from tablegen.read.formats.drawings import Drawing, drawings
from tablegen.read.formats.package import Package, refusing_damage
from tablegen.read.formats.pictures import may_be_table
from tablegen.read.raw import RawCell

Place = tuple[int, int]  # row and column, from 1

# In points and in characters: no digit fits.
_LOWEST_ROW, _NARROWEST_COLUMN = 3, 0.5
# So many formulas that all give 0 were not calculated.
_FEWEST_ZEROS = 4
_RICH_VALUE = re.compile(rb'<(?:\w+:)?c r="([A-Z]{1,3}\d{1,7})"[^>]* vm="')
_PICTURE_FORMULA = re.compile(r"\b(?:IMAGE|DISPIMG)\(")


class SheetCell(NamedTuple):
    shown: RawCell  # its text without raised marks and struck-out runs, and any doubt about it
    value: Any = None  # as stored, if it is no text; otherwise the text shown
    number_format: str = "General"
    formula: str = ""


@dataclass
class Sheet:
    title: str
    hidden: bool
    cells: dict[Place, SheetCell]  # those that show something, or should
    merged: list[tuple[range, range]]  # rows and columns
    drawings: list[Drawing]
    hidden_rows: set[int]
    hidden_columns: set[int]

    def address(self, row: int, column: int) -> str:
        is_plain = re.fullmatch(r"[^\W\d]\w*", self.title)
        name = self.title if is_plain else "'{}'".format(self.title.replace("'", "''"))
        return f"{name}!{get_column_letter(min(column, 2**14))}{row}"


def shown_sheets(data: bytes, path: Path) -> list[Sheet]:
    with refusing_damage(path):
        package = Package(data, path)
        values, formulas = package.load()
        parts = package.sheet_parts()
        sheets = [
            _sheet(package, parts.get(sheet.title, ""), sheet, written)
            for sheet, written in zip(values.worksheets, formulas.worksheets, strict=True)
        ]
        asked = package.tree(package.book).find("{*}calcPr")
    # A program that cannot calculate stores 0 with each formula, and asks Excel to calculate on opening.
    results = [cell for sheet in sheets for cell in sheet.cells.values() if cell.formula]
    zeros = [cell for cell in results if cell.value == 0 and cell.value is not False]
    is_asked = asked is not None and asked.get("fullCalcOnLoad") in ("1", "true")
    if is_asked or len(zeros) == len(results) >= _FEWEST_ZEROS:
        for cell in zeros:
            cell.shown.text, cell.shown.doubt = "", "no_cached_value"
    return sheets


def _sheet(package: Package, part: str, sheet: Any, written: Any) -> Sheet:
    frame = package.tree(part)
    appearance = Appearance(sheet, frame, package.tree("xl/theme/theme1.xml"))
    drawn = list(drawings(package, part, frame, sheet))
    rich = {coordinate_to_tuple(cell.decode()) for cell in _RICH_VALUE.findall(package.parts.get(part, b""))}
    has_print = bool(rich) and _has_print_in_cells(package)
    cells = {}
    # The public iterators create every empty cell up to the farthest one.
    for place, cell in sheet._cells.items():
        source = written.cell(*place)
        formula = str(getattr(source.value, "text", source.value)) if source.data_type == "f" else ""
        if (place in rich and cell.data_type == "e") or _PICTURE_FORMULA.search(formula):
            cells[place] = SheetCell(RawCell(doubt="drawn"))
            if formula or has_print:
                rows, columns = (range(number, number) for number in place)
                drawn.append(Drawing(rows, columns, unread="picture"))
        elif cell.value is not None:
            shown = appearance.shown(cell)
            value = shown.text if isinstance(cell.value, str | CellRichText) else cell.value
            cells[place] = SheetCell(shown, value, cell.number_format, formula)
        elif formula and cell.data_type != "str":
            cells[place] = SheetCell(RawCell(doubt="no_cached_value"), formula=formula)
    merged = [
        (range(area.min_row, area.max_row + 1), range(area.min_col, area.max_col + 1))
        for area in sheet.merged_cells.ranges
    ]
    _cover(cells, merged, [drawing for drawing in drawn if drawing.opaque or drawing.text])
    rows_hidden = {n for n, row in sheet.row_dimensions.items() if row.hidden or _below(row.ht, _LOWEST_ROW)}
    columns_hidden = {
        number
        for column in sheet.column_dimensions.values()
        if column.hidden or _below(column.width or None, _NARROWEST_COLUMN)
        for number in range(column.min or 0, min(column.max or 0, 2**14) + 1)
    }
    return Sheet(
        sheet.title, sheet.sheet_state != "visible", cells, merged, drawn, rows_hidden, columns_hidden
    )


def _below(size: float | None, least: float) -> bool:
    return size is not None and size < least


def _has_print_in_cells(package: Package) -> bool:
    pictures = package.links("xl/richData/richValueRel.xml").values()
    return not pictures or any(may_be_table(package.parts.get(name)) for name in pictures)


def _cover(cells: dict[Place, SheetCell], merged: list[tuple[range, range]], covers: list[Drawing]) -> None:
    if not covers:
        return
    areas = {(rows.start, columns.start): (rows, columns) for rows, columns in merged}
    for (row, column), cell in cells.items():
        rows, columns = areas.get((row, column), (range(row, row + 1), range(column, column + 1)))
        if any(_meet(rows, cover.rows) and _meet(columns, cover.columns) for cover in covers):
            cell.shown.doubt = "covered"


def _meet(one: range, other: range) -> bool:
    return max(one.start, other.start) < min(one.stop, other.stop)
