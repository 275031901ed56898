"""Made-up tables without a misprint, for measuring `tablegen lint`. None of them is fit for design.

Each function draws one table from a seeded generator. The design tables take the smallest of several
limits, as published ones do, so they have caps, kinks and plateaus.
"""

import math
from dataclasses import dataclass
from random import Random

# Roughly the rolled series: name, kg/m, plastic modulus in cm³, second moment in cm⁴, shear area in cm².
SECTIONS = [
    ("IPE 120", 10.4, 61, 318, 6.3),
    ("IPE 140", 12.9, 88, 541, 7.6),
    ("IPE 160", 15.8, 124, 869, 9.7),
    ("IPE 180", 18.8, 166, 1317, 11.3),
    ("IPE 200", 22.4, 221, 1943, 14.0),
    ("IPE 220", 26.2, 285, 2772, 15.9),
    ("IPE 240", 30.7, 367, 3892, 19.1),
    ("IPE 270", 36.1, 484, 5790, 22.1),
    ("IPE 300", 42.2, 628, 8356, 25.7),
    ("HEA 140", 24.7, 173, 1033, 10.1),
    ("HEA 160", 30.4, 245, 1673, 13.2),
    ("HEA 180", 35.5, 325, 2510, 14.5),
    ("HEA 200", 42.3, 429, 3692, 18.1),
    ("HEA 220", 50.5, 568, 5410, 20.7),
    ("HEA 240", 60.3, 745, 7763, 25.2),
    ("HEB 160", 42.6, 354, 2492, 17.6),
    ("HEB 200", 61.3, 643, 5696, 24.8),
    ("UPN 200", 25.3, 228, 1910, 17.7),
]
BOLTS = [(8, 36.6, 47), (10, 58, 60), (12, 84.3, 70), (16, 157, 85), (20, 245, 101), (24, 353, 125)]
CONCRETES = [(20, 25), (25, 30), (30, 37), (35, 45), (40, 50), (45, 55), (50, 60)]
SIDES = [50, 60, 70, 80, 90, 100, 110, 120, 130, 140, 150, 175, 200, 225, 250, 300, 350, 400, 500, 600]
PLACES = [
    "North",
    "East",
    "South",
    "West",
    "Coast",
    "Hills",
    "Lakes",
    "Plains",
    "Capital",
    "Islands",
    "Border",
]


@dataclass
class Table:
    header: list[list[str]]
    body: list[list[str]]
    stub: int = 1  # the columns on the left that hold no design value


def printed(value: float, decimals: int) -> str:
    return f"{math.floor(value * 10**decimals + 0.5 + 1e-9) / 10**decimals:.{decimals}f}"


def three_digits(value: float) -> str:
    decimals = 2 - math.floor(math.log10(value))
    return printed(value, decimals) if decimals >= 0 else str(int(round(value, decimals)))


def stretch(random: Random, values: list, fewest: int, most: int) -> list:
    count = random.randint(fewest, min(most, len(values)))
    start = random.randint(0, len(values) - count)
    return values[start : start + count]


def bearing(random: Random) -> Table:
    """A law in the shape factor with a cap, under headings that the reader does not know."""
    t, factor, power = random.choice([10, 15, 20]), random.uniform(2, 8), random.uniform(0.6, 1.6)
    jump = random.choice([1, 1, 1.004, 0.997])
    law = random.choice([lambda s: factor * s**power, lambda s: (s * s + s + 1) / 0.85])
    widths, lengths = stretch(random, SIDES, 8, 16), stretch(random, SIDES[3:], 8, 14)
    cap, blank = round(law(random.uniform(0.6, 1.1) * widths[-2] / 4.5 / t)) + 3, random.random() < 0.5

    def stress(a: int, b: int) -> str:
        value = law(a * b / (2 * t * (a + b)))
        if min(a, b) < 4 * t:
            return "-"
        return printed(value, 1) if value < cap else "" if blank else printed(cap * jump, 1)

    body = [
        [
            str(t) if a == widths[0] else "",
            printed(min(40, 450 * t / a), 1),
            str(a),
            *(stress(a, b) for b in lengths),
        ]
        for a in widths
    ]
    return Table([["Paksuus", "Kiertymä", "Leveys", "Pituus"], ["", "", "", *map(str, lengths)]], body, 3)


def strip(random: Random) -> Table:
    """A load and a rotation take turns under each thickness."""
    thicknesses, factor, cap = (
        stretch(random, [10, 15, 20, 25, 30], 3, 5),
        random.uniform(3, 5),
        random.randint(10, 18),
    )

    def pair(a: int, t: int) -> list[str]:
        values = [
            printed(min(factor * a / 2 / t, cap) * a, 0),
            printed(min(40, 450 * t / a), 1).removesuffix(".0"),
        ]
        return values if a >= 5 * t else ["-", "-"]

    header = [
        ["", *(text for t in thicknesses for text in (f"h = {t}", ""))],
        ["Leveys", *["q", "φ"] * len(thicknesses)],
    ]
    return Table(
        header, [[str(a), *(text for t in thicknesses for text in pair(a, t))] for a in range(50, 260, 10)]
    )


def steel_beams(random: Random) -> Table:
    """Line loads by span: shear governs, then bending, then deflection. Families may be mixed by weight."""
    sections = stretch(random, SECTIONS, 5, 16)
    if random.random() < 0.4:
        sections = sorted(sections, key=lambda section: section[1])
    spans = stretch(random, [1, 1.5, 2, 2.5, 3, 3.5, 4, 4.5, 5, 6, 7, 8], 6, 11)
    strength, limit = random.choice([23.5, 27.5, 35.5]), random.choice([200, 300, 500])
    show = random.choice([three_digits, lambda value: printed(value, 1)])

    def load(weight: float, modulus: float, inertia: float, area: float, span: float) -> str:
        bending, shear = 8 * modulus * strength / 100 / span**2 / 1.4, 2 * area * strength / 1.73 / span / 1.4
        value = min(bending, shear, 384 / 5 * 2.1 * inertia / limit / span**3) - weight / 100
        return show(value) if value > 1 else "-"

    body = [[name, str(data[0]), *(load(*data, span) for span in spans)] for name, *data in sections]
    return Table([["Section", "kg/m", "Span [m]"], ["", "", *(f"{span:.1f}" for span in spans)]], body, 2)


def timber_joists(random: Random) -> Table:
    """Spans by section, under two or three loads with their joist spacings."""
    depths, spacings = stretch(random, [95, 120, 145, 170, 195, 220, 245], 4, 7), [400, 450, 600]
    loads, strength = stretch(random, [1.75, 2.0, 2.75, 3.5], 2, 3), random.uniform(6, 11)

    def span(b: int, h: int, load: float, spacing: int) -> str:
        q, inertia = load * spacing / 1000, b * h**3 / 12
        limits = (8 * strength * b * h * h / 6 / q) ** 0.5, (0.23 * 9000 * inertia / q) ** (1 / 3)
        return printed(min(*limits, (14 * 76.8 * 9000 * inertia / q) ** 0.25) / 1000, 2)

    header = [
        ["Joist", *(text for load in loads for text in (f"Load {load} kN/m²", "", ""))],
        ["", *map(str, spacings * len(loads))],
    ]
    sizes = [(b, h) for b in stretch(random, [38, 47, 63, 75], 1, 3) for h in depths]
    return Table(
        header, [[f"{b} x {h}", *(span(b, h, q, s) for q in loads for s in spacings)] for b, h in sizes]
    )


def slabs(random: Random) -> Table:
    """A few rows of imposed loads, less the slab's own weight, rounded down to 5 or 10."""
    depths, spans = (
        stretch(random, [12, 14, 16, 18, 20, 22, 25], 2, 6),
        stretch(random, [3 + i / 2 for i in range(9)], 6, 8),
    )
    factor, step, most = random.uniform(50, 90), random.choice([1, 5, 10]), random.choice([1000, 1500, 9999])

    def load(depth: int, span: float) -> str:
        value = min(factor * depth**2 / span**2 - 12 * depth, 300 * depth / span, most) // step * step
        return f"{value:.0f}" if value >= 50 else ""

    body = [[f"h = {depth} cm", *(load(depth, span) for span in spans)] for depth in depths]
    return Table([["Luz", *(f"{span:.2f} m" for span in spans)]], body)


def anchors(random: Random) -> Table:
    """Tension by size and concrete class, up to the plateau of steel failure; either way round."""
    bolts, concretes = stretch(random, BOLTS, 4, 6), stretch(random, CONCRETES, 4, 7)
    steel, deep = random.uniform(0.25, 0.55), {d: depth * random.uniform(0.9, 1.25) for d, _, depth in bolts}

    def load(d: int, area: float, k: float, strength: int) -> str:
        return printed(min(k * strength**0.5 * deep[d] ** 1.5 / 1500, steel * area), 1)

    states, classes = (("gerissen", 7.7), ("ungerissen", 11.0)), [f"C{a}/{b}" for a, b in concretes]
    if random.random() < 0.5:
        header = [
            ["Größe", *(text for name, _ in states for text in (name, *[""] * (len(classes) - 1)))],
            ["", *classes * 2],
        ]
        return Table(
            header,
            [
                [f"M{d}", *(load(d, area, k, f) for _, k in states for f, _ in concretes)]
                for d, area, _ in bolts
            ],
        )
    body = [
        [name if f == concretes[0][0] else "", label, *(load(d, area, k, f) for d, area, _ in bolts)]
        for name, k in states
        for label, (f, _) in zip(classes, concretes, strict=True)
    ]
    return Table([["Beton", "Klasse", *(f"M{d}" for d, _, _ in bolts)]], body, 2)


def columns(random: Random) -> Table:
    """Buckling loads: level, then falling ever faster, then ever more slowly."""
    lengths, imperfection = (
        stretch(random, [0.5, 1, 1.5, 2, 2.5, 3, 3.5, 4, 5, 6, 7, 8], 7, 12),
        random.choice([0.21, 0.34, 0.49]),
    )

    def load(diameter: float, wall: float, length: float) -> str:
        slenderness = length * 1000 / ((diameter - wall) / 8**0.5) / 76.4
        phi = 0.5 * (1 + imperfection * (slenderness - 0.2) + slenderness**2)
        share = min(1, 1 / (phi + (phi**2 - slenderness**2) ** 0.5))
        return three_digits(share * math.pi * (diameter - wall) * wall * 0.355) if slenderness < 2.6 else ""

    tubes = [
        (d, w) for d in stretch(random, [88.9, 114.3, 139.7, 168.3, 219.1], 2, 4) for w in (4, 5, 6.3, 8)
    ]
    body = [[str(d), str(w), *(load(d, w, length) for length in lengths)] for d, w in tubes]
    return Table([["D", "s", *map(str, lengths)]], body, 2)


def sheeting(random: Random) -> Table:
    """Each sheet has a row for strength and rows for two deflection limits, which share values."""
    spans, stiffness = [1.5 + i / 4 for i in range(random.randint(8, 14))], random.uniform(20, 90)

    def load(t: float, limit: int | None, span: float) -> str:
        strength = min(38 * t**1.6 / span**2, 21 * t**2 / span)
        return printed(min(strength, stiffness * t * 300 / limit / span**3) if limit else strength, 2)

    body = [
        [
            f"{t:.2f}" if limit is None else "",
            f"L/{limit}" if limit else "max q",
            *(load(t, limit, s) for s in spans),
        ]
        for t in stretch(random, [0.63, 0.75, 0.88, 1.0, 1.13, 1.25, 1.5], 3, 6)
        for limit in (None, 200, 300)
    ]
    return Table([["t", "", *(f"{span:.2f}" for span in spans)]], body, 2)


def lap_lengths(random: Random) -> Table:
    """A requirement: the largest of several limits, rounded up to 10 mm."""
    bars, concretes = (
        stretch(random, [6, 8, 10, 12, 14, 16, 20, 25, 28, 32, 40], 6, 11),
        stretch(random, CONCRETES, 4, 7),
    )
    factor = random.uniform(180, 420)

    def length(bar: int, strength: int) -> str:
        needed = factor * bar / strength ** (2 / 3) / min(1, (132 - bar) / 100)
        return str(math.ceil(max(needed, 15 * bar, 200) / 10) * 10)

    body = [[f"C{f}/{cube}", *(length(bar, f) for bar in bars)] for f, cube in concretes]
    return Table([["Béton", *(f"Ø {bar}" for bar in bars)]], body)


def coefficients(random: Random) -> Table:
    """Rows that rise and fall again, with a peak that moves from row to row."""
    ratios, drift = [0.5 + i / 4 for i in range(random.randint(6, 11))], random.uniform(0.05, 0.3)
    start = random.uniform(0.6, 1.5)

    def value(row: int, ratio: float) -> str:
        x = ratio / (start + drift * row)
        return printed((0.1 + 0.02 * row) * x * math.exp(1 - x), 3)

    body = [
        [f"{row / 10:.1f}", *(value(row, ratio) for ratio in ratios)] for row in range(random.randint(4, 9))
    ]
    return Table([["k", *(f"{ratio:.2f}" for ratio in ratios)]], body)


def four_by_six(random: Random) -> Table:
    """As small as a design table gets: four named or measured rows, and a cap in some."""
    depths, spans = (
        stretch(random, [120, 150, 180, 200, 250, 300], 4, 4),
        stretch(random, list(range(2, 10)), 6, 6),
    )
    names = random.choice([["Light", "Standard", "Heavy", "Extra"], list(map(str, depths))])
    factor, power, most = (
        random.uniform(0.004, 0.012),
        random.choice([1, 2, 3]),
        random.choice([25, 40, 9999]),
    )
    body = [
        [name, *(printed(min(factor * depth**2 / 16 * (4 / span) ** power, most), 1) for span in spans)]
        for name, depth in zip(names, depths, strict=True)
    ]
    return Table([["Type", *map(str, spans)]], body)


def statistics(random: Random) -> Table:
    """Counts by region, sorted or not, over years, age groups or named columns."""
    count = random.randint(4, 9)
    labels = random.choice(
        [
            [str(2010 + i) for i in range(count)],
            [f"{10 * i}-{10 * i + 9}" for i in range(count)],
            ["Total", "Men", "Women", "Urban", "Rural", "Owners", "Tenants", "Pupils", "Retired"][:count],
        ]
    )
    noise, growth = random.choice([0.02, 0.1, 0.4]), random.uniform(0.9, 1.15)
    sizes = [random.lognormvariate(7, 1) for _ in range(random.randint(5, len(PLACES)))]
    if ranked := random.random() < 0.5:
        sizes.sort(reverse=True)
    body = [
        [
            *[str(rank)] * ranked,
            place,
            *(printed(size * growth**i * random.lognormvariate(0, noise), 0) for i in range(count)),
        ]
        for rank, (place, size) in enumerate(zip(PLACES, sizes, strict=False), 1)
    ]
    return Table([[*["No."] * ranked, "Region", *labels]], body)


def price_list(random: Random) -> Table:
    """Prices that grow with size, each set by hand, with pack sizes beside them."""
    lengths, noise = (
        stretch(random, [20, 25, 30, 40, 50, 60, 80, 100, 120], 5, 9),
        random.choice([0.03, 0.06, 0.12]),
    )

    def price(d: int, length: int) -> str:
        return f"{math.ceil((2 + d * d * length / 250) * random.lognormvariate(0, noise) * 2) / 2 - 0.05:.2f}"

    body = [
        [f"M{d}", *(price(d, length) for length in lengths), str(random.choice([25, 50, 100]))]
        for d, _, _ in BOLTS
    ]
    return Table([["Thread", *(f"{length} mm" for length in lengths), "Pack"]], body)


def section_properties(random: Random) -> Table:
    """A catalogue: every column is another quantity, and the steps are the mill's."""
    body = [[name, *map(str, data)] for name, *data in stretch(random, SECTIONS, 5, 18)]
    return Table([["Section", "G", "Wpl", "Iy", "Av"]], body)


DESIGN = (
    bearing,
    strip,
    steel_beams,
    timber_joists,
    slabs,
    anchors,
    columns,
    sheeting,
    lap_lengths,
    coefficients,
    four_by_six,
)
OTHER = (statistics, price_list, section_properties)
