"""How a workbook's cell looks: its fonts, its fill and its number format, under its conditional formats."""

import colorsys
import re
from collections.abc import Iterator
from datetime import date, time, timedelta
from typing import Any, NamedTuple

from lxml import etree
from openpyxl.cell.rich_text import CellRichText
from openpyxl.styles.colors import COLOR_INDEX
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.utils import column_index_from_string, range_boundaries

from tablegen.read.formats.number_format import COMPARISONS, format_colour, shown_number, text_affixes
from tablegen.read.formats.package import Element
from tablegen.read.formats.runs import BLACK, WHITE, Colour, Kind, Run, cell_of, is_faint
from tablegen.read.raw import RawCell

# Points. Smaller print is a speck.
_SMALLEST_PRINT = 2.5
_LAST_ROW, _LAST_COLUMN = 2**20, 2**14
_THEME = ("lt1", "dk1", "lt2", "dk2", *(f"accent{n}" for n in range(1, 7)), "hlink", "folHlink")
_SHIFTS: dict[str, Kind] = {"superscript": "raised", "subscript": "lowered"}
_OPERATORS = {
    "greaterThan": [">"],
    "greaterThanOrEqual": [">="],
    "lessThan": ["<"],
    "lessThanOrEqual": ["<="],
    "equal": ["="],
    "notEqual": ["<>"],
    "between": [">=", "<="],
}
_COMPARISON = re.compile(r"([^<>=]+)(<=|>=|<>|<|>|=)([^<>=]+)")
_ADDRESS = re.compile(r"(\$?)([A-Z]{1,3})(\$?)([0-9]{1,7})")


class Look(NamedTuple):
    """What one layer of formatting sets. None leaves it to the layer below, or is unknown."""

    number_format: str | None = None
    ink: Colour | None = None
    paper: Colour | None = None
    struck: bool | None = None

    def over(self, below: "Look") -> "Look":
        return Look._make(other if own is None else own for own, other in zip(self, below, strict=True))


class Condition(NamedTuple):
    """A conditional format."""

    areas: list[tuple[int, int, int, int]]  # left, top, right, bottom
    rule: Element
    look: Look


class Appearance:
    """That of one sheet's cells. `frame` is the sheet's XML."""

    def __init__(self, sheet: Any, frame: Element, theme: Element) -> None:
        self.cells = sheet._cells
        self.indexed = sheet.parent._colors or COLOR_INDEX
        schemes = (theme.find(f".//{{*}}clrScheme/{{*}}{name}/*") for name in _THEME)
        named = ["" if s is None else s.get("lastClr") or s.get("val", "") for s in schemes]
        self.theme = named if named[0] else ["FFFFFF", "000000"]
        self.conditions = sorted(self._conditions(sheet, frame), key=lambda c: int(c.rule.get("priority", 0)))
        # A table's style fills its header, and says so nowhere in the cell.
        self.headers = {
            _area(table.ref)[1] for table in sheet.tables.values() if table.tableStyleInfo and table.ref
        }
        self.styles: dict[tuple[int, ...], tuple[Look, Any]] = {}

    def shown(self, cell: Any) -> RawCell:
        """What a cell with a value shows. If that hangs on an undecided condition, it is in doubt."""
        key = tuple(cell._style or ())
        if key not in self.styles:
            fill = cell.fill
            paper = self._colour(fill.fgColor) if fill.fill_type == "solid" else None
            ink = self._colour(cell.font.color) or BLACK
            look = Look(cell.number_format, ink, paper if fill.fill_type else WHITE, bool(cell.font.strike))
            self.styles[key] = look, cell.font
        base, font = self.styles[key]
        if cell.row in self.headers and base.paper == WHITE:
            base = base._replace(paper=None)
        certain, possible = Look(), []
        for condition in self.conditions:
            if (holds := self._holds(condition, cell)) is None:
                possible.append(certain.over(condition.look))
            elif holds:
                certain = certain.over(condition.look)
                if condition.rule.get("stopIfTrue") in ("1", "true"):
                    break
        shown = self._under(cell.value, font, base, certain)
        if any(self._under(cell.value, font, base, look.over(certain)) != shown for look in possible):
            shown.doubt = "conditional"
        return shown

    def _under(self, value: Any, font: Any, base: Look, conditional: Look) -> RawCell:
        look = conditional.over(base)
        number_format = look.number_format or "General"
        if isinstance(value, date | time | timedelta):
            return RawCell(str(value).removesuffix(" 00:00:00"), doubt="date")
        if isinstance(value, int | float) and not isinstance(value, bool):
            look = look._replace(ink=format_colour(value, number_format) or look.ink)
            shown = cell_of([Run(shown_number(value, number_format), _kind(font, look))])
            shown.stored = True
            return shown
        runs = []
        for part in value if isinstance(value, CellRichText) else [value]:
            own = getattr(part, "font", None)
            layer = Look(None, self._colour(own.color) or BLACK, None, bool(own.strike)) if own else Look()
            runs.append(Run(str(part), _kind(own or font, conditional.over(layer).over(base))))
        before, shows_text, after = text_affixes(number_format)
        kind = _kind(font, look)
        return cell_of([Run(before, kind), *(runs if shows_text else []), Run(after, kind)])

    def _colour(self, colour: Any) -> Colour | None:
        if colour is None or colour.type == "auto":
            return None
        table = {"theme": self.theme, "indexed": self.indexed[:64]}.get(colour.type)
        code = colour.value if table is None else table[colour.value] if colour.value < len(table) else ""
        if not re.search(r"[0-9a-fA-F]{6}$", code):
            return None
        hue, light, saturation = colorsys.rgb_to_hls(*(part / 255 for part in bytes.fromhex(code[-6:])))
        light += colour.tint * (light if colour.tint < 0 else 1 - light)
        return colorsys.hls_to_rgb(hue, light, saturation)

    def _conditions(self, sheet: Any, frame: Element) -> Iterator[Condition]:
        """Those of Excel 2007, and the later ones that openpyxl leaves out."""
        for group in frame.iter("{*}conditionalFormatting"):
            areas = [_area(cells) for cells in (group.get("sqref") or group.findtext("{*}sqref", "")).split()]
            for rule in group.iter("{*}cfRule"):
                styles = sheet.parent._differential_styles.styles
                own: Any = rule.find("{*}dxf")
                if any(part.get("showValue") in ("0", "false") for part in rule):
                    yield Condition(areas, rule, Look(";;;"))  # an icon or a bar in place of the number
                elif own is not None:
                    yield Condition(areas, rule, self._look(DifferentialStyle.from_tree(own)))
                elif 0 <= (index := int(rule.get("dxfId", -1))) < len(styles):
                    yield Condition(areas, rule, self._look(styles[index]))

    def _look(self, style: Any) -> Look:
        font, fill = style.font, getattr(style.fill, "bgColor", None)
        # openpyxl gives a fill without a colour this one.
        paper = None if fill is None or fill.value == "00000000" else self._colour(fill)
        number_format = style.numFmt.formatCode if style.numFmt else None
        return Look(number_format, font and self._colour(font.color), paper, font and font.strike)

    def _holds(self, condition: Condition, cell: Any) -> bool | None:
        """Whether the condition holds for the cell, if it is a plain comparison of numbers."""
        if not any(a[0] <= cell.column <= a[2] and a[1] <= cell.row <= a[3] for a in condition.areas):
            return False
        rule = condition.rule
        formulas = [part.text or "" for part in rule if etree.QName(part).localname in ("formula", "f")]
        if rule.get("type") == "cellIs":
            signs = _OPERATORS.get(rule.get("operator", ""), [])
            own = f"${cell.column_letter}${cell.row}"
            tests = [(own, sign, formula) for sign, formula in zip(signs, formulas, strict=False)]
        elif rule.get("type") == "expression" and (found := _COMPARISON.fullmatch("".join(formulas))):
            tests = [(found[1], found[2], found[3])]
        else:
            return None
        offset = cell.row - condition.areas[0][1], cell.column - condition.areas[0][0]
        sides = [
            (self._operand(left, *offset), sign, self._operand(right, *offset)) for left, sign, right in tests
        ]
        if not sides or any(None in side for side in sides):
            return None
        return all(COMPARISONS[sign](left, right) for left, sign, right in sides)

    def _operand(self, text: str, down: int, across: int) -> Any:
        """The number that a constant or a cell's address stands for, or None."""
        if address := _ADDRESS.fullmatch(text.strip()):
            row = int(address[4]) + (0 if address[3] else down)
            column = column_index_from_string(address[2]) + (0 if address[1] else across)
            value = getattr(self.cells.get((row, column)), "value", None)
            return value if isinstance(value, int | float) else None
        return float(text) if re.fullmatch(r" *-?[0-9]+(?:\.[0-9]+)? *", text) else None


def _kind(font: Any, look: Look) -> Kind:
    if (look.ink and look.paper and is_faint(look.ink, look.paper)) or 0 < (font.sz or 0) < _SMALLEST_PRINT:
        return "invisible"
    return "struck" if look.struck else _SHIFTS.get(font.vertAlign, "plain")


def _area(cells: str) -> tuple[int, int, int, int]:
    left, top, right, bottom = range_boundaries(cells)
    return left or 1, top or 1, right or _LAST_COLUMN, bottom or _LAST_ROW
