"""The clause that each passage stands in."""

import re
from collections.abc import Iterable
from dataclasses import replace

from tablegen.read.passages.passage import Passage

# A title begins with a word. After a single number it has no figures, which tells it from a date.
_NUMBERED = re.compile(
    r"(?:§ ?)?(?:(\d{1,2}(?:\.\d{1,2}){1,4})\.? (?:\| )?[A-ZÄÖÜ][^\W\d]{2}[^|=≤≥<>]{0,100}"
    r"|(\d{1,2})\.? (?:\| )?[A-ZÄÖÜ][^\W\d]{2}[^|=≤≥<>\d]{0,100})(?<![.,;])"
)


def clause_number(text: str) -> str | None:
    """The number of a numbered heading."""
    heading = _NUMBERED.fullmatch(text)
    return heading and (heading[1] or heading[2])


def in_clauses(passages: Iterable[Passage]) -> tuple[Passage, ...]:
    """The passages with their clauses, and their tables numbered from 0."""
    found = []
    clause, tables, last = "", -1, None
    for passage in passages:
        number = clause_number(passage.text)
        clause = number or clause
        table = None if number else passage.table
        tables += table is not None and table != last
        last = table
        heading = passage.heading or bool(number)
        found.append(
            replace(passage, clause=clause, heading=heading, table=None if table is None else tables)
        )
    return tuple(found)
