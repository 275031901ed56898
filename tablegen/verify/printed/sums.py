"""The sums of a worked example, recomputed at their printed precision."""

import math
from collections.abc import Iterator, Sequence
from itertools import product as combinations
from typing import NamedTuple

from tablegen.catalog.laws import LAWS
from tablegen.catalog.rules import Rules, Size
from tablegen.formula.scalar import RELATIONS, as_function
from tablegen.formula.tree import Name, Negation, Node, Number, walk
from tablegen.numbers import round_printed
from tablegen.statements.chains import names_in
from tablegen.statements.model import Figure, Side, Sum
from tablegen.statements.reading import quoted
from tablegen.statements.trees import figures_in, rebuilt
from tablegen.verify.printed.formulas import ACTIONS
from tablegen.verify.printed.verdicts import Verdict, differing, not_compared
from tablegen.wording import Fixed, Message

# Each unit in N, mm and plain numbers.
_SCALES = {"kN": 1e3, "kNm": 1e6, "‰": 1e-3, "%": 1e-2, "cm": 10, "m": 1e3, "cm²": 1e2, "m²": 1e6}
_SCALES |= {"kN/m²": 1e-3, "kN/cm²": 10, "N/cm²": 1e-2, "kN/mm²": 1e3, "MN": 1e6}
_FORCES = {"N", "kN", "MN", "N/mm²", "kN/m²", "kN/cm²"}
# A sum for one of these often leaves out the factor 1000 between its units.
_LOOSE = {"kN", "N/mm²", "‰", "kN/m", "kNm"}
_RESISTANCES = {"S", "F_Rd", "A_E", *LAWS} - ACTIONS
_MOST_ROUNDED = 8  # operands of one sum that are tried both as printed and unrounded
_SIGNIFICANT = 4  # digits that a large whole number is taken to have
_MOST_RADIANS = 0.2  # a greater rotation without a unit is in ‰
_NOISE = 1e-9


class Span(NamedTuple):
    """The values that a number may stand for."""

    low: float
    high: float

    def scaled(self, factor: float) -> "Span":
        return Span(self.low * factor, self.high * factor)

    def widened(self, value: float) -> "Span":
        return Span(min(self.low, value), max(self.high, value))

    def prints_as(self, figure: Figure) -> bool:
        half = _half_step(figure) * (1 + _NOISE)
        return self.low - half <= figure.value <= self.high + half


def _half_step(figure: Figure) -> float:
    digits = f"{abs(figure.value):.0f}"
    zeros = min(len(digits) - len(digits.rstrip("0")), max(len(digits) - _SIGNIFICANT, 0))
    return 0.5 * 10.0 ** (-figure.decimals or zeros)


def _figure(side: Side) -> Figure | None:
    match side.tree:
        case Negation(Figure() as figure):
            return Figure(-figure.value, figure.decimals, f"-{figure.text}", figure.unit)
    return side.tree if isinstance(side.tree, Figure) else None


def check_example(sums: Sequence[Sum], rules: Sequence[Rules]) -> Iterator[Verdict]:
    """`rules` are those of each variant and basis that the example may follow."""
    example = _Example(sums, rules)
    for line in sums:
        yield example.check(line) or (
            not_compared(line) if example.lacks_size(line) else Verdict(line, "confirmed")
        )
        example.remember(line)


class _Example:
    def __init__(self, sums: Sequence[Sum], rules: Sequence[Rules]) -> None:
        self.sums, self.rules = sums, rules
        self.values: dict[str, Span] = {}
        self.results: list[tuple[float | None, Span]] = []  # as printed, and unrounded
        self.operands = {
            figure.value * (_SCALES.get(figure.unit, 1) if figure.unit in {"cm", "m"} else 1)
            for line in sums
            for side in line.sides
            if not _figure(side)
            for figure in figures_in(side.tree)
        }
        formulas = (branch.formula.tree for each in rules for law in each.laws.values() for branch in law)
        self.coefficients = {
            node.value for tree in formulas for node in walk(tree) if isinstance(node, Number)
        }
        self.computed: Span | None = None
        self.stray = False  # the line gives a size that the sums do not use

    def check(self, line: Sum) -> Verdict | None:
        self.computed, self.stray = None, False
        return self.arithmetic(line) or self.comparisons(line) or self.given(line) or self.against_laws(line)

    def lacks_size(self, line: Sum) -> bool:
        """A resistance that could not be held against the law must not count as confirmed."""
        stated = any(line.name in each.laws for each in self.rules) and line.name in {"sigma_Rd", "alpha"}
        return stated and not self.has_holes and not self.by_laws(line.name or "", capped=True)

    def remember(self, line: Sum) -> None:
        result = _result(line)
        if result is None or self.stray:
            return
        span = (self.computed or Span(result.value, result.value)).widened(result.value)
        if line.name == "S" and not self.computed:
            span = (self.by_laws("S", capped=True) or [self.span_of(result)])[0].widened(result.value)
        self.results.append((result.value, span))
        last = _figure(line.sides[-1])
        if last and line.relations[-1:] in {(">",), (">=",)} and line.name in {"sigma_Rd", "alpha"}:
            span = span if last.value not in self.caps(line.name) else Span(last.value, last.value)
        if line.name:
            self.values[line.name] = span.scaled(_SCALES[result.unit] if result.unit in {"cm", "m"} else 1)
        if line.name in {"a", "b", "t"}:
            self.results += [
                (None, span) for name in ("S", "sigma_Rd") for span in self.by_laws(name, capped=True)
            ]

    def span_of(self, figure: Figure) -> Span:
        """An operand may be an earlier result, rounded for print."""
        exact = Span(figure.value, figure.value)
        for printed, span in reversed(self.results):
            if printed == figure.value or (figure.decimals and span.prints_as(figure)):
                return span.widened(figure.value)
        measured = figure.decimals and (figure.unit in _LOOSE or figure.decimals > 1)
        if measured and figure.value not in self.coefficients:
            return Span(figure.value - _half_step(figure), figure.value + _half_step(figure))
        return exact

    def evaluate(self, tree: Node, values: dict[str, Span], with_units: bool = False) -> Span | None:
        spans = {name: values[name] for name in names_in(tree) if name in values}
        if len(spans) < len(names_in(tree)):
            return None

        def as_variable(leaf: Node) -> Node:
            if not isinstance(leaf, Figure):
                return leaf
            name = f"{leaf.text} {leaf.unit}"
            spans[name] = self.span_of(leaf).scaled(_SCALES.get(leaf.unit, 1) if with_units else 1)
            return Name(name)

        function = as_function(rebuilt(tree, as_variable))
        rounded = [name for name, span in spans.items() if span.low != span.high][:_MOST_ROUNDED]
        fixed = {name: span.low for name, span in spans.items()}
        corners = combinations(*(spans[name] for name in rounded))
        results = [function(fixed | dict(zip(rounded, corner, strict=True))) for corner in corners]
        return Span(min(results), max(results)) if all(map(math.isfinite, results)) else None

    def readings(self, tree: Node, unit: str) -> list[Span]:
        """What the side comes to in `unit`, for each way in which its own units can be meant."""
        units = {figure.unit for figure in figures_in(tree)} - {""}
        plain, found = self.evaluate(tree, self.known()), []
        if plain is None:
            return []
        if units and not names_in(tree) and (converted := self.evaluate(tree, {}, with_units=True)):
            found.append(converted.scaled(1 / _SCALES.get(unit, 1)))
            if units & _FORCES and unit in _FORCES and all(f.unit or f.value < 10 for f in figures_in(tree)):
                return found
        spans = [plain]
        if {"a", "b"} <= self.values.keys() and names_in(tree) & {"a", "b"}:
            spans += filter(
                None, [self.evaluate(tree, self.known() | {"a": self.values["b"], "b": self.values["a"]})]
            )
        factors = (1, 1e3, 1e-3) if unit in _LOOSE else (1, 100) if unit == "%" else (1,)
        return found + [span.scaled(factor) for span in spans for factor in factors]

    def known(self) -> dict[str, Span]:
        values = dict(self.values)
        if {"a", "b"} <= values.keys() and not self.has_holes:
            area = values["a"].scaled(values["b"].low)
            values = {"A": area, "A_E": area} | values
        return values

    @property
    def has_holes(self) -> bool:
        return any(line.name in {"d", "n_h", "D"} for line in self.sums)

    def arithmetic(self, line: Sum) -> Verdict | None:
        result = _result(line)
        if result is None:
            return None
        unit = result.unit or next(side.unit for side in line.sides if _figure(side) == result)
        for side in reversed(line.sides[: _equal_sides(line) - 1]):
            if spans := self.readings(side.tree, unit):
                fitting = [span for span in spans if span.prints_as(result)]
                nearest = min(spans, key=lambda span: abs(math.log(abs(span.low / (result.value or 1)) or 1)))
                self.computed = self.computed or (fitting or [nearest])[0]
                if not fitting:
                    return _wrong(line, result, nearest, "printed.sum")
        return None

    def comparisons(self, line: Sum) -> Verdict | None:
        for left, relation, right in zip(line.sides, line.relations, line.sides[1:], strict=False):
            first, second = (self.evaluate(side.tree, self.values) for side in (left, right))
            # "η ≤ 1" is a demand, and is printed before η is worked out.
            comparable = bool(names_in(left.tree)) == bool(names_in(right.tree))
            units = {left.unit, right.unit} - {""}
            if (
                relation != "="
                and relation in RELATIONS
                and first
                and second
                and comparable
                and len(units) < 2
            ):
                holds = RELATIONS[relation]
                if not any(holds(one - other) for one in first for other in second):
                    sentence = Message(
                        "printed.untrue",
                        text=quoted(line.place),
                        first=round(first.low, 3),
                        second=round(second.low, 3),
                    )
                    return differing(
                        line, "printed-sum", not names_in(left.tree) or line.name is None, sentence
                    )
        return None

    def given(self, line: Sum) -> Verdict | None:
        """A value that is given, and is not the one that the sums use."""
        figure = _figure(line.sides[0]) if len(line.sides) == 1 else None
        if figure is None or line.name is None:
            return None
        value = figure.value * (_SCALES[figure.unit] if figure.unit in {"cm", "m"} else 1)
        # Sizes that are given in cm may be put in as they are.
        units = {side.unit for each in self.sums for side in each.sides} & {"cm", "m"}
        forms = {value, *(value / _SCALES[unit] for unit in units)}
        if not forms & self.operands and line.name not in _RESISTANCES:
            others = [_result(each) for each in self.sums if each.name == line.name and each is not line]
            repeated = [each for each in self.sums if each.name == line.name and len(each.sides) == 1]
            self.stray = line.name in {"a", "b", "t"} and self.shape_factor_is_sound()
            if self.stray or (
                len(repeated) > 1 and all(each and each.value != figure.value for each in others)
            ):
                return differing(
                    line, "printed-sum", False, Message("printed.given", text=quoted(line.place))
                )
        return self.permitted(line, value)

    def shape_factor_is_sound(self) -> bool:
        for line in self.sums:
            result, worked = _result(line), [side for side in line.sides if len(figures_in(side.tree)) > 4]
            if line.name == "S" and result and worked and not names_in(worked[0].tree):
                return any(span.prints_as(result) for span in self.readings(worked[0].tree, ""))
        return False

    def permitted(self, line: Sum, value: float) -> Verdict | None:
        given = {name: span.low for name, span in self.values.items()} | {line.name or "": value}
        if (
            line.name not in {"a", "b", "t"}
            or not {"a", "b", "t"} <= given.keys()
            or line.name in self.values
        ):
            return None
        if not self.rules or min(given[name] for name in "abt") <= 0:
            return None
        size = Size("rectangle", given["t"], given["a"], given["b"])
        broken = min((rules.breaches(size) for rules in self.rules), key=len)
        if not broken:
            return None
        sentence = Message(
            "printed.example_size",
            a=given["a"],
            b=given["b"],
            t=given["t"],
            limit=broken[0],
            source=broken[0].source,
        )
        return differing(line, "printed-sum", True, sentence, carried=broken[0])

    def caps(self, law: str) -> set[float]:
        return {branch.cap for rules in self.rules for branch in rules.laws.get(law, ()) if branch.cap}

    def by_laws(self, name: str, capped: bool) -> list[Span]:
        """What the product gives for the example's bearing, from the example's own intermediate values."""
        values, found = self.known(), list[Span]()
        is_sized = {"a", "b"} <= values.keys()
        if self.has_holes or (name == "F_Rd" and not is_sized):
            return []
        if name == "F_Rd":
            stresses = self.by_laws("sigma_Rd", capped=True)
            printed = self.values.get("sigma_Rd")
            if printed and any(span.low <= printed.high and printed.low <= span.high for span in stresses):
                stresses.append(printed)
            # The stress may have been rounded as a table prints it.
            rounded = [
                span.widened(round_printed(span.low, places)) for span in stresses for places in (1, 2)
            ]
            return [span.scaled(values["A_E"].low / 1000) for span in rounded]
        if name != "S" and "S" not in values:
            for factor in self.by_laws("S", capped=True)[:1]:
                values["S"] = factor.widened(round_printed(factor.low, 1))
        for rules in self.rules:
            for oriented in (values, values | {"a": values["b"], "b": values["a"]}) if is_sized else [values]:
                for branch in rules.for_shape("rectangle").laws.get(
                    "S_rectangle" if name == "S" else name, ()
                ):
                    if not branch.names <= oriented.keys():
                        return []
                    if branch.when is None or branch.when.holds(
                        {key: span.low for key, span in oriented.items()}
                    ):
                        span, cap = self.evaluate(branch.formula.tree, oriented), branch.cap or math.inf
                        found += (
                            [Span(min(span.low, cap), min(span.high, cap)), *[span] * (not capped)]
                            if span
                            else []
                        )
                        break
        return found

    def against_laws(self, line: Sum) -> Verdict | None:
        result, name = _result(line), line.name or ""
        units = {"", "kN"} if name == "F_Rd" else {"", LAWS[name].unit if name in LAWS else ""}
        if result is None or name not in {"S", "F_Rd", *LAWS}:
            return None
        in_radians = "‰" in units and result.unit in {"", "rad"} and result.value < _MOST_RADIANS
        if result.unit not in units and not in_radians:
            return None
        scale = _SCALES["‰"] if in_radians else 1
        spans = [span.scaled(scale) for span in self.by_laws(name, capped=len(line.sides) == 1)]
        if name == "unevenness":  # it may be halved
            spans += [span.scaled(0.5) for span in spans]
        if spans and not any(span.prints_as(result) for span in spans):
            return _wrong(line, result, spans[0], "printed.sum_law")
        last, caps = _figure(line.sides[-1]), {round(cap * scale, 9) for cap in self.caps(name)}
        if not last or not caps or _equal_sides(line) == len(line.sides) or last.value in caps:
            return None
        if ">" in line.relations[-1] and any(
            span.prints_as(last) for printed, span in self.results if printed
        ):
            return None  # it is compared with what acts on the bearing
        nearest = min(caps, key=lambda cap: abs(cap - last.value))
        return _wrong(line, last, Span(nearest, nearest), "printed.sum_cap")


def _equal_sides(line: Sum) -> int:
    """How many sides are joined by "=" from the left."""
    return next((at + 1 for at, relation in enumerate(line.relations) if relation != "="), len(line.sides))


def _result(line: Sum) -> Figure | None:
    return _figure(line.sides[_equal_sides(line) - 1])


def _wrong(line: Sum, printed: Figure, span: Span, key: str) -> Verdict:
    value = min(span, key=lambda each: abs(each - printed.value))
    right = Message("printed.amount", value=Fixed(value, printed.decimals), unit=printed.unit)
    sentence = Message(
        key, text=quoted(line.place), printed=f"{printed.text} {printed.unit}".strip(), right=right
    )
    unsafe = (printed.value > value) == (line.name in _RESISTANCES)
    percent = 100 * (printed.value / value - 1) if value else None
    return differing(line, "printed-sum", unsafe, sentence, carried=right, percent=percent)
