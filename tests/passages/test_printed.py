"""Formulas in PDFs. What is expected is what the source given to the typesetter says."""

from pathlib import Path

import pypdfium2
import pytest
from PIL import Image
from reportlab.pdfgen.canvas import Canvas

from tablegen.read.passages.passage import UNKNOWN
from tablegen.read.reader import read_document
from tests.passages import formulas
from tests.passages.typesetters import by_chromium, by_libreoffice, by_typst, run_of

TREES = formulas.formulas(seed=7, count=24)
BEFORE, AFTER = "The resistance of the bearing shall be taken as ", " unless the approval states another."


def texts(path):
    return [passage.text for passage in read_document(path).passages]


def bare(path):
    return [text.replace(" ", "") for text in texts(path)]


def missed(path):
    read = "¶".join(bare(path))
    return [wanted for wanted in map(formulas.notation, TREES) if wanted not in read]


def test_random_formulas_from_typst(tmp_path):
    pads = ["", " ", " "] * len(TREES)
    source = "\n\n".join(
        f"{BEFORE}${pad}{formulas.typst(t)}{pad}${AFTER}" for t, pad in zip(TREES, pads, strict=False)
    )
    assert missed(by_typst(source, tmp_path / "typst.pdf")) == []


def test_random_formulas_from_chromium(page, tmp_path):
    modes = ["inline", "block", "block"] * len(TREES)
    body = "".join(
        f'<p style="break-inside: avoid">{BEFORE}<math display="{mode}">{formulas.mathml(tree)}</math>{AFTER}'
        for tree, mode in zip(TREES, modes, strict=False)
    )
    assert missed(by_chromium(page, body, tmp_path / "chromium.pdf")) == []


def test_random_formulas_from_libreoffice(libreoffice, tmp_path):
    paragraphs = [
        f"{run_of(BEFORE)}<m:oMath>{formulas.word(tree)}</m:oMath>{run_of(AFTER)}" for tree in TREES
    ]
    assert missed(by_libreoffice(libreoffice, paragraphs, tmp_path / "office.pdf")) == []


def test_formulas_and_columns_from_pdflatex():
    """latex.pdf is what pdflatex makes of latex.tex beside it. Its large signs have no Unicode."""
    assert bare(Path(__file__).with_name("latex.pdf")) == [
        "1Design",
        "S=((a·b-((π)/(4))nd^{2})/(2t(a+b)))",
        "α=sqrt(α_{a}^{2}+α_{b}^{2})≤40",
        "R=cases(4,03·S^{1,16}|forS≤6,25;;33,9|forS>6,25)",
        "R=mincases(((S^{2}+1)/(2));;25;;3S)",
        "R=2.5(((a)/(t)))^{0.8}+root(3)(S)",
        "Thebearingsaremadeofanelastomerandmaybeusedforstaticloadsonlywheret≤a/5holds.",
        "2Limits",
        "Therightcolumnhassentencesofitsown,whichstandlevelwiththoseoftheleftone.",
    ]


@pytest.mark.parametrize(
    ("source", "wanted"),
    [
        ('$ R = cases(4 S quad & "for" S <= 5, 20 & "for" S > 5) $', ["R=cases(4S|forS≤5;;20|forS>5)"]),
        ("$ R = min cases(display(S^2/2), 25, 3 S) $", ["R=mincases(((S^{2})/(2));;25;;3S)"]),
        ("$ R = min{2 (a/t)^(2/3); 14} $", ["R=min{2(((a)/(t)))^{((2)/(3))};14}"]),
        ("$ u &= 0.6 (t - 2) \\ &= 7.8 $", ["u=0.6(t-2)=7.8"]),
        ('#set math.equation(numbering: "(1)")\n$ R = 4 S $', ["R=4S"]),
        ("σ#sub[R,d] = 4 · S#super[0,75] ≤ 14 N/mm²", ["σ_{R,d}=4·S^{0,75}≤14N/mm^{2}"]),
        ("$R = 4 S$ \\ $t <= 15$", ["R=4S", "t≤15"]),
        ('#set text(9.5pt)\n$ R = (N - F_"s")^2 $', ["R=(N-F_{s})^{2}"]),
        ("#underline[450] \\ 120", ["450", "120"]),
        (
            "#table(columns: 3, table.cell(rowspan: 2)[40], $S <= 5$, $R = 4 S$, $S > 5$, $R = 20$)",
            ["40|S≤5|R=4S", "40|S>5|R=20"],
        ),
        (
            "#table(columns: (3cm, 4cm), stroke: none, align: horizon)[Rotation of a round pad][$x = 4$]",
            ["Rotationofaroundpad|x=4"],
        ),
        ("#rotate(-90deg, reflow: true)[$ S = a/(2 t) $]", ["S=((a)/(2t))"]),
    ],
)
def test_forms(tmp_path, source, wanted):
    assert bare(by_typst(source, tmp_path / "form.pdf")) == wanted


@pytest.mark.parametrize(
    "source",
    [
        "$R = 4 vec(a, t)$",
        "$R = 4 display(vec(a, t, delim: #none))$",
        "R = 4 S #strike[· 2]",
        "$R = overline(S) dot 4$",
        "$R = 4$ #box(polygon(stroke: 0.5pt, (0pt, 4pt), (3pt, 9pt), (6pt, 0pt))) $S$",
    ],
)
def test_what_has_no_certain_reading_is_in_doubt(tmp_path, source):
    formula = next(text for text in texts(by_typst(source, tmp_path / "form.pdf")) if "=" in text)
    assert UNKNOWN in formula


def test_a_wrapped_sentence_is_one_passage_that_knows_where_each_part_is(tmp_path):
    source = "#set page(width: 9cm)\n== 2.1 Sizes\n"
    source += "The short side of every pad shall meet $a >= 70$ mm at all times."
    _, sentence = read_document(by_typst(source, tmp_path / "wrapped.pdf")).passages
    assert (sentence.text, sentence.clause) == (
        "The short side of every pad shall meet a ≥ 70 mm at all times.",
        "2.1",
    )
    start = sentence.text.index("70")
    number = sentence.box_of(start, start + 2)
    assert number.x1 - number.x0 == pytest.approx(11, abs=1)
    assert number.top > sentence.box.top + 10


def test_a_spaced_decimal_comma_is_told_from_a_list(tmp_path):
    source = "$R = 4,03 S^(1,16)$\n\n$t = 10, 15$\n\n$a = 50, 60, 70$\n\nSides of 50, 60 mm"
    assert texts(by_typst(source, tmp_path / "commas.pdf")) == [
        "R = 4,03S^{1,16}",
        "t = 10, 15",
        "a = 50, 60, 70",
        "Sides of 50, 60 mm",
    ]


def test_a_picture_in_the_place_of_a_formula_is_in_doubt(tmp_path):
    canvas = Canvas(str(tmp_path / "pictured.pdf"))
    for level in (780, 680, 596):  # the first is a logo
        canvas.drawInlineImage(Image.new("L", (40, 8)), 200, level, 80, 16)
    canvas.drawString(100, 705, "The resistance is:")
    canvas.drawString(100, 600, "S > 5")
    canvas.save()
    assert texts(tmp_path / "pictured.pdf") == ["The resistance is:", UNKNOWN, f"S > 5 | {UNKNOWN}"]


def test_a_fraction_drawn_by_hand_in_the_symbol_font(tmp_path):
    canvas = Canvas(str(tmp_path / "drawn.pdf"))
    canvas.setFont("Symbol", 10)
    canvas.drawString(100, 700, "α =")
    canvas.drawString(160, 700, "≤ 40")
    canvas.setFont("Helvetica", 10)
    canvas.drawCentredString(138, 706, "450 · t")
    canvas.drawCentredString(138, 692, "a")
    canvas.line(120, 703, 156, 703)
    canvas.save()
    assert bare(tmp_path / "drawn.pdf") == ["α=((450·t)/(a))≤40"]


@pytest.mark.parametrize(
    ("name", "wanted"),
    [
        # Page 38: Word's older formula editor, with the Symbol font and a radical drawn in strokes.
        ("awc-dca6", "R=50(((L_{Joist})/(2))+L_{JoistOverhang})(L_{Beam})+150((B^{2}T)/(1728))"),
        ("awc-dca6", "B=12sqrt(((R)/((soilcapacity))))"),
        ("awc-dca6", "T≥P"),
        # Pages 13 and 14: Word, in two columns.
        ("itec-dau", "V_{Rd}=(0,18/γ_{c})·ξ·(100·ρ_{1}·f_{cv})^{1/3}"),
        ("itec-dau", "ξ=(1+sqrt(((200)/(d))))<2,0"),
    ],
)
def test_formulas_of_real_documents(shared, tmp_path, name, wanted):
    pages = pypdfium2.PdfDocument.new()
    pages.import_pages(
        pypdfium2.PdfDocument(shared / "real-tables" / f"{name}.pdf"),
        [37] if name == "awc-dca6" else [12, 13],
    )
    pages.save(tmp_path / "pages.pdf")
    assert any(wanted in text for text in bare(tmp_path / "pages.pdf"))


def test_the_body_of_a_design_table_is_left_out(shared):
    read = texts(shared / "pairs" / "k50-datasheet.pdf")
    assert "σ_{R, d} = 3.5 · S ≤ 18 [N/mm^{2}]" in read
    assert not any("| 80 | 100 | 150" in text for text in read)
    assert not any("11.7" in text for text in read)
