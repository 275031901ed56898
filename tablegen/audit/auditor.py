"""A product's formulas, checked against each other over every permitted size."""

from collections.abc import Iterator
from datetime import date

from tablegen.audit import branches, interpolation, sweep
from tablegen.audit.curves import curves
from tablegen.audit.places import in_variant, law_name
from tablegen.audit.ranges import differing_limits
from tablegen.audit.ratios import compare, comparison_findings
from tablegen.audit.result import Audit, Comparison, Search, Verdict
from tablegen.audit.sample import LENGTH, WIDTH, Family, Sample
from tablegen.catalog.laws import LAWS
from tablegen.catalog.loader import ProductLike, load_product
from tablegen.catalog.model import BasisName, Product
from tablegen.catalog.rules import require_bearing, rules_for
from tablegen.errors import InputError, ProductError
from tablegen.findings.report import Finding, by_danger
from tablegen.findings.standing import approval_standing
from tablegen.formula.tree import TOLERANCE
from tablegen.wording import Message


def audit_product(product: ProductLike, *, as_of: date | None = None) -> Audit:
    """Compare a datasheet's formulas with its approval's, and check each law and table on its own.

    `as_of` is the day on which the approval must be valid, by default today.
    """
    if as_of is not None and type(as_of) is not date:
        raise InputError("audit.not_a_date", value=repr(as_of))
    product, as_of = load_product(product), as_of or date.today()
    require_bearing(product)
    sweeps = [[sweep.sweep(family) for family in families(product, each)] for each in product.variant_ids]
    variants = [[each.sample for each in own] for own in sweeps]
    plain = [[sample for sample in samples if not sample.family.holes] for samples in variants]
    if not all(any(sample.permitted.any() for sample in samples) for samples in plain):
        raise ProductError("audit.nothing_permitted", file=product.path, largest=sweep.LARGEST_SIDE)
    compared = [pair for samples in variants for pair in _comparisons(samples)]
    laws = [law for samples in plain for law in _stated_laws(samples)]
    jumps = [pair for law in laws for pair in branches.jumps(law)]
    interpolations = tuple(interpolation.interpolations(product))
    checks = (branches.gaps, branches.overlaps, branches.without_value)
    findings = (
        *(
            finding
            for comparison, samples in compared
            for finding in comparison_findings(samples, comparison)
        ),
        *(finding for samples in plain for finding in _not_compared(samples)),
        *(finding for samples in variants if len(product.bases) > 1 for finding in differing_limits(samples)),
        *(finding for _, finding in jumps),
        *(finding for law in laws for check in checks for finding in check(law)),
        *interpolation.interpolation_findings(interpolations, product),
        *_standing(product, as_of),
    )
    comparisons = tuple(comparison for comparison, _ in compared)
    return Audit(
        product,
        as_of,
        *_verdict(product, comparisons),
        comparisons,
        tuple(jump for jump, _ in jumps),
        interpolations,
        by_danger(findings),
        tuple(chart for samples in plain for chart in curves(samples)),
        _search(product, [each for own in sweeps for each in own]),
    )


def families(product: Product, variant: str | None) -> Iterator[Family]:
    """Each shape, and again with holes where the two bases give those different shape factors."""
    rules = rules_for(product, None, variant)
    yield from (Family(rules, shape) for shape in product.shapes)
    for shape in product.shapes:
        law = rules.shape_factor_law(shape, holes=True)
        if law and (drilled := Family(rules, shape, holes=True)).differs(law):
            yield drilled


def _comparisons(samples: list[Sample]) -> Iterator[tuple[Comparison, list[Sample]]]:
    for holes, quantity in ((False, "sigma_Rd"), (False, "alpha"), (False, "shear"), (True, "sigma_Rd")):
        alike = [each for each in samples if each.family.holes == holes and quantity in each.family.compared]
        if comparison := compare(alike, quantity):
            yield comparison, alike


def _stated_laws(samples: list[Sample]) -> Iterator[branches.StatedLaw]:
    """Shapes with the same branches share a law."""
    alike: dict[tuple[BasisName, str, tuple[str, ...]], list[Sample]] = {}
    for sample in samples:
        family = sample.family
        for basis, rules in family.bases.items():
            for quantity in (each for each in family.quantities if family.states(basis, each)):
                keys = tuple(branch.key for branch in rules.laws[quantity])
                alike.setdefault((basis, quantity, keys), []).append(sample)
    return (branches.StatedLaw(own, basis, quantity) for (basis, quantity, _), own in alike.items())


def _not_compared(samples: list[Sample]) -> Iterator[Finding]:
    """What a datasheet states and its approval does not."""
    names = (
        law_name(law, family.rules.product) if law in family.quantities else Message(f"audit.{law}")
        for family in (sample.family for sample in samples)
        for law in (*family.quantities, "S_rectangle_holes", "S_round_holes")
        if family.rules.approval and family.states("datasheet", law) and not family.states("approval", law)
    )
    for name in dict.fromkeys(names):
        sentence = Message("audit.not_in_approval", quantity=name)
        yield Finding(
            "not-compared", "warning", (sentence,), in_variant(name, samples[0].family.rules.variant_id)
        )


def _standing(product: Product, as_of: date) -> Iterator[Finding]:
    # That there is no approval to compare with is the audit's verdict, and needs no finding besides.
    yield from (each for each in approval_standing(product, as_of) if each.rule != "no-approval-on-record")
    if thicknesses := product.unapproved_thicknesses:
        sentence = Message("audit.unapproved", thicknesses=thicknesses)
        yield Finding("unapproved-thickness", "warning", (sentence,))


def _verdict(product: Product, comparisons: tuple[Comparison, ...]) -> tuple[Verdict, Message]:
    plain = [comparison for comparison in comparisons if not comparison.holes]
    exceeding = [comparison for comparison in plain if comparison.highest.ratio > 1 + TOLERANCE]
    number = product.approval.number if product.approval else None
    if plain:
        names = [law_name(name, product) for name in dict.fromkeys(c.quantity for c in exceeding or plain)]
        if exceeding:
            return "exceeds", Message("audit.exceeds", number=number, quantities=names)
        return "within", Message("audit.within", number=number, quantities=names)
    if "approval" in product.bases:
        reason = "nothing_in_common" if "datasheet" in product.bases else "no_datasheet"
    else:
        reason = "inferred" if product.inferred else "number_only" if number else "no_approval"
    return "not-compared", Message(f"audit.{reason}", number=number)


def _search(product: Product, sweeps: list[sweep.Sweep]) -> Search:
    permitted = [each.sample.sizes[each.sample.permitted] for each in sweeps]
    sizes, boundaries = sum(map(len, permitted)), sum(each.boundaries for each in sweeps)
    shapes = [Message(f"audit.shapes_{shape}") for shape in product.shapes]
    sentences = [
        Message("audit.search_range", sizes=sizes, shapes=shapes, thicknesses=product.thicknesses),
        Message("audit.search_method", steps=sweep.STEPS, boundaries=boundaries),
    ]
    sides = [each[:, [WIDTH, LENGTH]] for each in permitted]
    if any(
        (each > 0.999 * sweep.LARGEST_SIDE).any() or (each[:, 0] <= sweep.SMALLEST_SIDE).any()
        for each in sides
    ):
        sentences.append(Message("audit.search_bound", low=sweep.SMALLEST_SIDE, high=sweep.LARGEST_SIDE))
    if product.counts_elements:
        sentences.append(Message("audit.search_elements", most=sweep.ELEMENT_STOPS[-1]))
    if product.depends_on_rotation:
        sentences.append(Message("audit.search_rotations", rotations=sweeps[0].sample.family.rotations))
    if any(each.sample.family.holes for each in sweeps):
        sentences.append(Message("audit.search_holes", most=sweep.MOST_HOLES))
    parts = {"row": interpolation.PARTS_OF_A_ROW, "grid": interpolation.PARTS_OF_A_GRID}
    sentences.append(Message("audit.search_tables", **parts))
    on_both = [law for law in LAWS if all(law in basis.laws for basis in product.bases.values())]
    searched = {"sigma_Rd", "alpha"}.union(*(each.sample.family.quantities for each in sweeps))
    others = [law for law in on_both if law not in searched and not law.startswith("S_")]
    if others and len(product.bases) > 1:
        sentences.append(Message("audit.search_others", laws=others))
    return Search(sizes, boundaries, tuple(sentences))
