"""Invented datasheets with their approvals, each pair from another typesetter and in other words.

The tables are computed here from each datasheet's law. `slips` replaces text in a datasheet's source.
"""

from decimal import ROUND_HALF_UP, Decimal

from tests.passages import formulas
from tests.passages.typesetters import by_chromium, by_libreoffice, by_typst, run_of

SIDES = (100, 150, 200, 300)
SHAPE_FACTOR = (
    "frac",
    ("row", "a", "·", "b"),
    ("row", "2", "·", "t", "·", ("fence", ("row", "a", "+", "b"))),
)


def grid(law, thickness, mark="."):
    """Rows of a width and its stresses."""

    def printed(a, b):
        stress = Decimal(law(a * b / (2 * thickness * (a + b)))).quantize(Decimal("0.1"), ROUND_HALF_UP)
        return str(stress).replace(".", mark)

    return [[str(a), *(printed(a, b) for b in SIDES)] for a in SIDES]


def with_slips(source, slips):
    for right, wrong in slips.items():
        assert right in source
        source = source.replace(right, wrong)
    return source


def typst_pair(folder, slips):
    """German, with the approval in two columns and its law behind a brace."""
    approval = """#set text(lang: "de")
#set par(justify: true)
#text(16pt)[Allgemeine bauaufsichtliche Zulassung Nr. Z-16.32-911]

Die Zulassung gilt vom 1. Februar 2025 bis zum 31. Januar 2030.
#columns(2)[
== 2.1 Abmessungen
Die Lager werden in den Dicken 10 mm und 20 mm hergestellt. Die kürzere Seite $a$ muss mindestens 80 mm
betragen, und es ist $t <= a/4$ einzuhalten.
== 3.1 Formfaktor
Für rechteckige Lager ohne Bohrungen ergibt sich der Formfaktor aus den Seiten und der Dicke zu
$ S = (a b)/(2 t (a + b)) $
#colbreak()
== 3.2 Tragfähigkeit
Der Bemessungswert der Tragfähigkeit in N/mm² ist in Abhängigkeit vom Formfaktor wie folgt zu ermitteln:
$ R_(perp d) = cases(6 sqrt(S) + S quad & "für" S <= 9, 27 & "für" S > 9) $
Die Verdrehung ist zu begrenzen auf
$ alpha_"max" = (350 t)/a <= 35 "‰" $
]"""
    tables = "".join(
        f"\n*Tragfähigkeit σ#sub[R,d] in N/mm², Lagerdicke t = {t} mm*\n#table(columns: 5, "
        "table.cell(rowspan: 2)[Breite a (mm)], table.cell(colspan: 4)[Länge b (mm)], "
        + ", ".join(
            f"[{text}]" for row in [SIDES, *grid(lambda s: min(5.5 * s**0.6, 15), t, ",")] for text in row
        )
        + ")\n"
        for t in (10, 20)
    )
    datasheet = f"""#set text(lang: "de")
= Verformungslager V 11
Belastbar bis 15 N/mm² nach Zulassung Z-16.32-911. Lieferbare Dicken: 10 und 20 mm.
#table(columns: 3, [Tragfähigkeit], [Formfaktor], [Drehwinkel],
$sigma_(R,d) = "5,5" dot S^"0,6" <= 15$, $display(S = (a dot b)/(2 dot t dot (a + b)))$,
[zul. $display(alpha = (350 dot t)/a) <= 35$ ‰])
{tables}
== Bemessungsbeispiel
Gewählt: $a = 150$ mm, $b = 300$ mm, $t = 20$ mm
$ S &= (150 dot 300)/(2 dot 20 dot (150 + 300)) \\ &= "2,5" $
$ sigma_(R,d) = "5,5" dot "2,5"^"0,6" = "9,5" "N/mm²" $"""
    return (
        by_typst(with_slips(datasheet, slips), folder / "datasheet.pdf"),
        by_typst(approval, folder / "approval.pdf"),
    )


def browser_pair(page, folder, slips):
    """English, without MathML: fractions are made of spans, and the law depends on the thickness."""
    style = """<style>.f {display: inline-block; vertical-align: middle; text-align: center}
    .f span {display: block; padding: 0 2px} .f span + span {border-top: 1px solid}
    td, th {padding: 3px 14px; border-bottom: 1px solid gray} table {border-collapse: collapse}</style>"""
    shape_factor = "S = <span class=f><span>a × b</span><span>2 × t × (a + b)</span></span>"
    approval = f"""<h1>Technical approval Z-16.32-912</h1>
    <p>Period of validity: 2024-05-01 to 2029-04-30
    <h2>2 Dimensions</h2><ul><li>Nominal thickness: 10 mm or 15 mm<li>Neither side may be shorter than 90 mm.
    <li>5 t ≤ a ≤ 40 t</ul><h2>3 Resistance</h2><p>Shape factor: {shape_factor}
    <table><tr><th>Thickness<th>Design resistance [N/mm<sup>2</sup>]
    <tr><td>t = 10 mm<td>f<sub>Rd</sub> = min(2.2 S + 3; 18)
    <tr><td>t = 15 mm<td>f<sub>Rd</sub> = min(2 S + 3; 16)
    </table>"""
    tables = "".join(
        f"<h3>Design resistance σ<sub>Rd</sub> [N/mm²], t = {t} mm</h3><table><tr><th>Width a / length b [mm]"
        + "<tr>".join(
            "".join(f"<td>{text}" for text in row) for row in [SIDES, *grid(lambda s: min(2 * s + 2, 16), t)]
        )
        + "</table>"
        for t in (10, 15)
    )
    datasheet = f"""<h1>Pad B 12</h1><p>Carries up to 16 N/mm². Approved under Z-16.32-912.
    <p>Available in thicknesses of 10 and 15 mm.<p>σ<sub>Rd</sub> = 2 (S + 1) ≤ 16 N/mm², where {shape_factor}
    {tables}"""
    return (
        by_chromium(page, style + with_slips(datasheet, slips), folder / "datasheet.pdf"),
        by_chromium(page, style + approval, folder / "approval.pdf"),
    )


def office_pair(libreoffice, folder, slips):
    """A German approval with Word's formulas, and its datasheet as converter text."""

    def formula(*parts):
        return f"<m:oMath>{formulas.word(('row', *parts))}</m:oMath>"

    resistance = ("sub", "σ", "Rd")
    law = ("frac", ("row", ("sup", "S", "2"), "+", "S", "+", "1"), "0,95")
    approval = [
        run_of("Bescheid Z-16.32-913, gültig bis 30.06.2029"),
        run_of("2.1.1 Abmessungen"),
        run_of("Lagerdicke t = 15 mm, 20 mm"),
        run_of("Mindestabmessungen: a ≥ 100 mm und b ≥ 100 mm"),
        run_of("3.2 Bemessung"),
        run_of("Mit dem Formfaktor ")
        + formula("S", "=", SHAPE_FACTOR)
        + run_of(" beträgt die Tragfähigkeit"),
        formula(resistance, "=", law) + run_of(", höchstens jedoch 25 N/mm") + run_of("2", "superscript"),
    ]
    tables = "".join(
        f"\nTragfähigkeit $\\sigma_{{R,d}}$ [N/mm²], t = {t} mm\n\nBreite / Länge [mm]\t"
        + "\n".join(
            "\t".join(map(str, row)) for row in [SIDES, *grid(lambda s: min(s * s + s + 1, 25), t, ",")]
        )
        + "\n"
        for t in (15, 20)
    )
    datasheet = (
        "# Lager L 13\n\nZulassung Z-16.32-913\n\n"
        "$$\\sigma_{R,d} = S^2 + S + 1 \\leq 25 \\text{ N/mm}^2$$\n\n"
        f"$$S = {formulas.latex(SHAPE_FACTOR)}$$\n{tables}"
    )
    (folder / "datasheet.md").write_text(with_slips(datasheet, slips), encoding="utf-8")
    return folder / "datasheet.md", by_libreoffice(libreoffice, approval, folder / "approval.pdf")
