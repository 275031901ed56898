import re
import tomllib
from string import Formatter

from tablegen.wording import Message, source, texts
from tests.conftest import ROOT


def fields(template):
    forms = template.values() if isinstance(template, dict) else [template]
    return {field for form in forms for _, field, _, _ in Formatter().parse(form) if field} - {"count"}


def test_both_languages_say_the_same_things_with_the_same_facts():
    english, german = (
        {
            (section, name): fields(text)
            for section, names in texts(lang).items()
            for name, text in names.items()
        }
        for lang in ("en", "de")
    )
    assert english == german


def test_sections_parsed_one_by_one_are_those_of_the_whole_file():
    for lang in ("en", "de"):
        assert dict(texts(lang)) == tomllib.loads(source(lang))


def test_every_key_that_the_code_spells_out_exists():
    sources = [*(ROOT / "tablegen").rglob("*.py"), *(ROOT / "templates").rglob("*.html")]
    used = re.compile(r"""\b(?:Message|say|plain|[A-Z]\w*Error)\(\s*["'](\w+)\.([\w-]+)["']\s*[,)]""")
    keys = {key for source in sources for key in used.findall(source.read_text(encoding="utf-8"))}
    assert len(keys) > 100
    assert [key for key in keys if key[1] not in texts("en").get(key[0], {})] == []


def test_numbers_take_the_languages_mark_and_users_text_is_left_alone():
    message = Message("generate.unknown_thickness", product="v1.5 {x}", thickness=1.5, allowed=[10.8, 15, 20])
    assert (
        message.text("de") == "v1.5 {x} gibt es nicht in der Dicke 1,5 mm. Verwenden Sie 10,8; 15 oder 20 mm."
    )
