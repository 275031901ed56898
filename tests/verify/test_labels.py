"""A misprinted label is one error, whichever way it points. The values are those of tests/verify/sheet.py."""

import pytest

from tablegen import verify_file
from tests.verify.sheet import correct, found, verify, words

RIGHT = correct()


def relabelled(axis, changes):
    def key(size):
        return tuple(changes.get(v, v) if at == axis and size[0] == 30 else v for at, v in enumerate(size))

    return {key(size): value for size, value in RIGHT.items()}


@pytest.mark.parametrize(
    ("axis", "right", "printed"),
    [(1, 160, 170), (1, 175, 165), (1, 160, 610), (1, 200, 20), (1, 300, 3001), (2, 350, 380), (2, 500, 800)],
)
def test_a_misprinted_label_is_one_error(tmp_path, axis, right, printed):
    report = verify(tmp_path, relabelled(axis, {right: printed}))
    assert [each for each in found(report) if each[1] != "note"] == [("wrong-label", "error")]
    name = ("width", "length")[axis - 1]
    assert f"not belong to {name} {printed} mm" in words(report.findings[0])
    assert f"right for {name} {right} mm" in words(report.findings[0])
    line = report.path.read_text(encoding="utf-8").splitlines()[report.findings[0].line - 1]
    assert str(printed) in line.split(";")


def test_two_labels_that_changed_places_are_two_errors(tmp_path):
    report = verify(tmp_path, relabelled(1, {200: 225, 225: 200}))
    assert found(report) == [("wrong-label", "error")] * 2


def test_a_row_that_fits_no_size_is_not_blamed_on_its_label(tmp_path):
    low = {key: round(value - 0.8, 1) for key, value in RIGHT.items() if key[:2] == (30, 200)}
    assert "wrong-label" not in dict(found(verify(tmp_path, RIGHT | low)))


def test_a_thickness_that_is_printed_twice_is_an_error(tmp_path):
    """The values are 1.2 a / t for t = 10, 15 and 20."""
    law = 'datasheet.sigma_Rd = { formula = "1.2 * a / t", source = "1" }'
    (tmp_path / "p.toml").write_text(f'format = 2\nid = "p"\nname = "P"\nthicknesses = [10, 15, 20]\n{law}')
    rows = "60;7.2;4.8;3.6\n80;9.6;6.4;4.8\n100;12.0;8.0;6.0\n"
    (tmp_path / "a.csv").write_text(f"Stress [N/mm²]\nWidth;t = 10;t = 10;t = 20\n{rows}", "utf-8")
    report = verify_file(tmp_path / "a.csv", tmp_path / "p.toml")
    assert [each for each in found(report) if each[1] == "error"] == [("wrong-label", "error")]
    assert "15 mm" in words(report.findings[0])
