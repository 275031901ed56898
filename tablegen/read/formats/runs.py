"""Runs of formatted text to the cell that a person reads in them. Every format comes through here."""

import re
from collections.abc import Iterable
from itertools import groupby
from typing import Literal, NamedTuple

from tablegen.read.notation import is_number, tidy
from tablegen.read.raw import RawCell

Colour = tuple[float, float, float]  # red, green and blue, from 0 to 1
Kind = Literal["plain", "raised", "lowered", "struck", "invisible"]

BLACK, WHITE = (0.0, 0.0, 0.0), (1.0, 1.0, 1.0)
# Ink that is nearer than this to its paper in every channel is not noticed.
_FAINTEST = 0.12
_RAISED = str.maketrans("0123456789-−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻")
_POWER_OF_TEN = re.compile(r"[x×·∙⋅*\[(] ?10$")
_FOOTNOTE = re.compile(r"\d{1,2}")
_ENDS_IN_DIGIT = re.compile(r"\d[.,]? ?$")


class Run(NamedTuple):
    text: str
    kind: Kind = "plain"
    doubt: str | None = None  # for the whole cell


def is_faint(ink: Colour, paper: Colour) -> bool:
    return all(abs(one - other) < _FAINTEST for one, other in zip(ink, paper, strict=True))


def cell_of(runs: Iterable[Run]) -> RawCell:
    """What the runs show. Raised, struck-out and invisible characters never join a number."""
    runs = list(runs)
    if len(runs) == 1 and runs[0].kind == "plain":
        return RawCell(tidy(runs[0].text), doubt=runs[0].doubt)
    doubt = next((run.doubt for run in runs if run.doubt), None)
    parts = [(kind, "".join(run.text for run in same)) for kind, same in groupby(runs, lambda run: run.kind)]
    text = mark = scripted = ""
    for index, (kind, part) in enumerate(parts):
        if kind in ("struck", "invisible"):
            # The space keeps the digits on either side from closing up.
            text, scripted = text + " ", scripted + " "
        elif kind == "plain" or not part.strip():
            text, scripted = text + part, scripted + part
        else:
            scripted += f"{'^' if kind == 'raised' else '_'}{{{part.strip()}}}"
            following = parts[index + 1][1] if index + 1 < len(parts) else ""
            if kind == "raised" and _POWER_OF_TEN.search(text):
                text += part.translate(_RAISED)
            elif _ENDS_IN_DIGIT.search(text) or (following.lstrip()[:1].isdigit() and not text.strip()):
                text, mark = text + " " * following[:1].isdigit(), mark + tidy(part)
            else:
                text += part
    cell = RawCell(tidy(text), mark=mark, doubt=doubt)
    if scripted != text:
        cell.scripted = scripted
    if _FOOTNOTE.fullmatch(cell.text) and not any(kind == "plain" and part.strip() for kind, part in parts):
        cell.doubt = doubt or "raised"
    # Left empty, a cell whose value is taken back would pass for one of the cap region.
    if not cell.text and (gone := [(kind, part) for kind, part in parts if tidy(part)]):
        cell.text, cell.doubt = tidy(" ".join(part for _, part in gone)), doubt or gone[0][0]
    return cell


def line_of(cell: RawCell) -> str:
    """The cell as a line of prose, in which what is struck out or invisible says nothing."""
    return "" if cell.doubt in ("struck", "invisible") else cell.text


def is_mostly_numbers(text: str) -> bool:
    words = text.split()
    return bool(words) and 2 * sum(map(is_number, words)) >= len(words)
