"""The engineers' page lists headings that a schedule can have."""

import re
from pathlib import Path

from tablegen.design.schedule.columns import recognise

PAGE = (Path(__file__).parents[2] / "docs" / "engineers.md").read_text(encoding="utf-8")


def test_every_heading_is_recognised_as_the_same_input_in_both_languages():
    rows = PAGE.split("| Heading |")[1].split("\n\n")[0].splitlines()[2:]
    assert len(rows) == 17
    for row in rows:
        english, german = (re.sub(r"\(.*\)", "", cell).split(",") for cell in row.split("|")[1:3])
        fields = [name.strip().replace(" ", "_") for name in english]
        assert [recognise(0, name).field for name in english + german] == fields * 2
