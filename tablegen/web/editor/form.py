"""Which fields a product file gets. The form follows the file, whether or not that is right yet."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, get_args

from tablegen.catalog.laws import LAWS, PRINTED
from tablegen.catalog.load_basis import vocabulary
from tablegen.catalog.model import CurveName, Shape
from tablegen.catalog.plan import BEARING_INPUTS, SIZES
from tablegen.catalog.units import units_of
from tablegen.findings.naming import quantity_name
from tablegen.tomledit import Place, place_name, value_at
from tablegen.web.editor.fields import Field, Kind, label
from tablegen.wording import Message, Phrase, Wordable

Options = Iterable[tuple[str, Wordable]]


@dataclass(frozen=True)
class Entry:
    """Fields that stand together, such as one formula with its cap and source."""

    place: Place
    fields: list[Field]
    title: Wordable | None = None  # an entry with a title can be removed

    @property
    def name(self) -> str:
        return place_name(self.place)


@dataclass(frozen=True)
class Addition:
    place: Place
    label: Wordable
    repeated: bool = True

    @property
    def name(self) -> str:
        return place_name(self.place)


@dataclass(frozen=True)
class Part:
    key: str
    entries: list[Entry]
    additions: list[Addition] = field(default_factory=list)
    named: bool = False  # what is added needs a name


class Form:
    def __init__(self, data: dict[str, Any]) -> None:
        self.data = data
        self.inputs, self.quantities = self._keys("inputs"), self._keys("quantities")
        self.bearing = not self.quantities or "thicknesses" in data
        self.permissible = data.get("concept") == "permissible"
        self.variants = [str(value_at(data, (*place, "id"))) for place in self._places("variants")]
        self.known = vocabulary(self.inputs, self.quantities, self.variants, bearing=self.bearing)
        self.parts = [self._identity(), *map(self._basis, ("datasheet", "approval")), self._tables()]
        self.parts += [self._declared(), self._remarks()]
        self.entries = {entry.name: entry for part in self.parts for entry in part.entries}
        self.fields = {each.name: each for entry in self.entries.values() for each in entry.fields}
        self.additions = {each.name: each for part in self.parts for each in part.additions}

    def _keys(self, key: str) -> list[str]:
        return list(section) if isinstance(section := self.data.get(key), dict) else []

    def _places(self, *place: str) -> list[Place]:
        there = value_at(self.data, place)
        if isinstance(there, list):
            return [(*place, position) for position in range(len(there))]
        return [place] if isinstance(there, dict) else []

    def _field(self, at: Place, key: str, kind: Kind, options: Options = (), **more: Any) -> Field:
        place = (*at, *key.split("."))
        title = more.pop("label", None) or label(key)
        return Field(place, kind, title, value_at(self.data, place), tuple(options), **more)

    def _phrase(self, at: Place, key: str) -> list[Field]:
        own = self._field(at, key, "phrase")
        # Who changes a text must see that it has a second one.
        rare = not isinstance(own.stored, dict)
        return [
            own,
            replace(own, kind="german", label=Message("web_field.german", name=own.label), rare=rare),
        ]

    def _identity(self) -> Part:
        fields = [
            *self._phrase((), "name"),
            self._field((), "id", "text"),
            self._field((), "manufacturer", "text"),
        ]
        if self.bearing:
            fields += [
                self._field((), "thicknesses", "sizes"),
                self._field((), "concept", "name", _labelled(["permissible"])),
                self._field((), "shapes", "names", _labelled(get_args(Shape)), rare=True),
                self._field((), "unapproved_thicknesses", "sizes", rare=True),
            ]
        fields.append(self._field((), "aliases", "texts", rare=True))
        fields += [self._field((), mark, "flag") for mark in ("inferred", "unconfirmed") if mark in self.data]
        entries = [Entry((), fields)]
        for at in self._places("variants"):
            own = [
                self._field(at, "id", "text"),
                *self._phrase(at, "name"),
                self._field(at, "thicknesses", "sizes"),
            ]
            entries.append(Entry(at, own, label("variant")))
        return Part("identity", entries, [Addition(("variants",), label("variant"))])

    def _basis(self, name: str) -> Part:
        at = (name,)
        days = ("issued", "valid_from", "valid_until") if name == "approval" else ("issued",)
        head = [self._field(at, "number", "text")] if name == "approval" else self._phrase(at, "edition")
        entries = [Entry(at, [*head, *(self._field(at, day, "date") for day in days)])]
        for law, variables in self.known.laws.items():
            for place in self._places(name, law):
                fields = [
                    self._field(place, "formula", "formula", variables=variables),
                    self._field(place, "cap", "number"),
                    self._field(
                        place, "when", "condition", variables=variables, rare="when" not in self._own(place)
                    ),
                ]
                entries.append(Entry(place, [*fields, *self._scope(place)], self._law_title(law)))
        for place in self._places(name, "limits"):
            condition = self._field(place, "condition", "condition", variables=self.known.limits)
            entries.append(Entry(place, [condition, *self._scope(place)], label("limit")))
        laws = (Addition((name, law), self._law_title(law)) for law in self.known.laws)
        return Part(name, entries, [Addition((name, "limits"), label("limit")), *laws])

    def _own(self, place: Place) -> dict[str, Any]:
        return own if isinstance(own := value_at(self.data, place), dict) else {}

    def _law_title(self, law: str) -> Wordable:
        if law not in LAWS:
            return Phrase(law)
        name = Message("law.sigma_perm" if self.permissible and law == "sigma_Rd" else f"law.{law}")
        return Message("place.with_unit", name=name, unit=LAWS[law].unit) if LAWS[law].unit else name

    def _scope(self, at: Place) -> Iterator[Field]:
        yield from self._phrase(at, "source")
        if self.bearing:
            yield self._field(
                at, "shapes", "names", _labelled(get_args(Shape)), rare="shapes" not in self._own(at)
            )
        if self.variants:
            yield self._field(at, "variant", "name", _plain(self.variants))

    def _tables(self) -> Part:
        at: Place = ("tables",)
        fields = [self._field(at, "rounding", "name", [("down", label("rounded_down"))], rare=True)]
        fields += [self._decimals(at, name) for name in PRINTED if self.bearing]
        entries, additions = [Entry(at, fields)], [Addition(("table",), label("table"))]
        short = {
            "grid": ("widths", "lengths", "thicknesses"),
            "strip": ("widths",),
            "elements": ("across", "along"),
        }
        for name, axes in short.items() if self.bearing else ():
            places, title = self._places("tables", name), label(f"{name}_table")
            for place in places:
                own = [self._field(place, key, "sizes", label=label(f"{name}_{key}")) for key in axes]
                entries.append(Entry(place, own, title))
            if name == "grid" or (name == "strip" and not places):
                additions.insert(-1, Addition(("tables", name), title, repeated=name == "grid"))
        entries += [Entry(place, list(self._table(place)), label("table")) for place in self._places("table")]
        return Part("tables", entries, additions)

    def _decimals(self, at: Place, quantity: str) -> Field:
        title = Message("web_field.decimals_of", name=self._quantity(quantity))
        return self._field(at, f"decimals.{quantity}", "number", label=title, rare=True)

    def _quantity(self, name: str) -> Wordable:
        return quantity_name(name, "permissible" if self.permissible else None)

    def _table(self, at: Place) -> Iterator[Field]:
        usual = BEARING_INPUTS if self.bearing else ()
        inputs = [*_labelled(usual), *_plain(self.inputs)]
        quantities = [*(PRINTED if self.bearing else ()), *self.quantities]
        yield self._field(at, "quantities", "names", [(name, self._quantity(name)) for name in quantities])
        yield self._field(at, "down", "names", inputs)
        yield from (self._field(at, way, "name", inputs) for way in ("across", "groups"))
        for name, title in inputs:
            kind: Kind = "sizes" if name in SIZES else "numbers"
            yield self._field(
                at, name, kind, label=title, rare=name not in (*self._own(at), "width", "length")
            )
        yield self._field(at, "rows", "rows", rare="rows" not in self._own(at))
        yield from (self._decimals(at, name) for name in quantities)
        if self.bearing:
            yield self._field(at, "shape", "name", _labelled(get_args(Shape)), rare=True)
            yield self._field(
                at, "units.alpha", "name", _plain(units_of("alpha", "")), label=label("angles"), rare=True
            )
        yield from (replace(each, rare=True) for each in self._phrase(at, "title"))

    def _declared(self) -> Part:
        entries = []
        for role, names in (("inputs", self.inputs), ("quantities", self.quantities)):
            for at in ((role, name) for name in names):
                fields = [
                    *self._phrase(at, "name"),
                    self._field(at, "unit", "text"),
                    self._field(at, "headings", "texts"),
                ]
                fields += [self._field(at, key, "number") for key in ("decimals", "significant")]
                fields.append(self._field(at, "symbol", "text", rare=True))
                entries.append(Entry(at, fields, Message(f"web_field.one_of_{role}", name=at[1])))
        additions = [
            Addition((role,), label(f"new_{role}"), repeated=False) for role in ("inputs", "quantities")
        ]
        return Part("declared", entries, additions, named=True)

    def _remarks(self) -> Part:
        entries, additions = [], []
        for key, phrases in (("duties", ("text", "source")), ("errata", ("slip", "reading", "source"))):
            for at in self._places(key):
                entries.append(
                    Entry(at, [each for name in phrases for each in self._phrase(at, name)], label(key))
                )
            additions.append(Addition((key,), label(key)))
        for name in get_args(CurveName) if self.bearing else ():
            for at in self._places("curves", name):
                when = self._field(at, "when", "condition", variables=("a", "b", "t", "S", "D", "n"))
                fields = [self._field(at, "points", "rows"), when, *self._phrase(at, "source")]
                entries.append(Entry(at, fields, label(f"{name}_curve")))
            additions.append(Addition(("curves", name), label(f"{name}_curve")))
        for at in self._places("example"):
            keys = ("thickness", "width", "length", "load", "rotation", "shear")
            fields = [self._field(at, key, "number") for key in keys]
            fields += [self._field(at, "variant", "name", _plain(self.variants))] * bool(self.variants)
            entries.append(Entry(at, fields, label("example")))
        if self.bearing and "example" not in self.data:
            additions.append(Addition(("example",), label("example"), repeated=False))
        return Part("remarks", entries, additions)

    def nearest(self, key: str) -> str | None:
        """The field or entry beside which a mistake at this key of the file belongs."""
        names = (*self.fields, *self.entries)
        around = [
            name for name in names if name and (key == name or key.startswith((f"{name}.", f"{name}[")))
        ]
        return max(around, key=len, default=None)


def _labelled(names: Sequence[str]) -> list[tuple[str, Wordable]]:
    return [(name, label(name)) for name in names]


def _plain(names: Iterable[str]) -> list[tuple[str, Wordable]]:
    return [(name, Phrase(name)) for name in names]
