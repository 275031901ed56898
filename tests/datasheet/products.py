"""Product files that stretch the layouts. Formulas of other makes are from public datasheets."""

from pathlib import Path

from tablegen.catalog.loader import load_product, parse_product, shipped_products
from tablegen.generate.derived import with_derived
from tests.conftest import ROOT

HEAD = 'format = 1\nid = "own"\nname = "Own Pad"\n'
GRID = "[[tables.grid]]\nwidths = [100, 150, 200, 300]\nlengths = [100, 150, 200, 300, 400]\n"
STRIP = "[tables.strip]\nwidths = [100, 150, 200]\n"
# What any of the five formats could mistake for markup, a formula or a comment.
AWKWARD = '=1+1 <b>#x</b> $a$ &L "q" \\ {{ 1 }} *y* _z_ // @w'


def law(name, formula, more=""):
    return f'[[datasheet.{name}]]\nformula = "{formula}"\nsource = "sheet"\n{more}\n'


def limit(condition):
    return f'[[datasheet.limits]]\ncondition = "{condition}"\nsource = "sheet"\n'


SPEBA = law("sigma_Rd", "1.2 * S^2 + 4 * S", "cap = 31.875")
FILES = {
    # Calenberg Sandwich Q; the limit makes the first width need a longer side than its own.
    "rotation-only": "thicknesses = [10, 20, 30]\n"
    + law("alpha", "(150 * t - 500) / a")
    + limit("a >= 80 and b >= 150")
    + "[[tables.grid]]\nwidths = [60, 100, 150, 200, 300]\n",
    # Calenberg bi-Trapez
    "constants": "thicknesses = [5, 10]\n"
    + "".join(
        law("sigma_Rd", stress, f'when = "t = {t}"') + law("alpha", f"{turn} / a", f'when = "t = {t}"')
        for t, stress, turn in ((5, 15, 1500), (10, 10, 3000))
    )
    + GRID
    + STRIP,
    # Calenberg S 70, DIN 4141-3 edition
    "rounded-down": "thicknesses = [10, 15]\n"
    + law("sigma_Rd", "(S^2 + S + 1) / 0.85", "cap = 15")
    + law("alpha", "200 * t / a")
    + '[tables]\nrounding = "down"\n'
    + GRID
    + STRIP,
    "one-row": "thicknesses = [10]\n"
    + SPEBA
    + "[[tables.grid]]\nwidths = [150]\nlengths = [100, 200, 300]\n",
    "strips-only": 'thicknesses = [5, 8, 10, 12, 15, 20, 25, 30]\nshapes = ["strip"]\n'
    + SPEBA
    + law("alpha", "200 * t / a")
    + STRIP,
    # The cap governs for middling shapes only, so its cells form a band.
    "no-staircase": "thicknesses = [10]\n"
    + law("sigma_Rd", "4 * S", 'when = "S <= 8"\ncap = 14')
    + law("sigma_Rd", "100 / S")
    + f"[[tables.grid]]\nwidths = {[*range(100, 501, 40)]}\nlengths = {[*range(100, 501, 40)]}\n",
    "two-caps": "thicknesses = [10]\n"
    + law("sigma_Rd", "4 * S", 'when = "a < 150"\ncap = 10')
    + law("sigma_Rd", "4 * S", "cap = 18")
    + GRID,
    # Variants named by words, with every operator in an order that Excel or JavaScript would take otherwise.
    "variants": "thicknesses = [10, 15]\n"
    + 'variants = [{ id = "A", name = "hard" }, { id = "soft", name = "soft" }]\n'
    + law("sigma_Rd", "40 + -S^0.5 - 2^2^0.5 - (a - b) / t / 10 + abs(3 - S) * sqrt(pi)", 'variant = "A"')
    + law("sigma_Rd", "max(4, min(S, b / a)) / (1 / 2)", 'variant = "soft"')
    + law("alpha", "200 * t / a")
    + limit("a != 150 and (S < 9 or t > 10) and b <= 1000 or a = 100")
    + GRID,
    "long-formulas": "thicknesses = [10]\n"
    + law("sigma_Rd", " + ".join(f"0.0{k}125 * S^1.{k}" for k in range(1, 9)), "cap = 25")
    + law("alpha", f"({' + '.join(f'{k}000.125 * t' for k in range(1, 8))}) / (100 * a)")
    + GRID,
    "large": "thicknesses = [20]\n"
    + SPEBA
    + law("alpha", "450 * t / a", "cap = 40")
    + limit("t >= a / 30")
    + f"[[tables.grid]]\nwidths = {[*range(50, 841, 15)]}\nlengths = {[*range(100, 691, 20)]}\n",
}

SHIPPED = [(product.id, basis) for product in shipped_products() for basis in product.bases]


def own(body, head=HEAD):
    return parse_product((head + body).encode(), Path("own.toml"))


# Every other shape: by side, by diameter, lists, loads, other units, and products that are no bearings.
SHAPES = {
    **{path.stem: path for path in sorted((ROOT / "docs/examples").glob("*.toml"))},
    "by-rotation": ROOT / "tests/core/by-rotation.toml",
    "mixed": ROOT / "tests/formats/2/product.toml",
    "beam": ROOT / "tests/formats/2/general.toml",
    "derived": "s65",
    "elements-in-kilonewtons": "cibatur",
}


def shaped(name):
    product = load_product(SHAPES[name])
    return (
        product
        if isinstance(SHAPES[name], Path)
        else with_derived(product, ["loads,round"], where_possible=True)
    )


def random_bearing(product, rng):
    """The arguments of a lookup: on the tables' axes and between them, permitted and not."""

    def side():
        return rng.choice([rng.randrange(50, 400, 10), rng.randint(400, 4000) / 10, rng.randint(30, 1300)])

    shapes = {"rectangle": {"width": side(), "length": side()}, "strip": {"width": side(), "strip": True}}
    bearing = shapes.get(rng.choice([*product.shapes, product.shapes[0]]), {"diameter": side()})
    variant = rng.choice(product.variants or [None])
    bearing["thickness"] = rng.choice((variant or product).thicknesses)
    if variant:
        bearing["variant"] = variant.id
    if product.depends_on_rotation:
        bearing["rotation"] = rng.choice([0, 10, rng.randint(1, 120) / 10])
    if product.counts_elements:
        bearing["elements"] = rng.randint(1, 40)
    return bearing
