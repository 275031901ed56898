"""A document's approval numbers, and its dates of issue and validity."""

import re
from calendar import monthrange
from collections.abc import Iterator, Sequence
from datetime import date

from tablegen.read.identity import approval_numbers
from tablegen.read.passages.passage import CELL_BREAK, Passage
from tablegen.statements.model import ApprovalNumber, Dated, DateRole, Place, Unclear
from tablegen.statements.tokens import tokenise
from tablegen.statements.vocabulary import vocabulary

_DATE = re.compile(
    r"\b(?:(?P<d1>\d\d?)(?:\.|st|nd|rd|th)? ?(?P<m1>[^\W\d]{3,9}|(?<=\.) ?\d\d?(?=\.))\.? ?(?P<y1>\d{4})"
    r"|(?P<y2>\d{4})-(?P<m2>\d\d)-(?P<d2>\d\d)"
    r"|(?P<m3>[A-Z][a-z]{2,8})\.? (?P<d3>\d\d?), (?P<y3>\d{4})"
    r"|(?P<d4>\d\d?)/(?P<m4>\d\d?)/(?P<y4>\d{4})"
    r"|(?<![\d./-])(?P<m5>\d\d?(?=[./])|[A-Z][a-zä]{2,8}(?= ))[./ ](?P<y5>20\d\d))\b"
)
_MAY_BE_A_NUMBER = re.compile(r"(?:Z[-‐‑–— ]*)?\d+\.\d+ ?[-‐‑–—.] ?\d+|ETA[- ]\d+/\d+")
# A converter scatters the cover's labels and dates over about this many lines.
_LINES_APART = 6
_MUTE = {"punctuation", "cell", "stop"}
_APPROVING = {"approval", "approved"}
_LONGEST_LABEL = 40
_REPLACED_WITHIN = 6  # words


def read_numbers(passages: Sequence[Passage]) -> list[ApprovalNumber]:
    """Each where it is first printed."""
    return list({each.number: each for each in reversed(list(_numbers(passages)))}.values())


def _numbers(passages: Sequence[Passage]) -> Iterator[ApprovalNumber]:
    for passage in passages:
        for found in _MAY_BE_A_NUMBER.finditer(passage.text):
            labelled = passage.text[max(found.start() - _LONGEST_LABEL, 0) : found.end()]
            if "replaces" in _words(passage.text[: found.start()])[-_REPLACED_WITHIN:]:
                continue  # an earlier approval
            for number in approval_numbers([labelled]):
                if re.findall(r"\d+", number) == re.findall(r"\d+", found[0]):
                    yield ApprovalNumber(Place(passage, *found.span()), number)


def read_dates(passages: Sequence[Passage]) -> Iterator[Dated | Unclear]:
    for at, passage in enumerate(passages):
        role, end = None, 0
        for found in _DATE.finditer(passage.text):
            parts = {name[0]: text for name, text in found.groupdict().items() if text}
            day, month, year = parts.get("d"), parts["m"], int(parts["y"])
            number = int(month) if month.strip().isdigit() else vocabulary().months.get(month.lower())
            if number is None:
                continue
            above = [each.text for each in passages[max(at - _LINES_APART, 0) : at]]
            before, place = passage.text[: found.start()], Place(passage, *found.span())
            label = _column_heading(passage, before, above) or before[end:]
            after = passage.text[found.end() :][: 2 * _LONGEST_LABEL]
            role, end = _role(label, before, after, " ".join(above), role), found.end()
            # "Valid until" on a line of its own belongs to the approval above it.
            nearby = " ".join([*above[-1:] * (role != "issued" or not label.strip()), passage.text])
            of_approval = bool(_APPROVING & set(_words(nearby))) or bool(approval_numbers([nearby]))
            if role is None or (role == "issued" and not day):  # a standard's edition is given by its month
                continue
            try:
                implied = monthrange(year, number)[1] if role == "valid_until" else 1
                yield Dated(place, role, date(year, number, int(day or implied)), of_approval, not day)
            except ValueError:
                yield Unclear(place, "other")


def _column_heading(passage: Passage, before: str, above: Sequence[str]) -> str:
    """For a date that has a cell to itself, under "Valid until"."""
    cells, headings = before.split(CELL_BREAK), above[-1].split(CELL_BREAK) if above else []
    if (
        cells[-1]
        or not 1 < len(headings) == passage.text.count(CELL_BREAK) + 1
        or re.search(r"\d", above[-1])
    ):
        return ""
    return headings[len(cells) - 1] if "valid" in set(_words(above[-1])) - set(_words(before)) else ""


def _words(text: str) -> list[str]:
    return [token.name for token in tokenise(text) if token.kind not in _MUTE and token.name != "filler"]


def _role(label: str, before: str, after: str, above: str, previous: DateRole | None) -> DateRole | None:
    """`label` stands between the date and the previous one of its line, whose role is `previous`."""
    words = _words(label)
    last, context = words[-1].replace("of", "from") if words else "", f"{before} {label} {after}"
    # "Approval of" gives its date of issue, and "approved until" the end of its validity.
    validity = bool({"valid", *(_APPROVING if last != "from" else ())} & set(_words(context)))
    validity |= len(words) == 1 and "valid" in _words(above)
    if "replaces" in _words(before):
        return None
    if "expires" in words[-3:] or (last in {"to", "most", "-"} and (validity or previous == "valid_from")):
        return "valid_until"
    if last in {"from", "least"} and validity and "valid" not in set(_words(after)) - set(_words(before)):
        return "valid_from"
    opens_range = _words(after)[:1] in (["to"], ["most"], ["-"]) and _DATE.search(after)
    if (
        last == "valid"
        or (opens_range and (validity or _APPROVING & set(_words(context))))
        or "begins" in words[-2:]
    ):
        return "valid_from"
    if (
        "issued" in words[-4:]
        or last == "from"
        or (not words and not before.strip(" |"))
        or _is_page_header(before)
    ):
        return "issued"
    return None


def _is_page_header(before: str) -> bool:
    return bool(re.fullmatch(r"\w+ \d+ (?:of|von) \d+ \| ", before))
