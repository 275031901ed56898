"""A picture of a page to raw tables. Needs the `ocr` extra."""

from statistics import fmean
from typing import NamedTuple

import cv2
import numpy as np
from PIL import Image

from tablegen.read.pages.blots import SMALL, Blot, blots
from tablegen.read.pages.columns import Column
from tablegen.read.pages.content import overlap
from tablegen.read.pages.finder import Finder
from tablegen.read.pages.ink import FIGURE, Ink, Pixels, ink_of
from tablegen.read.pages.layout import Frame, Sheet, arrange
from tablegen.read.pages.lettering import ROW, height
from tablegen.read.pages.ocr import FIGURE_EM, own_crop, read_blots, recognise
from tablegen.read.pages.rules import Ruling
from tablegen.read.raw import Box, Gap
from tablegen.wording import Message

# Points. The layout's few absolute sizes suit type of this size, so every scan is measured as if it were.
TYPE_SIZE = 8.0
# This many blots are read to find which way is up. Their mean confidence is above the first figure
# if it is this way, and below the second if the picture is not print at all.
SAMPLE, UPRIGHT, PRINT = 16, 0.93, 0.6
# More blots than this are the grain of a photograph.
MOST_BLOTS = 10_000

_POINT = FIGURE / FIGURE_EM / TYPE_SIZE  # pixels of ink


class _Attempt(NamedTuple):
    confidence: float
    ink: Ink
    labels: Pixels
    blots: list[Blot]


def read_picture(
    image: Image.Image, scale: float, number: int, previous: list[Column], areas: list[Box]
) -> Sheet | None:
    """`scale` is in pixels a point. None if the picture shows no text that can be read.

    Where `areas` of the page are given, only the tables there count.
    """
    try:
        attempt = _upright(np.asarray(image.convert("L")))
    except cv2.error:  # a picture too narrow for its filters
        return None
    if attempt is None:
        return None
    _, ink, labels, found = attempt
    # What is too low for a figure cannot make a row, but leaves its cell in doubt.
    smudges = [
        blot
        for blot in found
        if height(blot.box) < SMALL * FIGURE and not blot.is_dash and len(blot.marks) < 3
    ]
    phrases = read_blots(ink, labels, [blot for blot in found if blot not in smudges])
    for phrase in phrases:
        phrase.x0, phrase.x1, phrase.baseline, phrase.size = _divided(
            Box(phrase.x0, phrase.x1, phrase.baseline, phrase.size), _POINT
        )
        phrase.turned = phrase.turned and _divided(phrase.turned, _POINT)

    def to_page(box: Box) -> Box:
        return _divided(ink.to_picture(_divided(box, 1 / _POINT)), scale)

    sheet = Sheet()
    numbers = [to_page(phrase.box) for phrase in phrases if phrase.value]
    finder = Finder(phrases, Ruling.of(_divided(rule, _POINT) for rule in ink.rules), [])
    arrange(
        sheet,
        finder,
        Frame(number, "ocr", to_page, [_divided(blot.box, _POINT) for blot in smudges]),
        previous,
    )
    if areas:
        _keep_to(areas, sheet, numbers, number)
    return sheet


def _keep_to(areas: list[Box], sheet: Sheet, numbers: list[Box], page: int) -> None:
    sheet.tables = [t for t in sheet.tables if any(t.box and overlap(t.box, area) for area in areas)]
    sheet.gaps = [gap for gap in sheet.gaps if any(gap.box and overlap(gap.box, area) for area in areas)]
    known = [box for box in [t.box for t in sheet.tables] + [gap.box for gap in sheet.gaps] if box]
    for area in areas:
        if (
            sum(overlap(box, area) and not any(overlap(box, other) for other in known) for box in numbers)
            >= ROW
        ):
            sheet.gaps.append(Gap(Message("pages.lost_rows", page=page), page, box=area))


def _divided(box: Box, divisor: float) -> Box:
    return Box(*(side / divisor for side in box))


def _upright(grey: Pixels) -> _Attempt | None:
    best = None
    for turn in (0, 3, 1, 2):
        attempt = _attempt(grey, turn)
        if attempt and attempt.confidence > (best.confidence if best else PRINT):
            best = attempt
            if best.confidence > UPRIGHT:
                break
    return best


def _attempt(grey: Pixels, turn: int) -> _Attempt | None:
    ink = ink_of(grey, turn)
    if ink is None:
        return None
    found, labels = blots(ink, Ruling.of(ink.rules))
    words = [blot for blot in found if len(blot.tall) > 1 and not blot.turned]
    if not words or len(found) > MOST_BLOTS:
        return None
    # The longest are words, which unlike figures cannot be read upside down.
    longest = sorted(words, key=lambda blot: -len(blot.marks))[: SAMPLE // 4]
    readings = recognise(
        [own_crop(ink, labels, blot) for blot in longest + words[:: len(words) // SAMPLE + 1]]
    )
    sideways = sum(len(blot.marks) for blot in found if blot.turned) > sum(len(blot.marks) for blot in words)
    return (
        None if sideways else _Attempt(fmean(reading.confidence for reading in readings), ink, labels, found)
    )
