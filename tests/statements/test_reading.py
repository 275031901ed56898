"""Ways of putting a statement. In each case, ¶ begins a new passage and # marks a heading."""

import random
from types import SimpleNamespace

import pytest

from tablegen.read.passages.passage import Passage
from tablegen.statements.model import Unclear
from tablegen.statements.reader import read_statements
from tablegen.statements.reading import reading
from tablegen.verify.printed.errata import corrected


def read(text):
    lines = (line.strip() for line in text.split("¶"))
    return read_statements([Passage(line.lstrip("#"), heading=line.startswith("#")) for line in lines])


def understood(text):
    return "; ".join(
        f"?{each.topic}" if isinstance(each, Unclear) else reading(each).text().replace(" N/mm²", "")
        for each in read(text)
    )


FORMULAS = {
    "With creep neglected, σ_{Rd} = 4 · S ≤ 14 N/mm²": "σRd = 4 · S ≤ 14",
    "σ_{R,d} = 4 · S ≤ 14 [N/mm^{2}]": "σRd = 4 · S ≤ 14",
    "σRd = 4S <= 14 MPa": "σRd = 4 · S ≤ 14",
    "σ_{Rd} = min{4 S; 14} N/mm^{2}": "σRd = 4 · S ≤ 14",
    "σ_{Rd} = min cases(4 S ;; 14 N/mm^{2})": "σRd = 4 · S ≤ 14",
    "σ_{Ed} ≤ σ_{Rd} = 4 x S ≤ 14": "σRd = 4 · S ≤ 14",
    "Tragfähigkeit: 3,2 · S ≤ 16 N/mm^{2}": "σRd = 3.2 · S ≤ 16",
    "σ_{Rd} = k · S ≤ 14 N/mm^{2} with k = 4": "σRd = 4 · S ≤ 14",
    "The design resistance is 4.5 times the shape factor, but no more than 20 N/mm^{2}.": (
        "σRd = 4.5 · S ≤ 20"
    ),
    "zul. σ_{m} = ((S^{2} + S + 1)/(0,85)) ≤ 15 N/mm^{2}": "σRd = (S² + S + 1) / 0.85 ≤ 15",
    "σ_{Rd} = 4 · S ¶ Der Wert ist auf 14 N/mm^{2} zu begrenzen.": "σRd = 4 · S ≤ 14",
    "The resistance is capped at 14 N/mm^{2} and is given by σ_{Rd} = 4 S.": "σRd = 4 · S ≤ 14",
    "S = ab/2t(a+b)": "S = a · b / (2 · t · (a + b))",
    "η = l·b/(2·d·(l+b)) ¶ f_{Rd} = 6 sqrt(η)": "S = b · a / (2 · t · (b + a)); σRd = 6 · √(S)",
    "h ≤ B/5 ¶ mit: B Lagerbreite, L Lagerlänge, h Lagerdicke": "t ≤ a / 5",
    "all. α = ((450 · t)/(a_{1})) ≤ 40 [‰]": "αmax = 450 · t / a ≤ 40 ‰",
    "φ_{max} = 0.4 t/a ≤ 0.04 rad": "αmax = 400 · t / a ≤ 40 ‰",
    "α_{max} = 0,5 · t/a ≤ 4 %": "αmax = 500 · t / a ≤ 40 ‰",
    "Drehwinkel: 300 · t/a, höchstens 30 ‰": "αmax = 300 · t / a ≤ 30 ‰",
    "unevenness with 625 mm/a [‰]": "αun = 625 / a ‰",
    "σ_{Rd} = 3 S ¶ Obergrenze 18 N/mm²": "σRd = 3 · S ≤ 18",
    "σ_{Rd} = 3 S ¶ Der Wert darf 16 N/mm² nicht überschreiten.": "σRd = 3 · S ≤ 16",
    "σRd = 4 · S [N/mm²] | =1+1": "σRd = 4 · S",
    "σ_{Rd} = 4 sqrt(S-0.5)": "σRd = 4 · √(S − 0.5)",
    "The resistance is 3 · S or 18 N/mm², whichever is smaller.": "σRd = 3 · S ≤ 18",
    "Die Tragfähigkeit ist der kleinere Wert aus 3 · S und 18 N/mm².": "σRd = 3 · S ≤ 18",
    "σRd = 3 S ¶ A stress of 18 N/mm² shall not be exceeded.": "σRd = 3 · S ≤ 18",
    "σRd = 3 S; σRd,max = 18 N/mm²": "σRd = 3 · S ≤ 18",
    "zul. α = 0,35 · t/a [rad], höchstens 0,035": "αmax = 350 · t / a ≤ 35 ‰",
    "α ≤ 400 · t/a ‰ and α ≤ 40 ‰": "αmax = 400 · t / a ≤ 40 ‰",
    "θ_{Rd} = 0.4 t/a ≤ 0.04 rad": "αmax = 400 · t / a ≤ 40 ‰",
    "σRd = 3 S ¶ S is the shape factor. ¶ In no case may 18 N/mm² be exceeded.": "σRd = 3 · S ≤ 18",
    "σRd = 3 S ¶ Values above 18 N/mm² must not be used.": "σRd = 3 · S ≤ 18",
    "σ_{Rd}(S) = 3 S ≤ σ_{max} = 15 N / mm²": "σRd = 3 · S ≤ 15",
    "α = 400 t/a ¶ Mehr als 40 ‰ dürfen in keinem Fall angesetzt werden.": "αmax = 400 · t / a ≤ 40 ‰",
    "α = 400 t/a ¶ A ceiling of 40 per mille applies.": "αmax = 400 · t / a ≤ 40 ‰",
    "α = 400 t/a ¶ Rotations greater than 4 % are not permitted.": "αmax = 400 · t / a ≤ 40 ‰",
    "α = 400 t/a ¶ Unabhängig davon gilt α ≤ 40 ‰.": "αmax = 400 · t / a ≤ 40 ‰",
    "The rotation shall exceed neither 500 · t/a ‰ nor 40 ‰.": "αmax = 500 · t / a ≤ 40 ‰",
    "Die Verdrehung darf 400 · t/a ‰ und 40 ‰ nicht überschreiten.": "αmax = 400 · t / a ≤ 40 ‰",
}
CONDITIONS = {
    "σ_{Rd} = 4 S ≤ 14 N/mm² (20 mm)": "σRd = 4 · S ≤ 14 for t = 20",
    "Thicknesses | 10 mm | 15 mm ¶ Formula | sigma_Rd = 4 S": "10 mm; 15 mm; σRd = 4 · S",
    "α_{max} = 20 ‰ for round pads ¶ α_{max} = 200 t/a": "αmax = 20 ‰, round pads; αmax = 200 · t / a ‰",
    "t [mm] | Formula | Cap ¶ 10 | σ_{Rd} = 5 S | 24 ¶ 20 | σ_{Rd} = 4 S | 20": (
        "10 mm; σRd = 5 · S ≤ 24 for t = 10; 20 mm; σRd = 4 · S ≤ 20 for t = 20"
    ),
    "For 10 mm pads, σ_{Rd} = 3 S; for 20 mm pads, σ_{Rd} = 2 S. ¶ The cap is 15 N/mm².": (
        "σRd = 3 · S ≤ 15 for t = 10; σRd = 2 · S ≤ 15 for t = 20"
    ),
    "α = 450 t/a ¶ Für t ≤ 15 mm gilt ¶ σ_{Rd} = 3 S": "αmax = 450 · t / a ‰; σRd = 3 · S for t ≤ 15",
    "For t ≤ 15 mm: ¶ σ_{Rd} = 3 S ¶ α = 450 t/a": "σRd = 3 · S for t ≤ 15; αmax = 450 · t / a ‰",
    "R_{d} = 3 S ¶ for t ≤ 15 mm": "σRd = 3 · S for t ≤ 15",
    "Für S ≤ 6 gilt R_{d} = 3 S. Für S > 6 ist R_{d} = 18.": "σRd = 3 · S for S ≤ 6; σRd = 18 for S > 6",
    "σ_{Rd} = 3 S für S ≤ 6, darüber 18 N/mm^{2}": "σRd = 3 · S for S ≤ 6; σRd = 18 for S > 6",
    "σ_{Rd} = cases(3 S | 1 ≤ S ≤ 6 ;; 18 | otherwise)": "σRd = 3 · S for 1 ≤ S ≤ 6; σRd = 18 for S > 6",
    "Formfaktor S | R_{⊥d} [N/mm^{2}] ¶ bis 6 | 3 · S ¶ über 6 | 18": (
        "σRd = 3 · S for S ≤ 6; σRd = 18 for S > 6"
    ),
    "Range | S ≤ 6 | S > 6 ¶ σ_{Rd} [N/mm^{2}] | 3 · S | 18": "σRd = 3 · S for S ≤ 6; σRd = 18 for S > 6",
    "t [mm] | σ_{Rd} [N/mm^{2}] | α [‰] ¶ 10 | 4 S ≤ 14 | 3000/a": (
        "10 mm; σRd = 4 · S ≤ 14 for t = 10; αmax = 3000 / a ‰ for t = 10"
    ),
    "Strain ε [%] | Resistance ¶ 40 | R_{d} = 2 S ¶ 51 | R_{d} = 3 S": (
        "σRd = 2 · S, variant 40; σRd = 3 · S, variant 51"
    ),
    "For round bearings: ¶ α_{max} = 225 t/D": "αmax = 225 · t / D ‰, round pads",
}
LIMITS = {
    "On concrete the pad must be at least 100 mm wide.": "a ≥ 100",
    "Each side shall have a length of at least 80 mm.": "a ≥ 80",
    "a ≥ max(4 t; 70 mm)": "a ≥ 4 · t; a ≥ 70",
    "a : t ≥ 5": "a / t ≥ 5",
    "Es gilt a ≥ 5t, jedoch mindestens 70 mm.": "a ≥ 5 · t; a ≥ 70",
    "Minimum width 70 mm (100 mm for t = 20 mm)": "a ≥ 70; t ≠ 20 or a ≥ 100",
    "Bearings thicker than 20 mm shall not be used.": "t ≤ 20",
    "Typ A: Dicke 10 mm, Breite mindestens 60 mm": "10 mm; t ≠ 10 or a ≥ 60",
    "#Dimensions ¶ (2) The ratio of width to thickness is between 5 and 40.": "a / t ≥ 5; a / t ≤ 40",
    "Length | b | ≤ 3a": "b ≤ 3 · a, rectangles",
    "Widths from 80 mm": "a ≥ 80",
    "Thicknesses: 10 mm (a ≥ 50), 20 mm (a ≥ 100)": "10 mm; t ≠ 10 or a ≥ 50; 20 mm; t ≠ 20 or a ≥ 100",
    "Dicke 10 mm ab 50 mm Breite, 20 mm ab 90 mm Breite": "10 mm; t ≠ 10 or a ≥ 50; 20 mm; t ≠ 20 or a ≥ 90",
    "Minimum width: 50 mm for t = 10 mm, 100 mm for t = 20 mm": "t ≠ 10 or a ≥ 50; t ≠ 20 or a ≥ 100",
    "Mindestabmessungen a × b | 80 mm × 100 mm": "a ≥ 80; b ≥ 100",
    "a × b ≥ 80 × 100 mm": "a ≥ 80; b ≥ 100",
    "Both sides shall be at least 70 mm long.": "a ≥ 70",
    "The aspect ratio shall not exceed 5.": "b / a ≤ 5, rectangles",
    "The shorter side shall be at least five times the thickness.": "a ≥ 5 · t",
    "Die Lagerdicke darf ein Fünftel der kürzeren Seite nicht überschreiten.": "t ≤ a / 5",
    "Die Seitenlängen müssen zwischen 7 cm und 600 mm liegen.": "a ≥ 70; b ≤ 600, rectangles",
    "Mindestbreite 60 mm, Höchstlänge 1.200 mm ¶ σ_{Rd} = 3,5 · S": (
        "a ≥ 60; b ≤ 1200, rectangles; σRd = 3.5 · S"
    ),
    "Minimum size: 100 mm x 70 mm": "a ≥ 70; b ≥ 100",
    "a, b ≥ 70 mm": "a ≥ 70; b ≥ 70",
    "a/30 ≤ t ≤ a/5": "a / 30 ≤ t; t ≤ a / 5",
    "Lager mit a < 70 mm sind nicht zulässig.": "a ≥ 70",
    "a ≥ 70 mm. Abweichend darf für t = 10 mm a ≥ 50 mm sein.": "a ≥ 70 or (t = 10 and a ≥ 50)",
    "a ≥ 70 mm. Für t = 20 mm gilt zusätzlich a ≥ 120 mm.": "a ≥ 70; t ≠ 20 or a ≥ 120",
    "t [mm] | a_{max} [mm] ¶ 10 | 300 ¶ 20 | 600": "10 mm; t ≠ 10 or a ≤ 300; 20 mm; t ≠ 20 or a ≤ 600",
    "Dicke | 10 mm | 20 mm ¶ Mindestbreite | 50 mm | 90 mm": (
        "10 mm; 20 mm; t ≠ 10 or a ≥ 50; t ≠ 20 or a ≥ 90"
    ),
    "a ≥ 90 mm (t = 20 mm); a ≥ 50 mm (t = 10 mm)": "t ≠ 20 or a ≥ 90; t ≠ 10 or a ≥ 50",
    "The length b is limited to 1.200 mm.": "b ≤ 1200, rectangles",
    "Up to four drilled holes shall be permitted.": "n_h ≤ 4",
    "Neither side may be shorter than 70 mm or longer than 600 mm.": "a ≥ 70; b ≤ 600, rectangles",
    "Lager mit Seitenlängen unter 70 mm sind nicht zulässig.": "a ≥ 70",
    "Abmessungen über 450 mm × 600 mm sind nicht zulässig.": "a ≤ 450; b ≤ 600, rectangles",
    "Pads may be up to 450 mm wide and 600 mm long.": "a ≤ 450; b ≤ 600, rectangles",
    "The short side shall be at least 5 times and at most 30 times the thickness.": "a ≥ 5 · t; a ≤ 30 · t",
    "Die Dicke beträgt höchstens 20 % der kürzeren Seite.": "t ≤ 0.2 · a",
    "Kleinstmaß 70 mm, Größtmaß 600 mm": "a ≥ 70; b ≤ 600, rectangles",
    "Breite: 70 … 450 mm": "a ≥ 70; a ≤ 450",
    "Size | min | max ¶ Width a [mm] | 70 | 450": "a ≥ 70; a ≤ 450",
    "Eine Seitenlänge von 70 mm darf nicht unterschritten werden.": "a ≥ 70",
    "A ≥ 100 cm²": "A ≥ 10000",
    "Die Lagerfläche darf 0,25 m² nicht überschreiten.": "A ≤ 250000, rectangles",
}
CLAIMS = {
    "Druckspannungen bis zu 24 N/mm² | Dicken 10, 15 mm": "σRd ≤ 24; 10, 15 mm",
    "Lagerdicken t: ¶ • 10 mm ¶ • 15 mm": "10 mm; 15 mm",
    "Der Bescheid tritt am 1. März 2024 in Kraft und läuft am 1. März 2029 ab.": "2024-03-01; 2029-03-01",
    "Valid from | Valid until ¶ 1 March 2024 | 1 March 2029": "2024-03-01; 2029-03-01",
    "Lieferbare Dicken: 10, 15 und 25 mm": "10, 15, 25 mm",
    "t ∈ {10; 15} mm": "10, 15 mm",
    "Available in 10 and 12.5 mm.": "10, 12.5 mm",
    "Lieferdicken: 10 und 25 mm": "10, 25 mm",
    "High load capacity of 25 N/mm^{2} ¶ σ_{Rd} = 4 S ≤ 14": "σRd ≤ 25; σRd = 4 · S ≤ 14",
    "Belastbar bis 24 N/mm^{2}": "σRd ≤ 24",
    "Rotations of up to 40 ‰ and loads up to 20 MPa.": "αmax ≤ 40 ‰; σRd ≤ 20",
    "Geltungsdauer: 12.06.2023 – 12.06.2028": "2023-06-12; 2028-06-12",
    "Sie gilt vom 1. Februar 2025 bis zum 31. Januar 2030.": "2025-02-01; 2030-01-31",
    "This approval expires on March 4, 2029.": "2029-03-04",
    "Lagerdicke [mm]: 10 | 15 | 20": "10 mm; 15 mm; 20 mm",
    "Gültig von 03/2024 bis 02/2029": "2024-03-01; 2029-02-28",
    "Valid until December 2029": "2029-12-31",
    "Die Zulassung ist befristet bis 30/06/2029.": "2029-06-30",
}
NOT_UNDERSTOOD = {
    "Lager mit 25 mm Dicke sind nicht zugelassen.": "?limit",
    "#Dimensions ¶ Sides under 70 mm are not advisable.": "?limit",
    "Compressive stress [N/mm²] | 5 | 10 | 15": "?other; ?other; ?other",
    "Width 100 mm, length 200 mm ¶ t [mm] | σ_{Rd} [N/mm²] ¶ 10 | 13.3": "10 mm; ?other",
    "σ_{Rd} = 4 · ln(S) + 3": "?resistance",
    "σ_{Rd} = k_{T} · 4 · S ≤ 14": "?resistance",
    "σ_{Rd} = 4 S ≤ 14 for T ≤ 50 °C": "?resistance",
    "R_{⊥d} = 3,60 · S1,10": "?resistance",
    "R_{⊥d} = 3.6 · S\N{REPLACEMENT CHARACTER}": "?resistance",
    "Über 40 °C Temperatur sind die Werte mit 0,8 zu multiplizieren.": "?resistance",
    "S | 1,0 | 2,0 ¶ σ_{Rd} [N/mm^{2}] | 4,0 | 8,5": "?resistance; ?resistance",
    "#Abmessungen ¶ Die Schlankheit darf 5 nicht überschreiten.": "?limit",
    "#Dimensions ¶ Pads are cut from 1200 mm.": "?limit",
    "a ≥ 5 · c": "?limit",
    "Seitenverhältnis höchstens 1:4": "?limit",
    "The pad shall measure at least 70 mm in each direction.": "?limit",
    "σ_{Rd} = 3 S ¶ On concrete, no more than 15 N/mm² may be applied.": "σRd = 3 · S; ?resistance",
    "σ_{Rd} = 3 S ¶ For S > 6, S = 6 shall be used.": "σRd = 3 · S; ?resistance",
    "Der Formfaktor darf höchstens mit 6 angesetzt werden.": "?resistance",
    "σ_{Rd} = 3 S ≤ 18 N/mm² (t = 10 mm) bzw. 15 N/mm² (t = 20 mm)": "?other; ?resistance",
    "α_{max} = 400 t/a ¶ Remember 40 ‰.": "αmax = 400 · t / a ‰; ?rotation",
    "α_{max} = 400 t/a ‰ ¶ Rotations up to 10 ‰ need not be verified.": "αmax = 400 · t / a ‰; ?other",
    "σ_{Rd} = 3 S ¶ Bei Pressungen von höchstens 5 N/mm² kann der Nachweis entfallen.": "σRd = 3 · S; ?other",
    "The rotation goes with 400 t/a.": "?rotation",
    "#Dimensions ¶ t = 10, 20 mm (a ≥ 100 mm)": "10, 20 mm; ?limit; a ≥ 100",
    "α_{max} = 20 t/a ≤ 2°": "?rotation",
    "Die längere Seite darf höchstens dreimal so lang sein wie die kürzere.": "?limit",
    "The longer side shall be at most twice as long as the shorter.": "?limit",
    "Die Zulassung gilt für Lager bis 600 mm Kantenlänge.": "?limit",
}
SAYS_NOTHING = dict.fromkeys(
    (
        "Shear modulus G = 1.0 N/mm^{2}, tensile strength at least 15 N/mm^{2}",
        "#Dimensions ¶ thickness tolerance of ± 2.5 mm ¶ length class L3 to Table 7 of DIN ISO 3302-1:2018",
        "#Abmessungen ¶ Dickentoleranz 1 mm",
        'All holes shall be at least 12" apart.',
        "Pad <b>4200</b> & Co",
        "α [‰] | Width [mm] | Resistance [N/mm^{2}] ¶ |  | 300 | 400 | 500",
        "Width [mm] | Resistance [N/mm^{2}] ¶ [mm] | 300 | 400",
        "Sides above 600 mm on request.",
        "The plant shall be inspected at least twice a year.",
        "Compact Bearing S 65 · Version 1",
        "#Errata ¶ The limit is printed as a ≥ 7 mm.",
    ),
    "",
)
CASES = FORMULAS | CONDITIONS | LIMITS | CLAIMS | NOT_UNDERSTOOD | SAYS_NOTHING


@pytest.mark.parametrize("text", CASES)
def test_what_a_passage_states(text):
    assert understood(text) == CASES[text]


def test_a_statement_has_its_own_stretch_of_the_passage():
    limits = read("The dimensions shall meet t ≤ a/5 and a ≥ 70 mm. Here a is the short side.")
    assert [each.place.text for each in limits] == ["t ≤ a/5", "a ≥ 70 mm"]


def test_no_jumble_of_these_passages_breaks_the_reader():
    chance, pieces = random.Random(1), " ".join(CASES).split()
    for _ in range(400):
        start = chance.randrange(len(pieces))
        words = pieces[start : start + 25]
        for _ in range(4):
            words.insert(chance.randrange(len(words) + 1), chance.choice(pieces))
            del words[chance.randrange(len(words))]
        for statement in read(" ".join(words)):
            assert statement.place.text
            assert reading(statement).label.text("de")


def test_a_place_is_traced_back_to_what_was_printed_before_an_erratum():
    erratum = SimpleNamespace(printed="a ≥ 7 mm", corrected="a ≥ 70 mm")
    passages, _ = corrected([Passage("t ≤ a/5, a ≥ 7 mm, b ≤ 600 mm")], [erratum])
    printed = [each.place.as_printed().text for each in read_statements(passages)]
    assert printed == ["t ≤ a/5", "a ≥ 7 mm", "b ≤ 600 mm"]
