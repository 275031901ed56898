"""Passages as sentences of words and chains, in a product file's variables."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from tablegen.formula.tree import Name, Node
from tablegen.read.passages.passage import CELL_BREAK, Passage
from tablegen.statements.chains import Chain, Item, scan
from tablegen.statements.legend import SIDES, meanings, symbol_of
from tablegen.statements.model import Figure, Place, Side
from tablegen.statements.tokens import Token, decimal_mark, tokenise
from tablegen.statements.trees import substituted
from tablegen.statements.values import LENGTHS
from tablegen.statements.worded import with_relations

# A row with this many cells of a bare number belongs to a table of values.
_VALUES_IN_A_ROW = 5
# A line of at most this many words is a caption for what follows, even without a colon.
_CAPTION_WORDS = 8
_BARE_NUMBER = re.compile(r"(?:^|\| )[\d.,]+(?= \||$)")
# "all. α" and "max. u" are what the bearing allows, and α and u alone what acts on it.
_ALLOWED = {"rotation": "alpha", "u": "shear"}
# In a table, an empty cell under one of these repeats the cell above.
_SPANNING = {"t", "variant"}
_ACROSS = {"t", "a", "b", "D", "S", "sigma_Rd", "alpha", "rotation"}


class Sentence(NamedTuple):
    """A sentence, or the cells of a row between two full stops."""

    passage: Passage
    items: list[Item]

    def place(self, first: Item | None = None, last: Item | None = None) -> Place:
        """Of the items from `first` to `last`; by default, of all."""
        if first is None:
            printed = [item for item in self.items if item.end] or self.items
            first, last = printed[0], printed[-1]
        return Place(self.passage, first.start, (last or first).end)

    def has(self, *names: str) -> bool:
        return any(item.name in names and item.kind in {"words", "quantities"} for item in self.items)

    def column(self, position: int) -> int:
        return sum(item.kind == "cell" for item in self.items[:position])

    @property
    def is_caption(self) -> bool:
        text = self.passage.text
        about_sizes = any("variant" not in chain.names for chain in self.chains)
        return len(text.split()) <= _CAPTION_WORDS and not text.endswith(".") and not about_sizes

    @property
    def chains(self) -> list[Chain]:
        """Those that relate something."""
        return [item for item in self.items if isinstance(item, Chain) and (item.relations or not item.sides)]


def read_sentences(passages: Sequence[Passage]) -> list[Sentence]:
    kept = [each for each in passages if not _is_row_of_values(each.text)]
    mark = decimal_mark([passage.text for passage in kept])
    scanned = {text: scan(tokenise(text, mark), text) for text in {passage.text for passage in kept}}
    symbols = meanings([scanned[passage.text] for passage in kept])
    table, sentences = _Table(), list[Sentence]()
    for passage in kept:
        items = table.with_headings(passage, list(_in_variables(scanned[passage.text], symbols)))
        for part in _split(items, "stop"):
            if rest := with_relations(_after_continuation(sentences, part, passage)):
                sentences.append(Sentence(passage, rest))
    return sentences


def _is_row_of_values(text: str) -> bool:
    """A row of thicknesses is kept."""
    if (count := len(_BARE_NUMBER.findall(text))) < _VALUES_IN_A_ROW:
        return False
    label, *cells = text.split(CELL_BREAK)
    return count < len(cells) or {token.name for token in tokenise(label) if token.kind == "quantities"} != {
        "t"
    }


def _in_variables(items: Sequence[Item], symbols: Mapping[str, Node]) -> Iterator[Item]:
    for before, item in zip([None, *items], items, strict=False):
        if isinstance(item, Chain):
            sides = [side._replace(tree=substituted(side.tree, symbols)) for side in item.sides]
            if isinstance(symbols.get(symbol_of(item) or ""), Figure):
                sides[0] = item.sides[0]  # the line that gives a constant its value
            name = head.name if isinstance(head := symbols.get(item.name), Name) else item.name
            item = item._replace(sides=tuple(sides), name=name)
            if (
                before
                and before.means("allowable", "most")
                and (allowed := _ALLOWED.get(symbol_of(item) or ""))
            ):
                item = item._replace(sides=(Side(Name(allowed)), *sides[1:]), start=before.start)
        yield item


def _split(items: Sequence[Item], kind: str) -> list[list[Item]]:
    parts: list[list[Item]] = [[]]
    for item in items:
        if item.kind == kind:
            parts.append([])
        else:
            parts[-1].append(item)
    return parts


def _after_continuation(sentences: list[Sentence], items: list[Item], passage: Passage) -> list[Item]:
    """A line that begins with "=" goes on with the last chain; a label may stand between. Gives the rest."""
    first = next((item for item in items if item.kind != "cell"), None)
    if (
        not isinstance(first, Chain)
        or first.relations[:1] != ("=",)
        or len(first.sides) != len(first.relations)
    ):
        return items
    previous = next((each for each in reversed(sentences[-2:]) if each.chains), None)
    if previous is None or not (last := previous.chains[-1]).sides:
        return items
    end = first.end if previous.passage is passage else last.end
    whole = last._replace(sides=last.sides + first.sides, relations=last.relations + first.relations, end=end)
    previous.items[previous.items.index(last)] = whole
    return items[items.index(first) + 1 :]


class _Table:
    """Gives each cell of bare values the words of its column's heading."""

    def __init__(self) -> None:
        self.headings: list[list[Item]] = []
        self.above: list[list[Item]] = []
        self.thicknesses: list[list[Item]] = []  # the top row of a table that runs across
        self.bounds: list[list[Item]] = []  # a top row of "min" and "max"
        self.label: list[Item] = []  # "Thicknesses:", above a list of bare values

    def is_axis(self, cells: Sequence[Sequence[Item]]) -> bool:
        """The lengths across the top of a small design table are no values of the heading above them."""
        numbers = [cell for cell in cells if _is_bare(cell)]
        spans = bool(self.above) and any(
            item.name in _SPANNING for heading in self.headings[:1] for item in heading
        )
        return (
            not cells[0]
            and not spans
            and len(numbers) == sum(map(bool, cells))
            and not any(map(_is_formula, numbers))
        )

    def with_headings(self, passage: Passage, items: list[Item]) -> list[Item]:
        cells = _split(items, "cell")
        if len(cells) == 1:
            if passage.heading or any(item.kind == "stop" for item in items):
                self.headings, self.thicknesses, self.bounds = [], [], []
            words = [item for item in items if item.kind != "stop"]
            if self.label and _is_bare(words):
                return [*_as_label(self.label), *words]
            self.label = (
                words if passage.text.endswith(":") and _is_label(words) and _names(words) == {"t"} else []
            )
            return items
        cells = [*_label_apart(cells[0]), *cells[1:]] if all(map(_is_bare, cells[1:])) else cells
        if not any(map(_is_bare, cells)) and not any(
            isinstance(item, Chain) and item.relations for item in items
        ):
            if sum(any(map(_heads, cell)) for cell in cells) > 1:
                self.headings, self.above = cells, []
            bounds = [[item for item in cell if item.means("least", "most")] for cell in cells]
            self.bounds = bounds if all(bounds[1:]) else []
            return items
        if self.is_axis(cells):
            return []
        row: list[Item] = []
        across = len(cells) > 2 and _is_label(cells[0]) and all(map(_is_bare, cells[1:]))
        if across and len(self.thicknesses) == len(cells):
            return list(_by_column(self.thicknesses, cells))
        self.thicknesses = cells if across and _names(cells[0]) == {"t"} else []
        for column, cell in enumerate(cells):
            # A row with more cells than there are headings is not under them.
            fits = column < len(self.headings) and not any(cells[len(self.headings) :])
            heading = self.headings[column] if fits else []
            heading = cells[0] if across and column else heading
            if across and column and len(self.bounds) == len(cells):
                heading = [*self.bounds[column], *heading]
            if not cell and column < len(self.above) and any(item.name in _SPANNING for item in heading):
                cells[column] = cell = [item._replace(start=0, end=0) for item in self.above[column]]
            if _is_bare(cell):
                row += _as_label(heading) if heading else []
            elif cell and (units := [item for item in heading if item.kind == "unit"]):
                row.append(units[0]._replace(start=0, end=0))
            row += [*cell, Token("cell", "", 0, 0)]
        self.above = cells
        return row[:-1]


def _heads(item: Item) -> bool:
    return item.kind == "quantities" or bool(symbol_of(item)) or item.means("formula", "limit")


def _label_apart(cell: list[Item]) -> list[list[Item]]:
    """In "Thickness: 10 | 15 | 20", the label shares a cell with the first value."""
    if len(cell) > 2 and cell[-2].name == ":" and _is_label(cell[:-2]) and _is_bare(cell[-1:]):
        return [cell[:-2], cell[-1:]]
    return [cell]


def _by_column(top: Sequence[list[Item]], cells: Sequence[list[Item]]) -> Iterator[Item]:
    """Each value under its thickness, as if it were a row of its own."""
    for thickness, cell in zip(top[1:], cells[1:], strict=True):
        yield from (*_as_label(top[0]), *(item._replace(start=0, end=0) for item in thickness))
        yield from (Token("cell", "", 0, 0), *_as_label(cells[0]), *cell, Token("stop", "", 0, 0))


def _names(cell: Sequence[Item]) -> set[str]:
    named = (
        symbol_of(item) or item.name
        for item in _spelt_out(cell)
        if item.kind == "quantities" or symbol_of(item)
    )
    return {SIDES.get(name, name) for name in named}


def _spelt_out(cell: Sequence[Item]) -> Iterator[Item]:
    """With a_min as "minimum a"."""
    for item in cell:
        base, _, subscript = (symbol_of(item) or "").partition("_")
        if base in LENGTHS and subscript in {"min", "max"}:
            yield Token("words", "least" if subscript == "min" else "most", item.start, item.end)
            yield Token("quantities", base, item.start, item.end)
        else:
            yield item


def _has_content(chain: Chain) -> bool:
    return not (chain.is_value and symbol_of(chain))


def _is_label(cell: Sequence[Item]) -> bool:
    """Whether it names one quantity, as the first cell of a table that runs across does."""
    return (
        len(named := _names(cell)) == 1
        and named <= _ACROSS
        and not any(isinstance(each, Chain) and _has_content(each) for each in cell)
    )


def _is_bare(cell: Sequence[Item]) -> bool:
    chains = [item for item in cell if isinstance(item, Chain)]
    plain = all(_has_content(chain) and (len(chain.sides) == 1 or _is_capped(chain)) for chain in chains)
    return bool(chains) and plain and not any(item.kind in {"word", "quantities"} for item in cell)


def _is_formula(cell: Sequence[Item]) -> bool:
    return any(isinstance(item, Chain) and (item.relations or item.names) for item in cell)


def _is_capped(chain: Chain) -> bool:
    return (
        len(chain.sides) == 2
        and chain.relations == ("<=",)
        and not symbol_of(chain)
        and isinstance(chain.sides[-1].tree, Figure)
    )


def _as_label(heading: Sequence[Item]) -> Iterator[Item]:
    """Its first quantity and its unit. It has no place in the row, and "maximum strain" limits nothing."""
    heading = list(_spelt_out(heading))
    named = [item for item in heading if item.kind == "quantities"] or [
        item for item in heading if symbol_of(item)
    ]
    compares = not named or named[0].name != "variant"
    # A column that is headed "Cap" alone holds the most for the formula beside it.
    heading = [item._replace(name="most") if item.means("limit") and not named else item for item in heading]
    telling = ("foreign", "least", "most", "allowable") if compares else ("foreign",)
    words = [item for item in heading if item.means(*telling)]
    for item in (*words, *named[:1], *(item for item in heading if item.kind == "unit")):
        yield item._replace(start=0, end=0)
    yield Token("punctuation", ":", 0, 0)
