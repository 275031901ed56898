"""An S 65 datasheet computed here in exact fractions, to plant faults in and to verify as a file."""

from dataclasses import replace
from datetime import date
from fractions import Fraction
from math import floor

from tablegen.verify.verifier import verify_file

VALID = date(2025, 1, 1)
THICKNESSES = (10, 15, 20, 25, 30)
WIDTHS = (150, 160, 175, 200, 225, 250, 275, 300)
LENGTHS = (150, 175, 200, 225, 250, 300, 350, 400, 450, 500)


def tenths(value):
    return floor(value * 10 + Fraction(1, 2)) / 10


def stress(t, width, length):
    """4 · S ≤ 14, from the S 65 datasheet."""
    return min(Fraction(4 * width * length, 2 * t * (width + length)), 14)


def correct(thicknesses=THICKNESSES, widths=WIDTHS, lengths=LENGTHS):
    return {(t, w, n): tenths(stress(t, w, n)) for t in thicknesses for w in widths for n in lengths}


def write(path, values, title="Compact Bearing S 65"):
    """A value is a number, or text such as a dash."""
    lines = [title]
    for t in dict.fromkeys(key[0] for key in values):
        widths, lengths = (list(dict.fromkeys(key[axis] for key in values if key[0] == t)) for axis in (1, 2))
        lines += [
            "",
            f"Thickness t = {t} mm, σRd [N/mm²]",
            ";Length [mm]",
            ";".join(map(str, ["Width [mm]", *lengths])),
        ]
        lines += [";".join(map(str, [w, *(values[t, w, n] for n in lengths)])) for w in widths]
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")
    return path


def verify(tmp_path, values, title="Compact Bearing S 65", **options):
    """Without the note that every such sheet gets for having no strips and no rotations."""
    report = verify_file(write(tmp_path / "sheet.csv", values, title), **{"as_of": VALID, **options})
    rest = (each for each in report.findings if (each.rule, each.severity) != ("missing-table", "note"))
    return replace(report, findings=tuple(rest))


def sizes(report, finding):
    return set(report.cells[list(finding.cells)].select("thickness", "width", "length").iter_rows())


def found(report):
    return [(finding.rule, finding.severity) for finding in report.findings]


def words(finding, lang="en"):
    return " ".join(sentence.text(lang) for sentence in finding.sentences)
