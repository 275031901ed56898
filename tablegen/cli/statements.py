"""The list of what was understood of a document, and what became of it."""

from collections.abc import Sequence
from itertools import groupby

from tablegen.cli.console import show
from tablegen.findings.checked import Checked
from tablegen.numbers import Language
from tablegen.statements.reading import position, quoted
from tablegen.wording import say

_STYLES = {
    "differing": "error",
    "not-found": "warning",
    "not-compared": "warning",
    "not-understood": "warning",
}


def show_statements(statements: Sequence[Checked], lang: Language) -> None:
    """What is printed several times, such as the date on each page, is listed once."""
    width = max((len(say(f"printed.{each.status}", lang)) for each in statements), default=0)
    for file, of_file in groupby(statements, lambda each: each.file):
        show(file.name, 2)
        shown = set()
        for each in of_file:
            text = each.reading.text(lang) or (quoted(each.place) if each.place else "")
            text = text if each.reading.kind == "unclear" else f"{each.reading.label.text(lang)}: {text}"
            line = f"{say(f'printed.{each.status}', lang):{width}}  {text}"
            if line not in shown:
                shown.add(line)
                remarks = [position(each.place).text(lang)] if each.place else []
                remarks += [say("printed.on_record", lang, carried=each.carried)] if each.carried else []
                show(f"{line} ({'; '.join(remarks)})" if remarks else line, 4, _STYLES.get(each.status))
        show()
