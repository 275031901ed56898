"""Findings about which sizes a document offers: against the limits, and against its own other tables."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from tablegen.catalog.rules import Rules
from tablegen.findings.report import Finding
from tablegen.read.notation import is_dash
from tablegen.verify.compare import Cell, RulesByVariant
from tablegen.verify.describe import about, grouped, place
from tablegen.wording import Message


def outside_limits(cells: Sequence[Cell], rules: RulesByVariant) -> Iterator[Finding]:
    """Sizes that are offered and not permitted. An unread cell counts: its size is printed, and no dash."""
    outside = (cell for cell in cells if cell.outside and cell.status != "withheld")
    offered = (cell for cell in outside if not is_dash(cell.text or ""))
    for group in grouped(
        offered, lambda cell: (cell.table, cell.variant, cell.thickness, cell.limit)
    ).values():
        own = rules[group[0].variant]
        limit = own.limits[group[0].limit or 0]
        count = len({tuple(cell.inputs.items()) for cell in group})
        yield about(
            group,
            "outside-approval" if limit.basis == "approval" else "outside-limits",
            "error",
            Message(f"finding.outside_{limit.basis}", count=count, limit=limit),
            *_further_breaches(group, own),
            clause=Message("finding.limit", limit=limit, source=limit.source),
            correction=Message("finding.print_dash"),
        )


def _further_breaches(cells: Sequence[Cell], rules: Rules) -> list[Message]:
    sizes = {size for cell in cells if (size := cell.size(rules))}
    further = Counter(limit for size in sizes for limit in rules.breaches(size)[1:])
    return [
        Message("finding.also_breaks", count=further[limit], limit=limit, source=limit.source)
        for limit in rules.limits
        if further[limit]
    ]


def withheld_sizes(cells: Sequence[Cell], rules: RulesByVariant) -> Iterator[Finding]:
    """Dashes that clash with the grid, and then the other dashes at permitted sizes."""
    clashes = list(_strip_conflicts(cells))
    yield from clashes
    reported = {number for finding in clashes for number in finding.cells}
    # The expected value of a dash is null unless the size is permitted and has a formula.
    wasted = (
        c for c in cells if c.status == "withheld" and c.expected is not None and c.number not in reported
    )
    for group in grouped(wasted, lambda cell: (cell.table, cell.variant, cell.thickness)).values():
        sentence = Message("finding.withheld", count=len(group), source=rules[group[0].variant].source)
        yield about(
            group, "permitted-size-withheld", "warning", sentence, correction=Message("finding.offer")
        )


def _strip_conflicts(cells: Sequence[Cell]) -> Iterator[Finding]:
    offered = grouped(
        (c for c in cells if c.quantity == "sigma_Rd" and c.axes == "mm" and c.printed is not None),
        lambda cell: (
            cell.variant,
            cell.thickness,
            min(filter(None, (cell.width, cell.length)), default=None),
        ),
    )
    dashes = (cell for cell in cells if cell.layout == "strip" and cell.status == "withheld")
    for key, strip in grouped(dashes, lambda cell: (cell.variant, cell.thickness, cell.width)).items():
        # Where the limits themselves permit the rectangle and not the strip, the tables rightly differ.
        grid = [cell for cell in offered.get(key, ()) if cell.outside or not strip[0].outside]
        if grid and any(cell.quantity == "F_Rd" for cell in strip):
            right = "strip" if strip[0].outside else "grid"
            sentence = Message("finding.strip_conflict", width=key[2], grid=place(grid))
            correction = Message(f"finding.{right}_is_right")
            yield about(strip, "strip-conflict", "warning", sentence, correction=correction)


def unapproved_thicknesses(cells: Sequence[Cell], rules: RulesByVariant) -> Iterator[Finding]:
    """Thicknesses that the manufacturer offers without an approval. One that is unknown breaks a limit."""
    product = next(iter(rules.values())).product
    offered = (c for c in cells if c.thickness in product.unapproved_thicknesses and c.printed is not None)
    for thickness, group in grouped(offered, lambda cell: cell.thickness).items():
        sentence = Message("finding.unapproved_thickness", thickness=thickness)
        finding = about(
            group, "unapproved-thickness", "warning", sentence, correction=Message("finding.say_so")
        )
        # The table as a whole is meant, and none of its cells is at fault.
        whole = Message("place.thickness", values=thickness, count=1)
        yield replace(finding, cells=(), place=whole, subject=f"t={thickness:g}")
