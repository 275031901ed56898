"""The annotations' positions are checked with pypdf's own text positions and with rendered pixels."""

import csv

import pypdfium2
import pytest
from PIL import ImageChops
from pypdf import PdfReader, PdfWriter, Transformation
from pypdf.generic import RectangleObject

from tablegen.export.reports.write import write_reports
from tablegen.files import sha256
from tablegen.verify.verifier import verify_file
from tests.reports.conftest import PLANTED


def annotate(path, password=None):
    report = verify_file(path, "s65", password=password)
    return write_reports([report], path.parent / "out", password=password).documents[0].pdf


def texts_under_annotations(path, password=None):
    """Each cell's note, by the text that starts inside its rectangle, in the file's own coordinates."""
    found = []
    for page in PdfReader(path, password=password).pages:
        starts = []

        def collect(operator, operands, cm, tm, starts=starts):
            if operator == b"Tj":
                text = operands[0].decode("latin-1") if isinstance(operands[0], bytes) else str(operands[0])
                starts.append((*Transformation(tuple(cm)).apply_on((tm[4], tm[5])), text))

        page.extract_text(visitor_operand_after=collect)
        for note in (entry.get_object() for entry in page.annotations or ()):
            if note["/Subtype"] == "/Highlight":
                left, low, right, high = note["/Rect"]
                inside = [text for x, y, text in starts if left < x < right and low < y < high]
                found.append(("|".join(inside), note["/Contents"]))
    return found


def assert_on_planted_cells(path, password=None):
    notes = dict(texts_under_annotations(path, password))
    assert set(notes) == {printed for printed, _ in PLANTED.values()}
    for printed, right in PLANTED.values():
        assert f"Right value: {right} N/mm²" in notes[printed]


@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
@pytest.mark.parametrize("frame", ["plain", "cropped", "off-origin"])
def test_annotations_sit_on_the_wrong_numbers(pdf_sheet, rotation, frame):
    writer = PdfWriter(clone_from=pdf_sheet)
    page = writer.pages[0].rotate(rotation)
    if frame == "cropped":
        page.cropbox = RectangleObject((70, 130, 520, 370))
    if frame == "off-origin":
        page.add_transformation(Transformation().translate(-250, 1000))
        page.mediabox = RectangleObject((-250, 1000, 350, 1400))
    writer.write(pdf_sheet)
    assert_on_planted_cells(annotate(pdf_sheet))


@pytest.mark.parametrize(
    ("password", "algorithm"), [("geheim", "AES-256"), ("geheim", "RC4-128"), ("", "AES-128")]
)
def test_the_copy_of_an_encrypted_file_needs_the_same_password(pdf_sheet, password, algorithm):
    writer = PdfWriter(clone_from=pdf_sheet)
    writer.encrypt(password, "owner", algorithm=algorithm)
    writer.write(pdf_sheet)
    copy = annotate(pdf_sheet, password or None)
    assert PdfReader(copy).is_encrypted == bool(password)
    assert_on_planted_cells(copy, password or None)


def test_a_viewer_draws_the_annotations_and_nothing_else_changes(pdf_sheet):
    def picture(path, **options):
        with pypdfium2.PdfDocument(path) as document:
            return document[0].render(**options).to_pil().convert("RGB")

    copy, original = annotate(pdf_sheet), picture(pdf_sheet)
    assert ImageChops.difference(picture(copy, draw_annots=False), original).getbbox() is None
    changed = ImageChops.difference(picture(copy), original).crop((40, 40, 600, 400)).getbbox()
    # From the corner of row 2, column 4 to that of row 3, column 6, as conftest draws them.
    assert changed == pytest.approx((280 - 40, 146 - 40, 415 - 40, 182 - 40), abs=2)


def test_the_copy_records_the_verdict_and_the_checksums(pdf_sheet):
    reader = PdfReader(annotate(pdf_sheet))
    note = reader.pages[0].annotations[0].get_object()["/Contents"]
    assert note.startswith("Failed") and "missing-thickness" in note
    assert sha256(pdf_sheet.read_bytes()) in note
    assert reader.metadata["/TablegenInputSHA256"] == sha256(pdf_sheet.read_bytes())


def test_the_copy_is_read_as_the_original_was(pdf_sheet):
    assert verify_file(annotate(pdf_sheet), "s65").cells.equals(verify_file(pdf_sheet, "s65").cells)


def test_every_planted_error_of_the_sideways_sample_is_annotated(shared, tmp_path):
    with (shared / "samples/core-sideways-bold.key.csv").open(encoding="utf-8") as key:
        wrong = [row for row in csv.DictReader(key) if row["wrong"] == "1"]
    written = write_reports([verify_file(shared / "samples/core-sideways-bold.pdf")], tmp_path)
    notes = texts_under_annotations(written.documents[0].pdf)
    assert len(notes) == len(wrong)
    for row in wrong:
        place = f"t = {row['thickness']} mm, width {row['width']} mm, length {row['length']} mm"
        ((under, note),) = [pair for pair in notes if place in pair[1]]
        assert set(under.split("|")) == ({""} if "as the cap" in note else {f"{float(row['printed']):.1f}"})
