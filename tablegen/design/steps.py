"""A calculation that keeps its working: each value with the expression that gave it."""

import math
import re
from collections.abc import Mapping
from functools import cache
from types import MappingProxyType
from typing import Literal, NamedTuple

from tablegen.catalog.laws import LAWS
from tablegen.catalog.rules import Rules
from tablegen.formula.expression import Expression, parse_value
from tablegen.formula.scalar import Values
from tablegen.formula.tree import TOLERANCE
from tablegen.wording import Message, Wordable

Status = Literal["passed", "failed", "not_verified"]
Aliases = Mapping[str, str]

NO_ALIASES: Aliases = MappingProxyType({})
GEOMETRY = Message("product.geometry")
STATICS = Message("design.statics")


class Step(NamedTuple):
    """`symbol` = `formula`, at most `cap`, on the branch where `when` holds."""

    name: str  # its wording in [step]
    symbol: str
    formula: Expression
    value: float
    unit: str
    source: Wordable
    values: Values  # by symbol
    uncapped: float
    cap: float | None = None
    when: Expression | None = None
    aliases: Aliases = NO_ALIASES  # the symbol that stands for a law's variable: its a may be the side b
    label: Wordable | None = None  # in the place of the wording, for a quantity of the product's own


class Verification(NamedTuple):
    """A demand held against a resistance. Where no formula is stated there are no numbers."""

    name: str
    steps: tuple[Step, ...] = ()
    demand: float | None = None
    resistance: float | None = None
    unit: str = ""
    utilisation: float | None = None

    @property
    def status(self) -> Status:
        if self.utilisation is None:
            return "not_verified"
        return "passed" if self.utilisation <= 1 + TOLERANCE else "failed"


@cache
def formula(text: str) -> Expression:
    """One of our own formulas: geometry and statics, which no product file needs to state."""
    return parse_value(text, re.findall(r"[A-Za-z]\w*", text))


class Working:
    """The values so far, by symbol. No symbol is set twice, so every step can refer to the same values."""

    def __init__(self, rules: Rules, values: Values) -> None:
        self.rules = rules
        self.values = dict(values)
        self.steps: list[Step] = []
        self.warnings: list[Message] = []
        self.notes: list[Message] = []

    def compute(self, name: str, symbol: str, text: str, unit: str, source: Wordable) -> Step:
        expression = formula(text)
        value = expression.value(self.values)
        return self.keep(Step(name, symbol, expression, value, unit, source, self.values, value))

    def law(self, law: str, symbol: str | None = None, aliases: Aliases = NO_ALIASES) -> Step | None:
        """A law of the product as the next step; None where the documents state nothing."""
        step = self.trial(self.rules, law, symbol, aliases)
        if step is None and self.rules.approval:
            step = self.trial(self.rules.approval, law, symbol, aliases)
        return step and self.keep(step)

    def trial(self, rules: Rules, law: str, symbol: str | None, aliases: Aliases) -> Step | None:
        """The step that a law would make on the basis of `rules`."""
        values = self.values
        if aliases:
            values = values | {variable: values[alias] for variable, alias in aliases.items()}
        if (outcome := rules.evaluate(law, values)) is None:
            return None
        (value, uncapped, branch), kind = outcome, LAWS.get(law) or rules.product.law_kind(law)
        if value < -TOLERANCE:  # a negative demand would pass any check
            raise rules.impossible(branch, values, value)
        return Step(
            law, symbol or kind.symbol, branch.formula, value, kind.unit, branch.source, self.values,
            uncapped, branch.cap, branch.when, aliases,
        )  # fmt: skip

    def keep(self, step: Step) -> Step:
        self.values[step.symbol] = step.value
        self.steps.append(step)
        return step

    def take(self) -> tuple[Step, ...]:
        """The steps since the last call."""
        steps, self.steps = tuple(self.steps), []
        return steps

    def verify(self, name: str, demand: str, resistance: str, unit: str, source: Wordable) -> Verification:
        """Close the steps so far with the utilisation of the symbol `resistance` by the symbol `demand`."""
        expression = formula(f"{demand} / {resistance}")
        acting, resisting = self.values[demand], self.values[resistance]
        ratio = expression.value(self.values) if resisting > 0 else math.inf
        self.steps.append(Step("utilisation", "eta", expression, ratio, "", source, self.values, ratio))
        return Verification(name, self.take(), acting, resisting, unit, ratio)
