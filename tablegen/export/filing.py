"""What turns a calculation into a sheet to file and sign: its title block, its sketch and its sources."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from tablegen.catalog.model import Basis
from tablegen.catalog.rules import Rules
from tablegen.design.check import Check
from tablegen.design.concept import term
from tablegen.design.endplate import EndPlate
from tablegen.export.given import Result, concept_of, inputs_of
from tablegen.export.sketch import bearing_sketch, endplate_sketch, label
from tablegen.files import sha256
from tablegen.numbers import Language
from tablegen.version import __version__
from tablegen.wording import Message, Wordable, say


class TitleBlock(NamedTuple):
    """What is left empty gets a field to fill in by hand."""

    project: str = ""
    position: str = ""
    author: str = ""
    day: date | None = None  # today

    def fields(self, lang: Language) -> list[tuple[str, str]]:
        day = say("markup.day", lang, day=self.day or date.today())
        values = zip(self._fields, (self.project, self.position, self.author, day), strict=True)
        return [(say(f"filing.{name}", lang), " ".join(value.split())) for name, value in values]


class Filing(NamedTuple):
    title_block: list[tuple[str, str]]
    sketch: str  # SVG
    sources: list[tuple[str, str]]  # the load combination, and each document with its edition
    origin: str


def filing_of(result: Result, block: TitleBlock, lang: Language) -> Filing:
    bearing = result.bearing if isinstance(result, Check) else result
    given = {each.name: label(each.symbol, each.amount(lang), lang) for each in inputs_of(result)}
    if isinstance(bearing, EndPlate):
        sketch = endplate_sketch(bearing, given, lang)
    else:
        sketch = bearing_sketch(bearing.size, given, lang)
    sources = [*_combination(result), *_documents(bearing.rules)]
    worded = [(say(name, lang), text.text(lang)) for name, text in sources]
    return Filing(block.fields(lang), sketch, worded, _origin(bearing.rules, lang))


def _combination(result: Result) -> Iterator[tuple[str, Wordable]]:
    if isinstance(result, EndPlate) and (method := result.rules.product.endplate):
        yield "filing.combination", Message("filing.endplate_loads", factor=method.load_factor)
    elif isinstance(result, Check) and (parts := result.actions.combination):
        yield "filing.combination", term("filing.combined", concept_of(result), **parts._asdict())
    elif isinstance(result, Check):
        yield "filing.combination", term("filing.load_as_given", concept_of(result))


def _documents(rules: Rules) -> Iterator[tuple[str, Wordable]]:
    """A datasheet counts only on its own basis, and an approval on both."""
    product = rules.product
    if product.inferred:
        yield "calculation.basis", Message("calculation.inferred")
    elif rules.basis.name == "datasheet":
        yield "filing.datasheet", _edition(rules.basis)
    if product.approval:
        yield "filing.approval", _edition(product.approval)


def _edition(basis: Basis) -> Message:
    parts: list[object] = [each for each in (basis.title, basis.number) if each]
    if basis.edition:
        parts.append(Message("filing.edition", edition=basis.edition))
    if basis.issued:
        parts.append(Message("filing.issued", day=basis.issued))
    if not basis.edition and not basis.issued:
        parts.append(Message("filing.no_edition"))
    if basis.valid_until:
        parts.append(Message("filing.valid_until", day=basis.valid_until))
    if basis.name == "approval" and not basis.has_formulas:
        parts.append(Message("filing.not_on_record"))
    return Message("filing.document", parts=parts)


def _origin(rules: Rules, lang: Language) -> str:
    """The program and the product file, so that a checking engineer can repeat the calculation."""
    product = rules.product
    checksum = sha256(product.content)[:16]
    return say("calculation.origin", lang, version=__version__, file=product.path.name, checksum=checksum)
