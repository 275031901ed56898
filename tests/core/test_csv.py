import pytest

from tablegen.files import csv_line


@pytest.mark.parametrize(
    ("delimiter", "line"),
    [(",", '"a;=1+1","6,2","b,=2","say ""x""",'), (";", '"a;=1+1";6,2;"b,=2";"say ""x""";')],
)
def test_a_field_that_any_spreadsheet_might_split_is_quoted(delimiter, line):
    assert csv_line(["a;=1+1", "6,2", "b,=2", 'say "x"', None], delimiter) == line
