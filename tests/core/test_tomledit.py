"""Whatever is changed in a product file's text, the rest of its data and all of its comments stay."""

import random
import tomllib

import pytest

from tablegen.catalog.loader import SHIPPED
from tablegen.tomledit import comments, value_at, with_entry, with_value
from tablegen.web.editor.draft import BLANK
from tablegen.web.editor.form import Form
from tests.conftest import ROOT

FILES = [
    SHIPPED / "cibatur.toml",
    ROOT / "tests/formats/1/product.toml",
    ROOT / "docs/examples/sandwich-q.toml",
    None,
]


def test_a_hash_in_a_string_is_no_comment():
    assert comments('a = "x # y" # one\nb = """\n# z\n"""\n# two "\nc = \'#\'') == ["# one", '# two "']


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem if path else "blank")
def test_random_changes(path):
    chance, text = random.Random(1), path.read_text(encoding="utf-8") if path else BLANK
    remarks = sorted(comments(text))
    for _ in range(12):
        form = Form(tomllib.loads(text))
        addition = chance.choice([each for each in form.additions.values() if each.repeated])
        text = with_entry(text, addition.place, repeated=True)
        assert value_at(tomllib.loads(text), addition.place)[-1] == {}
        place = chance.choice([*Form(tomllib.loads(text)).fields.values()]).place
        value = chance.choice(["x", 1.5, [[1, 2]], {"en": "a", "de": "b"}, None])
        text = with_value(text, place, value)
        assert value_at(tomllib.loads(text), place) == value
        entries = [each for each in Form(tomllib.loads(text)).entries.values() if each.title]
        text = with_value(text, chance.choice(entries).place, None)
        assert sorted(comments(text)) == remarks
