"""A calculation's steps as people read them: symbol, formula, numbers, result and clause.

`step_lines(steps, lang, MathML)` serves pages, `Typst` PDFs and `Text` the terminal. The formulas are the
very expressions that gave the values.
"""

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple

from tablegen.catalog.model import Concept
from tablegen.design.concept import shown_symbol, term
from tablegen.design.steps import Aliases, Step
from tablegen.formula.expression import Expression
from tablegen.formula.scalar import Values
from tablegen.formula.tree import TOLERANCE, Binary, Call, Comparison, Logic, Name, Negation, Node, Number
from tablegen.formula.typeset import Text
from tablegen.numbers import Language, format_number, round_printed

# Enough to follow each line with a calculator, and no more than the documents' constants have.
_SIGNIFICANT_DIGITS = 4


class StepLine(NamedTuple):
    """`symbol`, `formula`, `numbers` and `condition` are in the notation asked for; the rest is text.

    Symbol, formula, numbers and result, without the empty ones, make one chain of equations.
    """

    title: str
    symbol: str
    formula: str  # empty for a constant
    numbers: str  # the formula with its numbers; empty where that would only repeat the result
    condition: str  # the range of the formula's branch; empty where it has none
    result: str
    unit: str
    source: str


def step_lines(
    steps: Iterable[Step], lang: Language, notation: type[Text] = Text, concept: Concept = "design"
) -> list[StepLine]:
    """Give all steps of one calculation at once: a value then reads the same wherever it is used."""
    shown: dict[tuple[str, float], str] = {}  # a strip and its piece share their symbols
    lines = []
    for step in steps:
        lines.append(_line(step, shown, lang, notation, concept))
        shown[step.symbol, step.value] = lines[-1].result
    return lines


def figure(value: float, unit: str, lang: Language) -> str:
    """A computed value: rotations to one decimal as in the tables, all else to four significant digits."""
    if not math.isfinite(value):
        return "∞"
    if unit == "‰":
        return format_number(round_printed(value, 1), None, lang)
    digits = math.floor(math.log10(abs(value))) + 1 if value else 1
    decimals = max(_SIGNIFICANT_DIGITS - digits, 1 if unit.startswith("kN") else 0)
    return format_number(round_printed(value, decimals), None, lang).replace("-", "−")


def shown_utilisation(value: float) -> float:
    """At three decimals, a verification that fails must not read 1.000."""
    return max(value, 1.001) if value > 1 + TOLERANCE else value


def utilisation_figure(value: float, lang: Language) -> str:
    return format_number(shown_utilisation(value), 3, lang) if math.isfinite(value) else "∞"


def condition_met(condition: Expression, values: Values, lang: Language, notation: type[Text] = Text) -> str:
    """A condition that holds, with numbers. Of several alternatives, only the one that is true."""
    tree = condition.tree
    if isinstance(tree, Logic) and tree.operator == "or":
        tree = next(option for option in tree.operands if Expression("", option).holds(values))
    return notation(lang, {name: figure(values[name], "", lang) for name in condition.names}).render(tree)


def _line(
    step: Step, shown: Mapping[tuple[str, float], str], lang: Language, notation: type[Text], concept: Concept
) -> StepLine:
    names = step.formula.names | (step.when.names if step.when else frozenset())
    aliases = {name: shown_symbol(step.aliases.get(name, name), concept) for name in names}
    tree = _renamed(step.formula.tree, aliases)
    used = [step.aliases.get(name, name) for name in step.formula.names]
    numbers = {
        shown_symbol(name, concept): shown.get((name, step.values[name])) or _given(step.values[name], lang)
        for name in used
    }
    symbols, figures = notation(lang), notation(lang, numbers)
    formula = "" if isinstance(tree, Number) else symbols.render(tree)
    substituted = "" if isinstance(tree, Number | Name) else figures.render(tree)
    if step.cap is not None and formula:
        cap = symbols.number(format_number(step.cap, None, lang))
        formula, substituted = (symbols.call("min", [each.render(tree), cap]) for each in (symbols, figures))
        if step.uncapped > step.cap + TOLERANCE:
            uncapped = symbols.call("min", [symbols.number(figure(step.uncapped, step.unit, lang)), cap])
            substituted = symbols.row([substituted, symbols.sign("="), uncapped])
    is_ratio = step.name == "utilisation"
    return StepLine(
        title=(step.label or term(f"step.{step.name}", concept)).text(lang),
        symbol=symbols.variable(shown_symbol(step.symbol, concept)),
        formula=formula,
        numbers=substituted,
        condition=symbols.render(_renamed(step.when.tree, aliases)) if step.when else "",
        result=utilisation_figure(step.value, lang) if is_ratio else figure(step.value, step.unit, lang),
        unit=step.unit,
        source=step.source.text(lang),
    )


def _given(value: float, lang: Language) -> str:
    return format_number(value, None, lang) if math.isfinite(value) else "∞"


def _renamed(node: Node, aliases: Aliases) -> Node:
    match node:
        case Name(name):
            return Name(aliases.get(name, name))
        case Negation(operand):
            return Negation(_renamed(operand, aliases))
        case Binary(operator, left, right):
            return Binary(operator, _renamed(left, aliases), _renamed(right, aliases))
        case Call(function, arguments):
            return Call(function, tuple(_renamed(argument, aliases) for argument in arguments))
        case Comparison() | Logic():
            return replace(node, operands=tuple(_renamed(operand, aliases) for operand in node.operands))
    return node
