"""Datasheets computed here, with none of tablegen's arithmetic."""

import random
from dataclasses import dataclass, field
from decimal import ROUND_HALF_UP, Decimal

WIDTHS = (50, 60, 70, 80, 90, 100, 120, 140, 160, 200, 250, 300)
LENGTHS = (70, 80, 100, 110, 130, 150, 175, 200, 250, 300, 400, 500)


def shape_factor(a, b, t):
    return a / (2 * t) if b is None else a * b / (2 * t * (a + b))


@dataclass
class Sheet:
    """`cells` maps (quantity, thickness, width, length) to a printed number, or to None for a dash."""

    decimals: int = 1
    rounding: str = ROUND_HALF_UP
    cells: dict = field(default_factory=dict)

    def put(self, key, value):
        step = Decimal(1).scaleb(-{"F_Rd": 0, "alpha": 1}.get(key[0], self.decimals))
        self.cells[key] = None if value is None else Decimal(f"{value:.12g}").quantize(step, self.rounding)

    def stress(self, law, thicknesses, widths=WIDTHS, lengths=LENGTHS):
        """`law` takes S and t. A length of None gives the strip table."""
        for t, a, b in ((t, a, b) for t in thicknesses for a in widths for b in lengths):
            value = law(shape_factor(a, b, t), t)
            self.put(("sigma_Rd" if b else "F_Rd", t, a, b), value if b else value * a)
        return self

    def rotation(self, law, thicknesses, widths=WIDTHS):
        for t, a in ((t, a) for t in thicknesses for a in widths):
            self.put(("alpha", t, a, None), law(a, t))
        return self

    def corrupt(self, share, seed):
        """Misprints from one in the last digit to a fifth of the value. Returns their keys."""
        chance = random.Random(seed)
        keys = [key for key, value in self.cells.items() if value]
        planted = chance.sample(keys, round(share * len(keys)))
        for key in planted:
            value = self.cells[key]
            step = Decimal(1).scaleb(value.as_tuple().exponent)
            steps = chance.choice([1, 1, 2, 9, max(1, int(value / step / 5))])
            self.cells[key] = value + steps * step * (chance.choice([1, -1]) if value > steps * step else 1)
        return set(planted)

    def write(self, path):
        lines = []
        for t in sorted({key[1] for key in self.cells if key[0] == "sigma_Rd"}):
            grid = {key[2:]: value for key, value in self.cells.items() if key[:2] == ("sigma_Rd", t)}
            lines += [f"σRd [N/mm²], t = {t} mm", *_table("Width [mm] \\ Length [mm]", "{}", grid)]
        for quantity, title in (("F_Rd", "Strip bearings, F_Rd [kN/m]"), ("alpha", "Allowable rotation [‰]")):
            if table := {(key[2], key[1]): value for key, value in self.cells.items() if key[0] == quantity}:
                lines += [title, *_table("Width [mm]", "t = {} mm", table)]
        path.write_text("\n".join(lines), encoding="utf-8")
        return path


def _table(corner, head, values):
    rows, columns = (sorted({key[axis] for key in values}) for axis in (0, 1))
    yield "\t".join([corner, *map(head.format, columns)])
    for row in rows:
        yield "\t".join(
            [str(row), *("-" if (v := values[row, each]) is None else str(v) for each in columns)]
        )
    yield ""
