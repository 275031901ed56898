"""What kind of document some passages are, and which shapes of bearing it speaks of."""

from collections.abc import Sequence

from tablegen.read.passages.passage import Passage
from tablegen.read.raw import Gap
from tablegen.statements.model import Dated, Formula, Statement, Unclear
from tablegen.statements.reader import read_statements
from tablegen.statements.tokens import tokenise

# An approval calls itself one within this many passages, in a line of at most this many words.
_COVER = 40
_TITLE_WORDS = 14


def calls_itself_approval(passages: Sequence[Passage]) -> bool:
    titles = (each.text for each in passages[:_COVER] if len(each.text.split()) <= _TITLE_WORDS)
    return any(token.means("approval") for title in titles for token in tokenise(title)[:3])


def is_approval(passages: Sequence[Passage]) -> bool:
    """Its title says so, it has clauses or a period of validity, and it gives a resistance."""
    if not calls_itself_approval(passages):
        return False
    statements = read_statements(passages)
    valid = any(isinstance(each, Dated) and each.role != "issued" for each in statements)
    return (valid or any(passage.clause for passage in passages)) and any(
        (isinstance(each, Formula) and each.law == "sigma_Rd")
        or (isinstance(each, Unclear) and each.topic == "resistance")
        for each in statements
    )


def unstated(gaps: Sequence[Gap], passages: Sequence[Passage], statements: Sequence[Statement]) -> list[Gap]:
    """The gaps, but for a small table in which every row of numbers was read as a formula."""
    read = {id(each.place.passage) for each in statements if isinstance(each, Formula)}
    left = []
    for gap in gaps:
        tables = {each.table for each in passages if _is_at(each, gap)} - {None}
        rows = [each for each in passages if each.table in tables and each.text[:1].isdigit()]
        if gap.message.key != "coverage.table" or not rows or not all(id(row) in read for row in rows):
            left.append(gap)
    return left


def _is_at(passage: Passage, gap: Gap) -> bool:
    if gap.box and (box := passage.box):
        return passage.page == gap.page and gap.box.top < (box.top + box.bottom) / 2 < gap.box.bottom
    return passage.line == gap.line and passage.page == (gap.page or 1)


def words_in(passages: Sequence[Passage]) -> set[str]:
    """The vocabulary's words that occur, by their meaning."""
    return {token.name for passage in passages for token in tokenise(passage.text) if token.kind == "words"}
