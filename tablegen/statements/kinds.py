"""What kind of document some passages are, and which shapes of bearing it speaks of."""

from collections.abc import Sequence

from tablegen.read.passages.passage import Passage
from tablegen.statements.model import Dated, Formula, Unclear
from tablegen.statements.reader import read_statements
from tablegen.statements.tokens import tokenise

# An approval calls itself one within this many passages, in a line of at most this many words.
_COVER = 40
_TITLE_WORDS = 14


def is_approval(passages: Sequence[Passage]) -> bool:
    """Its title says so, it has clauses or a period of validity, and it gives a resistance."""
    titles = (
        tokenise(passage.text) for passage in passages[:_COVER] if len(passage.text.split()) <= _TITLE_WORDS
    )
    if not any(token.means("approval") for title in titles for token in title[:2]):
        return False
    statements = read_statements(passages)
    valid = any(isinstance(each, Dated) and each.role != "issued" for each in statements)
    return (valid or any(passage.clause for passage in passages)) and any(
        (isinstance(each, Formula) and each.law == "sigma_Rd")
        or (isinstance(each, Unclear) and each.topic == "resistance")
        for each in statements
    )


def words_in(passages: Sequence[Passage]) -> set[str]:
    """The vocabulary's words that occur, by their meaning."""
    return {token.name for passage in passages for token in tokenise(passage.text) if token.kind == "words"}
