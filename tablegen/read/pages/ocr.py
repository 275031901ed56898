"""Reading blots with RapidOCR's recogniser, and deciding which readings to trust.

Its detector is not used: it misses dashes and lone figures, and joins neighbouring cells. Every number is
read twice from different crops, and must also fit the marks of ink that it was read from.
"""

import os
import re
import unicodedata
from collections import Counter
from functools import cache
from itertools import pairwise
from statistics import median
from typing import Any, NamedTuple

import cv2
import numpy as np

from tablegen.read.labels import respelt
from tablegen.read.pages.blots import SMALL, Blot
from tablegen.read.pages.content import UNMAPPED
from tablegen.read.pages.ink import FIGURE, Ink, Pixels
from tablegen.read.pages.lettering import height
from tablegen.read.pages.phrases import classified
from tablegen.read.pages.words import ASCENT, DESCENT, Text
from tablegen.read.raw import Box

# The recogniser's mean confidence: below the first a number is doubtful, below the second nothing was read.
SURE, READ = 0.9, 0.5
# Pixels. Figures that are lower than this in the scan cannot be told apart safely.
LEGIBLE = 8.5
# Em. The height of a figure in most type.
FIGURE_EM = 0.72
# Figure heights. A comma reaches this far below the baseline, and a footnote mark ends this far above it.
COMMA, RAISED = 0.1, 0.28
# Figures this many times the usual distance apart have something between them.
PARTED = 1.3
# Print within this share of the usual size is of that size, but for the pixels.
SAME_SIZE = 0.2

_NUMBER = re.compile(r"\d+(?:[., ]\d+)*")
_LEADER = re.compile(r" ?(?:[.·]{2}|…)[.·… ]*$")
_DECIMALS = re.compile(r"[.,](?=\d{1,2}$)")


class Reading(NamedTuple):
    text: str
    confidence: float


@cache
def _engine() -> Any:
    # onnxruntime reports to its maker, and stores a device id, unless it finds this when it is imported.
    os.environ["ORT_DISABLE_TELEMETRY"] = "1"
    import onnxruntime  # type: ignore[import-untyped]
    from rapidocr import RapidOCR

    onnxruntime.disable_telemetry_events()

    # Crops are too small to share among threads, and the default padding, meant for lines, triples the time.
    return RapidOCR(
        params={
            "Global.log_level": "critical",
            "Global.use_cls": False,
            "EngineConfig.onnxruntime.intra_op_num_threads": 1,
            "Rec.rec_img_shape": [3, 48, 96],
        }
    )


def recognise(crops: list[Pixels]) -> list[Reading]:
    if not crops:
        return []
    result = _engine().recognize_txt([cv2.cvtColor(crop, cv2.COLOR_GRAY2BGR) for crop in crops])
    return [Reading(_tidy(text), score) for text, score in zip(result.txts, result.scores, strict=True)]


def _tidy(text: str) -> str:
    # The model also knows Chinese, and its full-width punctuation.
    text = "".join(unicodedata.normalize("NFKC", letter) if letter >= "\uff00" else letter for letter in text)
    return re.sub(r"(?<=\d) ?([.,]) ?(?=\d)", r"\1", text.strip())


def _as_label(text: str) -> str:
    """Words as they are spelt. The model has no ‰, and writes % for it. Figures are never mended."""
    text = re.sub(r"(?<=[\[(])%[o0。]?(?=[\])])|(?<=in )%[o0。]?$", "‰", text)
    return re.sub(r"[^\W\d]{6,}", lambda word: respelt(word[0]), text)


def own_crop(ink: Ink, labels: Pixels, blot: Blot) -> Pixels:
    """The blot alone, black on white, without rules or neighbours."""
    area = _area(blot, 0.45, 0.35)
    own = cv2.dilate(np.isin(labels[area], blot.labels).astype(np.uint8), np.ones((5, 5), np.uint8))
    return _on_paper(ink.text[area] * own, blot)


def _plain_crop(ink: Ink, blot: Blot) -> Pixels:
    """The blot as it was scanned, cut closer and stretched, so that the second reading errs differently."""
    crop = _on_paper(np.pad(ink.printed[_area(blot, 0.12, 0.12)], round(blot.figure / 6)), blot)
    return np.asarray(cv2.resize(crop, None, fx=1.25, fy=1, interpolation=cv2.INTER_CUBIC))


def _area(blot: Blot, beside: float, above: float) -> tuple[slice, slice]:
    x0, top, x1, bottom = blot.box
    dx, dy = beside * blot.figure, above * blot.figure
    return slice(max(int(top - dy), 0), int(bottom + dy) + 1), slice(max(int(x0 - dx), 0), int(x1 + dx) + 1)


def _on_paper(strength: Pixels, blot: Blot) -> Pixels:
    paper = (255 - strength * (255 / max(int(strength.max()), 1))).astype(np.uint8)
    return np.ascontiguousarray(np.rot90(paper, -1) if blot.turned else paper)


def read_blots(ink: Ink, labels: Pixels, blots: list[Blot]) -> list[Text]:
    """A phrase for each blot, in the ink's pixels."""
    dashes = [blot for blot in blots if blot.is_dash]
    blots = [blot for blot in blots if not blot.is_dash]
    first = recognise([own_crop(ink, labels, blot) for blot in blots])
    numbered = [
        n for n, reading in enumerate(first) if re.search(r"\d", reading.text) or len(reading.text) < 5
    ]
    second = dict(zip(numbered, recognise([_plain_crop(ink, blots[n]) for n in numbered]), strict=True))
    numbers = [
        (blot, reading.text)
        for blot, reading in zip(blots, first, strict=True)
        if _NUMBER.fullmatch(reading.text)
    ]
    pitch, decimal_mark = _usual_pitch(numbers), _usual_decimal_mark(numbers)
    usual = median([blot.figure for blot, _ in numbers] or [FIGURE])
    found = [_dash(blot, usual) for blot in dashes]
    for n, (blot, reading) in enumerate(zip(blots, first, strict=True)):
        phrase = _phrase(blot, _as_label(_LEADER.sub("", reading.text)) or reading.text, usual)
        phrase.doubt = _doubt(blot, reading, second.get(n, reading), pitch, ink.figure / FIGURE)
        if phrase.doubt == "ocr_no_reading":
            phrase.text = UNMAPPED
        elif _NUMBER.fullmatch(phrase.text):
            phrase.text = _DECIMALS.sub(decimal_mark, _with_printed_marks(blot, phrase.text))
        classified(phrase)
        # A misread number must still hold its place among the others.
        phrase.value |= (
            phrase.doubt is not None and len(phrase.text) < 7 and bool(re.search(r"\d", phrase.text))
        )
        found.append(phrase)
    return found


def _dash(blot: Blot, figure: float) -> Text:
    x0, top, x1, bottom = blot.box
    return Text((top + bottom) / 2 + 0.38 * figure, x0, x1, "-", figure / FIGURE_EM, value=True)


def _phrase(blot: Blot, text: str, usual: float) -> Text:
    box = blot.box
    figure = blot.figure if blot.figure > (1 + SAME_SIZE) * usual or len(text) > 7 else usual
    size = figure / FIGURE_EM
    if blot.turned:
        return Text(
            (box.top + box.bottom + (ASCENT - DESCENT) * size) / 2, box.x0, box.x1, text, size, turned=box
        )
    return Text(blot.baseline, box.x0, box.x1, text, size)


def _doubt(blot: Blot, first: Reading, second: Reading, pitch: float, scale: float) -> str | None:
    if not first.text or first.confidence < READ:
        return "ocr_no_reading"
    if _figures(first.text) != _figures(second.text):
        return "ocr_disagrees"
    if not _NUMBER.fullmatch(first.text):
        return None
    sure = max(first.confidence, second.confidence) >= SURE and blot.figure * scale >= LEGIBLE
    return None if sure and (blot.turned or _fits_ink(blot, first.text, pitch)) else "ocr_doubtful"


def _figures(text: str) -> list[str]:
    """The numbers in a text. The model confuses comma and dot, and drops spaces."""
    return re.findall(r"[0-9]+(?:\.[0-9]+)*", text.replace(",", ".").replace(" ", ""))


def _fits_ink(blot: Blot, text: str, pitch: float) -> bool:
    """Whether the marks bear out the number: no figure or decimal mark lost, and no footnote mark gained."""
    figure, tall = blot.figure, blot.tall
    if any(
        blot.baseline - mark.bottom > RAISED * figure
        for mark in blot.marks
        if height(mark) > SMALL / 2 * figure
    ):
        return False
    digits, separators = sum(letter.isdigit() for letter in text), len(re.findall("[.,]", text))
    # Figures that touch are one mark, so only their width can count them.
    room = (tall[-1].x1 - tall[0].x0) / (pitch * figure)
    if not digits - 0.8 < room < digits + 0.45 + 0.9 * (len(text) - digits + (digits > 3)):
        return False
    if len(tall) != digits:
        return len(_separators(blot)) <= separators
    steps = [(b.x0 + b.x1 - a.x0 - a.x1) / 2 / (pitch * figure) for a, b in pairwise(tall)]
    parted = {n + 1 for n, step in enumerate(steps) if step > PARTED}
    parted |= {sum(mark.x0 < dot.x0 for mark in tall) for dot in _separators(blot)} - {0, digits}
    read = {len(re.sub(r"\D", "", text[: match.start()])) for match in re.finditer("[.,]", text)}
    if digits > 3 and not _separators(blot):
        parted.discard(digits - 3)  # a thousands space
    return parted == read


def _separators(blot: Blot) -> list[Box]:
    tall = blot.tall
    return [
        mark
        for mark in blot.marks
        if mark not in tall and abs(mark.top - blot.baseline) < SMALL / 1.5 * blot.figure
    ]


def _with_printed_marks(blot: Blot, text: str) -> str:
    """Commas and dots by their ink: a comma hangs below the baseline."""
    marks = ["," if mark.bottom - blot.baseline > COMMA * blot.figure else "." for mark in _separators(blot)]
    if len(marks) != len(re.findall("[.,]", text)):
        return text
    return re.sub("[.,]", lambda _: marks.pop(0), text)


def _usual_decimal_mark(numbers: list[tuple[Blot, str]]) -> str:
    votes = Counter(
        mark for blot, text in numbers for mark in _DECIMALS.findall(_with_printed_marks(blot, text))
    )
    return "," if votes[","] > votes["."] else "."


def _usual_pitch(numbers: list[tuple[Blot, str]]) -> float:
    """The distance from one figure to the next, in figure heights."""
    steps = [
        (b.x0 + b.x1 - a.x0 - a.x1) / 2 / blot.figure
        for blot, text in numbers
        if text.isdigit() and len(blot.tall) == len(text)
        for a, b in pairwise(blot.tall)
    ]
    return median([step for step in steps if step > 0] or [0.78])
