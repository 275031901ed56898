"""The sentences that sum up a design result, the same on sheets, in schedules and in the terminal."""

from collections.abc import Collection, Iterable

from tablegen.catalog.model import Product
from tablegen.catalog.rules import Rules, Size
from tablegen.design.check import Check
from tablegen.design.doubts import reservations
from tablegen.design.endplate import EndPlate
from tablegen.design.lookup import Lookup
from tablegen.design.permission import Breach
from tablegen.design.steps import Verification
from tablegen.export.steps import utilisation_figure
from tablegen.numbers import Language
from tablegen.wording import Message, Wordable, say


def size_name(size: Size) -> Message:
    """Such as "160 × 370 × 15 mm, 2 holes Ø 20 mm"."""
    name = Message(f"size_name.{size.shape}", width=size.width, length=size.length, thickness=size.thickness)
    if size.elements:
        name = Message("size_name.elements", size=name, count=size.elements)
    if size.holes:
        name = Message("size_name.holes", size=name, count=size.holes, hole=size.hole_diameter)
    return name


def product_name(rules: Rules) -> Wordable:
    if (variant := rules.variant) is None:
        return rules.product.name
    return Message("calculation.with_variant", product=rules.product.name, id=variant.id, name=variant.name)


def basis_name(rules: Rules) -> Wordable:
    if rules.product.inferred:
        return Message("calculation.inferred")
    if rules.approval:
        return Message("calculation.bound_basis", approval=rules.approval.source)
    return rules.source


def verdict(result: Check | EndPlate, lang: Language) -> str:
    """One line for a bearing or a layer that is permitted, with every doubt that it depends on."""
    made = result.verifications if isinstance(result, Check) else tuple(filter(None, [result.verification]))
    unverified = _names(each for each in made if each.status == "not_verified")
    governing = max(made, key=lambda each: each.utilisation or 0)
    sentence = say(
        f"verdict.{result.status}",
        lang,
        governing=_names([governing]),
        utilisation=utilisation_figure(governing.utilisation or 0, lang),
        failed=_names(each for each in made if each.status == "failed"),
        unverified=unverified,
    )
    if unverified and result.status == "failed":
        sentence += f" {say('verdict.also_unverified', lang, unverified=unverified)}"
    if doubts := " ".join(each.text(lang) for each in reservations(result.warnings)):
        sentence += f" {say('verdict.reservation', lang, doubts=doubts)}"
    return sentence


def refusals(breaches: Iterable[Breach]) -> list[Message]:
    return [Message("verdict.not_permitted", reason=reason, source=source) for reason, source, _ in breaches]


def alternatives(result: Lookup) -> list[Message]:
    """What to use in the place of a size that is not permitted."""
    found = [Message("verdict.nearest", size=size_name(result.nearest))] if result.nearest else []
    if thicknesses := result.other_thicknesses:
        found.append(Message("verdict.other_thicknesses", thicknesses=thicknesses))
    return found or [Message("verdict.no_nearest")]


def to_verify(result: Lookup | Check | EndPlate, verified: Collection[str] = ()) -> list[Message]:
    """What remains the engineer's, each with its clause."""
    if isinstance(result, Check):
        made = [each.name for each in result.verifications if each.status != "not_verified"]
        return to_verify(result.bearing, made)
    own = [Message("endplate.steel_parts")] if isinstance(result, EndPlate) else [*result.open_limits]
    return own + duties(result.rules.product, verified)


def duties(product: Product, verified: Collection[str]) -> list[Message]:
    left = (duty for duty in product.duties if duty.check not in verified)
    return [Message("verdict.duty", text=duty.text, source=duty.source) for duty in left]


def _names(verifications: Iterable[Verification]) -> list[Message]:
    return [Message(f"verification.{each.name}") for each in verifications]
