"""Passages of text, HTML and workbooks. What is expected is what the markup says."""

import pytest
import xlsxwriter

from tablegen.read.passages.passage import UNKNOWN
from tablegen.read.reader import read_document
from tests.passages import formulas

TREES = formulas.formulas(seed=7, count=40)


@pytest.fixture
def read(tmp_path):
    def passages(text, suffix=".md"):
        path = tmp_path / f"document{suffix}"
        path.write_text(text, encoding="utf-8")
        return read_document(path).passages

    return passages


@pytest.mark.parametrize(
    ("suffix", "frame", "spell"),
    [(".txt", "$${}$$\n", formulas.latex), (".html", "<p><math>{}</math></p>", formulas.mathml)],
)
def test_random_formulas(read, suffix, frame, spell):
    passages = read("".join(frame.format(spell(tree)) for tree in TREES), suffix)
    assert [passage.text.replace(" ", "") for passage in passages] == list(map(formulas.notation, TREES))


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        (r"$\sigma_{_{R,d}} \le 42 \text{ [N/mm}^2\text{]}$", ["σ_{R,d} ≤ 42 [N/mm^{2}]"]),
        ("R = 1.30 · S <sub>ideal</sub> <sup>1.65</sup> N/mm²", ["R = 1.30 · S_{ideal}^{1.65} N/mm^{2}"]),
        ("- **Limit:** h_e = 4 * S^0,75 * t", ["Limit: h_{e} = 4 * S^{0,75} * t"]),
        ("R = 2*a*t and R = 4·S⁰·⁷⁵", ["R = 2*a*t and R = 4·S^{0.75}"]),
        ("$R = 4 S$ $t < 20$", ["R = 4 S", "t < 20"]),
        (r"$R = 4 S \quad t < 20$", ["R = 4 S | t < 20"]),
        ("$$\nu = {a \\over 2} \\\\\n&= 7\n$$", ["u = ((a)/(2)) = 7"]),
        (
            r"$R = \begin{cases} 4S & S < 5 \\ 20 & S > 5 \end{cases}$",
            ["R = cases(4S | S < 5 ;; 20 | S > 5)"],
        ),
        (r"$R = \min\left\{\begin{array}{l} 4S \\ 14 \end{array}\right.$", ["R = min cases(4S ;; 14)"]),
        ("| S | R |\n|---|---|\n| $|z| > 5$ | 20<br>at most |", ["S | R", "|z| > 5 | 20  at most"]),
    ],
)
def test_converter_text(read, text, wanted):
    assert [passage.text for passage in read(text)] == wanted


@pytest.mark.parametrize(
    "text",
    [
        r"$R = 4 \oint S$",
        r"$R = \frac{a}{t$",
        "R = ~~4~~ S",
        "$R = " + "{" * 5000 + "$",
        "$R" + "^" * 5000 + "$",
    ],
)
def test_what_is_not_known_is_in_doubt(read, text):
    assert UNKNOWN in read(text)[0].text


def test_lines_and_clauses(read):
    passages = read(
        "## 2.1.1 Dimensions\n\n20 August 2021\n$$a\n> 70$$\n4 This is a sentence.\n3.2 Design\nR = 4"
    )
    assert [(passage.line, passage.clause) for passage in passages] == [
        *[(line, "2.1.1") for line in (1, 3, 4, 6)],
        *[(line, "3.2") for line in (7, 8)],
    ]


@pytest.mark.parametrize(
    ("body", "wanted"),
    [
        ("<p>σ<sub>R,d</sub> = 4·S<sup>0,75</sup><span hidden>9</span></p>", ["σ_{R,d} = 4·S^{0,75}"]),
        ('<p>R = S<span style="vertical-align: super">2</span><br>t = 5', ["R = S^{2}", "t = 5"]),
        ("<table><tr><td rowspan=2>40<td>S ≤ 5<tr><td>S > 5</table>", ["40 | S ≤ 5", "40 | S > 5"]),
        ('<div style="display: flex"><span>R = 4</span><span>2.1</span></div>', ["R = 4 | 2.1"]),
        ("<table><tr><td>R<td>=<td>4 S^0,5<td>t <= 15</table>", ["R = 4 S^{0,5} | t ≤ 15"]),
        (r"<p>\(S = \frac{a}{2t}\)</p>", ["S = ((a)/(2t))"]),
        (
            "<style>.f {display: inline-block} .f i {display: block} .f i + i {border-top: 1px solid}</style>"
            "<p>α = <span class=f><i>450 t</i><i>a</i></span> ≤ 40",
            ["α = ((450 t)/(a)) ≤ 40"],
        ),
        (
            '<p>α = 4 <span style="display: inline-block"><div>t</div><div>a</div></span>',
            [f"α = 4 {UNKNOWN}"],
        ),
        ('<p>α = 4 <img src="formula.png">', [f"α = 4 {UNKNOWN}"]),
    ],
)
def test_html(read, body, wanted):
    assert [passage.text for passage in read(body, ".html")] == wanted


def test_rich_text_in_a_workbook(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as book:
        sheet = book.add_worksheet("Data")
        raised, lowered = (book.add_format({"font_script": script}) for script in (1, 2))
        sheet.write("A3", "Resistance")
        sheet.write_rich_string("C3", "σ", lowered, "Rd", " = 4 · S", raised, "1,16")
    (passage,) = read_document(tmp_path / "book.xlsx").passages
    assert (passage.text, passage.address) == ("Resistance | σ_{Rd} = 4 · S^{1,16}", "Data!A3")


def test_the_rows_of_a_short_design_table_are_no_passages(shared):
    passages = read_document(shared / "shapes" / "civalit.csv").passages
    assert [passage.line for passage in passages] == [1, 2]
