from datetime import date

import pytest

from tablegen import verify_file

# Within the validity of every approval in these tests.
AS_OF = date(2025, 6, 1)

APPROVAL = """National technical approval
Number: Z-16.32-777
Valid from 1 March 2024 to 1 March 2029
2.1 Dimensions
Bearing thickness: t = 10 mm / 20 mm
t ≤ a/5, a ≥ 70 mm
3.2 Design
S = a·b / (2·t·(a + b))
Range of S\tDesign resistance [N/mm²]
1.25 ≤ S ≤ 5\tR_d = 3.6 · S^1.1
S > 5\tR_d = 21.1
α_max = 400 · t/a ≤ 40 ‰
"""
SIDES = (100, 150, 200, 250, 300, 400)


def datasheet(prose, stress=lambda s: min(3.5 * s, 18)):
    """A table for t = 10 and one for t = 20, under these lines."""
    lines = ["Pad T 7", "Approval Z-16.32-777", prose]
    for t in (10, 20):
        lines += ["", f"Design resistance σRd [N/mm²], thickness t = {t} mm"]
        lines.append("\t".join(["Width a [mm] \\ Length b [mm]", *map(str, SIDES)]))
        for a in SIDES:
            values = (int(stress(a * b / (2 * t * (a + b))) * 10 + 0.5 + 1e-9) / 10 for b in SIDES)
            lines.append("\t".join([str(a), *(f"{value:.1f}" for value in values)]))
    return "\n".join(lines) + "\n"


def rules(report, *severities):
    return sorted(
        each.rule for each in report.findings if each.severity in (severities or ("error", "warning"))
    )


def message(report, rule):
    return " ".join(part.text() for each in report.findings if each.rule == rule for part in each.sentences)


@pytest.fixture
def write(tmp_path):
    def written(name, text):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return written


@pytest.fixture
def pair(write):
    def verified(sheet, approval=APPROVAL):
        return verify_file(write("sheet.txt", sheet), approval=write("approval.txt", approval), as_of=AS_OF)

    return verified
