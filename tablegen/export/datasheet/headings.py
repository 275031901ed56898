"""The words in, above and below a table: its headings, its caption and its footnotes."""

from collections.abc import Iterator, Mapping

from tablegen.catalog.laws import PRINTED
from tablegen.catalog.model import Declared, Limit, Product
from tablegen.catalog.plan import SIZES
from tablegen.catalog.rules import Size
from tablegen.design.permission import longest_length
from tablegen.formula.typeset import Text
from tablegen.generate.tables import Table
from tablegen.generate.values import free_proportions
from tablegen.numbers import Language, format_number, round_printed, settle
from tablegen.wording import Message, Phrase, Wordable, say

# Stands on both sides of a subscript. Unicode keeps this code point for a program's own use.
LOWERED = "\ufdd0"
_SYMBOLS = {"thickness": "t", "width": "a", "length": "b", "diameter": "D", "rotation": "α"}


class Subscripted(Text):
    """Plain text whose subscripts are marked, so that each format can set them as it does."""

    def symbol(self, base: str, subscript: str) -> str:
        return f"{base}{LOWERED}{subscript}{LOWERED}" if subscript else base


def subscripted(words: str) -> str:
    """Words of our own, in which σRd and F_Rd are to have a real subscript."""
    return words.replace("σRd", "σ_Rd").replace("_Rd", f"{LOWERED}Rd{LOWERED}")


def plain(marked: str) -> str:
    """As running text has it: σRd and F_Rd."""
    runs = marked.split(LOWERED)
    lowered = (
        f"_{run}" if index % 2 and runs[index - 1][-1].isascii() else run for index, run in enumerate(runs)
    )
    return "".join(lowered)


def named(own: Declared, lang: Language) -> str:
    """Its name and its symbol, with the subscript marked."""
    symbol = Subscripted(lang).variable(own.symbol)
    return f"{own.label.text(lang)} {symbol}" if own.label else symbol


def heading(table: Table, name: str, lang: Language, *, spanning: bool = False) -> str:
    """That of a quantity or an input, with its unit. Above several columns, its full name has room."""
    plan, product = table.plan, table.rules.product
    if own := product.inputs.get(name) or product.quantities.get(name):
        words = named(own, lang)
    elif plan.axes == "elements" and name in {"width", "length"}:
        return say(f"datasheet_table.elements_{name}", lang)
    elif name == "width" and _by_shorter_side(table):
        words = say("datasheet_table.shorter_side", lang)
    else:
        key = f"{name}_{product.concept}" if PRINTED.get(name) == "sigma_Rd" else name
        words = subscripted(say(f"datasheet_table.{key}{'_long' * (spanning and name in PRINTED)}", lang))
    return f"{words} [{plan.units[name]}]" if plan.units[name] else words


def _by_shorter_side(table: Table) -> bool:
    plan = table.plan
    return (
        plan.shape == "rectangle" and bool(plan.widths) and not plan.lengths and plan.quantities != ("alpha",)
    )


def shown_input(table: Table, name: str, value: float, lang: Language) -> tuple[str, float]:
    """An input's text and number in the table's unit. Its decimals never round it."""
    own, number = table.rules.product.inputs.get(name), settle(value * table.plan.factor(name))
    places = max(own.precision.places(number), 0) if own and own.precision else 0
    while places < 15 and round_printed(number, places) != number:
        places += 1
    return format_number(number, places, lang), number


def equation(table: Table, name: str, value: float, lang: Language) -> str:
    """Such as t = 10 mm, with any subscript marked."""
    own = table.rules.product.inputs.get(name)
    symbol = Subscripted(lang).variable(own.symbol) if own else _SYMBOLS[name]
    return f"{symbol} = {shown_input(table, name, value, lang)[0]} {table.plan.units[name]}".rstrip()


def group_heading(table: Table, place: Mapping[str, float], lang: Language) -> str:
    ((name, value),) = place.items()
    text = equation(table, name, value, lang)
    if name in {"width", "length"}:  # a and b would say which is the shorter
        return f"{say(f'datasheet_table.{name}', lang)} {text.partition('= ')[2]}"
    unapproved = name == "thickness" and value in table.rules.product.unapproved_thicknesses
    return f"{text} ({say('datasheet.no_approval', lang)})" if unapproved else text


def caption(table: Table, lang: Language, *more: Wordable) -> str:
    """The line above a table."""
    plan, product = table.plan, table.rules.product
    (place,) = plan.separate.places()
    fixed = [_fixed(table, name, value, lang) for name, value in place.items()]
    subject = plan.title or (
        None if fixed and plan.kind in {"grid", "elements", "other"} else _subject(table)
    )
    parts: list[Wordable] = [*filter(None, [subject]), *map(Phrase, fixed)]
    if table.rules.variant:
        parts.append(Message("datasheet.variant", id=table.rules.variant.id))
    if place.get("thickness") in product.unapproved_thicknesses:
        parts.append(Message("datasheet.no_approval"))
    if (count := _elements_above(table)) is not None:
        parts.append(Message("datasheet.elements_above", count=count))
    if plan.derived:
        parts.append(Message("datasheet.derived"))
    text = ", ".join(part.text(lang) for part in (*parts, *more))
    return text if plan.title or not _SYMBOLS.keys() & place.keys() else text[0].upper() + text[1:]


def _subject(table: Table) -> Message:
    return Message(f"datasheet_table.caption_{table.kind}")


def _fixed(table: Table, name: str, value: float, lang: Language) -> str:
    if own := table.rules.product.inputs.get(name):
        label = own.label.text(lang) if own.label else ""
    elif name in {"width", "length"}:
        return group_heading(table, {name: value}, lang)
    else:
        label = say(f"datasheet_table.fixed_{name}", lang)
    return f"{label} {plain(equation(table, name, value, lang))}".strip()


def constant_sentence(tables: list[Table], lang: Language) -> str:
    """What is said in the place of grids that would repeat one number."""
    first, rules = tables[0], tables[0].rules
    (branch,) = rules.for_shape("rectangle").laws["sigma_Rd"]
    symbol = Text(lang).variable(rules.product.law_kind("sigma_Rd").symbol)
    formula = f"{symbol} = {branch.formula.text(lang)} {first.plan.units['sigma_Rd']}"
    formula = (
        say("datasheet.formula_for", lang, formula=formula, conditions=branch.when)
        if branch.when
        else formula
    )
    return say("datasheet_table.constant", lang, formula=formula)


def sheet_name(table: Table, lang: Language) -> str:
    """Short, as a worksheet's tab is."""
    plan = table.plan
    (place,) = plan.separate.places()
    parts = [plain(equation(table, name, value, lang)) for name, value in place.items()]
    if not parts or plan.kind not in {"grid", "elements", "other"}:
        parts.insert(0, say(f"datasheet_table.sheet_{plan.kind}", lang))
    elif plan.quantities == ("F_Rd",):
        parts.insert(0, plan.units["F_Rd"])
    return ", ".join(parts) + (f" ({table.rules.variant_id})" if table.rules.variant else "")


def _elements_above(table: Table) -> int | None:
    """The count of spring elements that a table of loads by size assumes."""
    strip = table.rules.product.tables.strip
    return strip.elements_above if strip and (table.kind == "strip" or "F_Rd" in table.quantities) else None


def footnotes(table: Table, lang: Language) -> list[str]:
    """What a table's dashes mean, and the conditions under which it holds."""
    return [note.text(lang) for note in (*_dashes(table, lang), *_conditions(table, table.rules.product))]


def _dashes(table: Table, lang: Language) -> Iterator[Message]:
    own = "" if set(table.plan.inputs) & set(SIZES) else "_other"
    if limits := [cited(limit) for limit in table.broken_limits]:
        yield Message(f"datasheet.dash{own}", limits="; ".join(limit.text(lang) for limit in limits))
    if (table.cells["exact"].is_null() & table.cells["limit"].is_null()).any():
        yield Message(f"datasheet.dash_no_formula{own}")


def _conditions(table: Table, product: Product) -> Iterator[Message]:
    plan, rules = table.plan, table.rules.for_shape(table.plan.shape)
    if unapproved := [t for t in table.thicknesses if t in product.unapproved_thicknesses]:
        yield Message("datasheet.unapproved", thicknesses=unapproved)
    if plan.axes == "elements":
        yield Message("datasheet.elements_note")
    if (count := _elements_above(table)) is not None:
        yield Message("datasheet.elements_above_note", count=count)
    if _by_shorter_side(table) and not all(free_proportions(rules, name) for name in plan.quantities):
        yield Message("datasheet_table.square_note")
    if "rotation" in plan.inputs:
        yield Message("datasheet_table.rotation_note")
    if plan.derived:
        yield Message("datasheet.derived_note")
    if plan.shape == "strip" and plan.widths and not product.counts_elements:
        widest = Size("strip", table.thicknesses[0], plan.widths[-1])
        if length := longest_length(rules, widest):
            yield Message("datasheet.pieces_note", length=length)
    if product.is_bearing and "alpha" not in rules.laws:
        yield Message("datasheet.not_stated", law=Message("law.alpha"))


def cited(limit: Limit) -> Message:
    return Message("datasheet.cited", text=limit, source=limit.source)
