"""Marks of ink to words, and whether those stand as in a table. Nothing is read here."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator

from tablegen.read.pages.content import around, centre, holds, overlap, upright
from tablegen.read.pages.rules import connected
from tablegen.read.raw import Box

# Points, or pixels of a picture of unknown scale. No figure is lower.
LOWEST = 3.0
# All else in heights of a word.
# Marks of one word are closer than this, even across a decimal point.
LETTER_GAP = 0.95
# A number is no longer than the first. The second is the least for two narrow figures.
LONGEST, SHORTEST = 7.0, 1.1
# The next number of a row begins within the first distance, and that of a column within the second.
ALONG, DOWN = 25.0, 5.0
# Columns are further apart than the words of a sentence.
APART = 1.1
# The widths of a letter that lies on its side.
LYING = 1.0, 1.8
# Within a table its short words are at least this share of the print.
OWN = 0.6
# Numbers of one row differ in height and in level by less than this.
EVEN = 0.35
# A scan's rows may rise or fall by this share of their length.
SKEW = 0.06
# A picture that is lower than this is one row.
STRIP = 6.0
# This many numbers in rows and columns are a table, and this many in a line are one of its rows.
TABLE, ROW = 6, 3


def height(box: Box) -> float:
    return box.bottom - box.top


def words_of(marks: list[Box]) -> list[Box]:
    """Runs of marks that stand side by side."""
    found: list[list[float]] = []
    growing: dict[int, list[list[float]]] = defaultdict(list)
    for x0, top, x1, bottom in sorted(marks):
        strip, high = int(bottom // 8), bottom - top
        for word in (word for near in (strip, strip - 1, strip + 1) for word in growing[near][:-4:-1]):
            low, tall = sorted((high, word[3] - word[1]))
            shared = min(bottom, word[3]) - max(top, word[1])
            if x0 - word[2] < LETTER_GAP * tall and shared > 0.6 * low and tall < 2.2 * low:
                word[1:] = min(top, word[1]), max(x1, word[2]), max(bottom, word[3])
                break
        else:
            found.append([x0, top, x1, bottom])
            growing[strip].append(found[-1])
    return [Box(*word) for word in found]


def short_words(marks: list[Box]) -> list[Box]:
    """The words that could be numbers."""
    words = [word for word in words_of(marks) if height(word) >= LOWEST]
    return [word for word in words if SHORTEST <= (word.x1 - word.x0) / height(word) <= LONGEST]


def table_areas(marks: list[Box], pictures: list[Box]) -> list[Box]:
    """Where short words stand in rows and columns, upright or sideways, or in a picture of one row."""
    found = [around(row) for row in rows_of(short_words(marks), ROW + 1) if _is_pasted_row(row[0], pictures)]
    for turn in (0, 1):
        turned = [upright(mark, turn) for mark in marks]
        lattices = _lattices(short_words(turned))
        found += [upright(around(words), -turn) for words in lattices if _is_table(words, turned)]
    return found


def _is_pasted_row(word: Box, pictures: list[Box]) -> bool:
    """Whether the word is in a low picture that is not one strip of a larger one."""
    around_it = Box(word.x0, word.top - STRIP * height(word), word.x1, word.bottom + STRIP * height(word))
    near = [box for box in pictures if overlap(box, around_it)]
    return bool(near) and overlap(word, around(near)) and height(around(near)) < STRIP * height(word)


def _is_table(words: list[Box], marks: list[Box]) -> bool:
    """Short words also line up by chance: in prose, in a drawing, and in text that is looked at sideways."""
    area = around(words)
    has_three_rows = any(
        area.top < word.top - height(word) < area.bottom - 3 * height(word) for word in words
    )
    if not has_three_rows and len(words) <= TABLE:
        return False
    inside = [mark for mark in marks if holds(area, *centre(mark))]
    widths = [(mark.x1 - mark.x0) / height(mark) for mark in inside]
    if 2 * sum(LYING[0] < width < LYING[1] for width in widths) > len(widths):
        return False
    return sum(word.x1 - word.x0 for word in words) >= OWN * sum(mark.x1 - mark.x0 for mark in inside)


def rows_of(words: list[Box], fewest: int) -> list[list[Box]]:
    """The lines that hold enough words for a row."""
    return [row for row in connected(words, _neighbours(words)[0].items()) if len(row) >= fewest]


def _lattices(words: list[Box]) -> Iterator[list[Box]]:
    right, below = _neighbours(words)
    squares = [
        (word, corner)
        for word in right.keys() & below.keys()
        if (far := below.get(right[word])) and far == right.get(below[word])
        for corner in (right[word], below[word], far)
    ]
    for group in connected({word for pair in squares for word in pair}, squares):
        if len(group) >= TABLE:
            yield group


def _neighbours(words: list[Box]) -> tuple[dict[Box, Box], dict[Box, Box]]:
    """For each word the next of its size to the right, and the next below."""
    words = sorted(words, key=lambda word: word.top)
    tops = [word.top for word in words]
    right: dict[Box, Box] = {}
    below: dict[Box, Box] = {}
    for word in words:
        size = height(word)
        near = words[bisect_left(tops, word.top - size) : bisect_right(tops, word.top + DOWN * size)]
        for other in near:
            if abs(height(other) - size) > EVEN * size:
                continue
            if abs(other.top - word.top) <= min(EVEN * size + SKEW * abs(other.x0 - word.x0), size):
                if APART * size < other.x0 - word.x1 < ALONG * size and other <= right.get(word, other):
                    right[word] = other
            elif other.top >= word.bottom and other.x0 < word.x1 and word.x0 < other.x1:
                below[word] = other
                break
    return right, below
