"""A picture of a page, straightened and parted into rules and the ink of its text."""

from dataclasses import dataclass
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

from tablegen.read.raw import Box

Pixels = NDArray[Any]

# Pixels. Pictures are resampled to this height of a figure, which all sizes below are measured in.
FIGURE = 20
# The most pixels worked on, however small the print.
WORKING_PIXELS = 40_000_000
# Degrees: the most skew looked for.
SKEW = 6.0
# Of 255. Fainter marks are the paper's grain or JPEG noise, and fainter lines are not rules.
FAINT, FAINT_RULE = 48, 22
# Of 255. On a ground darker than this the print is light.
DARK_GROUND = 125
# A pixel is ink if it is at least this share as strong as the strongest one near it.
STRONG = 0.5
# Figure heights. A line this long is a rule; one of the second length only if it joins two rules.
LONG_RULE, SHORT_RULE = 5.0, 1.4


@dataclass(slots=True)
class Ink:
    printed: Pixels  # strength of all ink, on a ground of 0
    text: Pixels  # the same without the rules
    mask: Pixels  # 1 where `text` counts as ink
    rules: list[Box]
    back: Pixels  # the affine matrix from these pixels to the picture's
    figure: float  # height of a figure in the picture's own pixels

    def to_picture(self, box: Box) -> Box:
        """The box of the same size about the same centre: one round the skewed corners would be too large."""
        x, y = self.back @ ((box.x0 + box.x1) / 2, (box.top + box.bottom) / 2, 1)
        along, across = abs(self.back[0, :2])
        dx, dy = (box.x1 - box.x0) / 2 * max(along, across), (box.bottom - box.top) / 2 * max(along, across)
        if across > along:  # the page is sideways
            dx, dy = dy, dx
        return Box(float(x - dx), float(y - dy), float(x + dx), float(y + dy))


def ink_of(grey: Pixels, turn: int) -> Ink | None:
    """The ink of a picture whose text is turned clockwise by `turn` quarters; None if it shows no print."""
    rough = cv2.adaptiveThreshold(grey, 1, cv2.ADAPTIVE_THRESH_MEAN_C, cv2.THRESH_BINARY_INV, 51, FAINT * 0.8)
    figure = _figure_height(rough, turn)
    if figure is None:
        return None
    scale = min(FIGURE / figure, (WORKING_PIXELS / grey.size) ** 0.5)
    straight, matrix = _straightened(grey, 90 * turn + _skew(np.rot90(rough, turn)), scale)
    printed = _strength(straight)
    text, rules = _without_rules(printed)
    strongest = cv2.dilate(text, _kernel(FIGURE // 2, FIGURE // 2))
    mask = ((text > FAINT) & (text > strongest * np.float32(STRONG))).astype(np.uint8)
    return Ink(printed, text, mask, rules, cv2.invertAffineTransform(matrix), figure)


def _figure_height(mask: Pixels, turn: int) -> float | None:
    """The commonest height of the marks that could be characters, leaning to capitals and figures."""
    _, _, stats, _ = cv2.connectedComponentsWithStats(mask)
    widths, heights = stats[1:, 2 + turn % 2], stats[1:, 3 - turn % 2]
    heights = heights[(heights >= 5) & (heights < max(mask.shape) / 10) & (widths < 4 * heights)]
    if len(heights) < 2:
        return None
    votes = np.bincount(heights) * np.arange(heights.max() + 1) ** 2.0
    usual = np.convolve(votes * (np.bincount(heights) > len(heights) / 50), (1, 2, 1), "same").argmax()
    near = heights[abs(heights - usual) <= max(1, usual / 10)]
    return float(near.mean()) if len(near) else None


def _skew(mask: Pixels) -> float:
    """The angle in degrees at which the ink falls into the sharpest rows."""
    inked = np.argwhere(mask)
    whole, xs = inked[:: len(inked) // 100_000 + 1].T
    # Without the dither, whole pixels would favour no skew at all.
    ys = whole + np.random.default_rng(0).random(len(whole))

    def sharpness(angle: float) -> float:
        rows = ys - xs * np.tan(np.radians(angle))
        return float((np.bincount((rows - rows.min()).astype(int)).astype(float) ** 2).sum())

    coarse = max(np.arange(-SKEW, SKEW + 0.1, 0.2), key=sharpness)
    return float(max(np.arange(coarse - 0.2, coarse + 0.2, 0.02), key=sharpness))


def _straightened(grey: Pixels, angle: float, scale: float) -> tuple[Pixels, Pixels]:
    height, width = grey.shape
    matrix = cv2.getRotationMatrix2D((0, 0), angle, scale)
    corners = matrix[:, :2] @ np.array([(0, width, 0, width), (0, 0, height, height)])
    matrix[:, 2] = -corners.min(axis=1)
    size = np.ceil(np.ptp(corners, axis=1)).astype(int).tolist()
    if scale < 1:
        grey = cv2.GaussianBlur(grey, (0, 0), 0.4 / scale)
    return cv2.warpAffine(grey, matrix, size, flags=cv2.INTER_CUBIC, borderMode=cv2.BORDER_REPLICATE), matrix


def _strength(grey: Pixels) -> Pixels:
    """How far each pixel stands out from its ground, be that paper, a tint or a dark band."""
    grey = cv2.GaussianBlur(grey, (0, 0), 0.7)
    stroke = _kernel(FIGURE - 3, FIGURE - 3)
    strength = cv2.morphologyEx(grey, cv2.MORPH_BLACKHAT, stroke)
    dark = (cv2.medianBlur(grey, FIGURE + 5) < DARK_GROUND).astype(np.uint8)
    dark = cv2.morphologyEx(
        cv2.morphologyEx(dark, cv2.MORPH_CLOSE, stroke), cv2.MORPH_OPEN, _kernel(3 * FIGURE, FIGURE + 5)
    )
    if dark.any():
        light = cv2.morphologyEx(grey, cv2.MORPH_TOPHAT, stroke)
        strength = np.where(dark, light, np.where(cv2.dilate(dark, _kernel(9, 9)), 0, strength))
    return np.asarray(strength, np.uint8)


def _without_rules(printed: Pixels) -> tuple[Pixels, list[Box]]:
    long = {level: _lines(printed, LONG_RULE, level) for level in (True, False)}
    text, rules = printed, []
    for level, own in long.items():
        mask = own | _joining(_lines(printed, SHORT_RULE, level), long[not level], level)
        rules += [
            Box(x, y, x + w, y + h)
            for x, y, w, h, _ in cv2.connectedComponentsWithStats(mask)[2][1:].tolist()
        ]
        wide = cv2.dilate(mask, _kernel(5, 5))
        cut = text * (1 - wide)
        # A stroke that crosses the rule goes on beyond it, and is mended.
        mended = cv2.morphologyEx(cut, cv2.MORPH_CLOSE, _kernel(1, 13) if level else _kernel(13, 1))
        text = np.where(wide, np.minimum(mended, text), text)
    return text, rules


def _lines(printed: Pixels, length: float, level: bool) -> Pixels:
    pixels = round(length * FIGURE) | 1
    along, across = (_kernel(pixels, 1), _kernel(1, 7)) if level else (_kernel(1, pixels), _kernel(7, 1))
    lines = cv2.morphologyEx(printed, cv2.MORPH_OPEN, along)
    core = (lines > FAINT_RULE) & (lines > cv2.dilate(lines, across) * np.float32(STRONG))
    # Blurred words smear into a faint line too, but one that is much weaker than their strokes.
    mean = cv2.blur(printed, along.shape[::-1])
    even = cv2.dilate((core & (lines > mean * np.float32(STRONG))).astype(np.uint8), along)
    return np.asarray(core & (even > 0), np.uint8)


def _joining(lines: Pixels, crossing: Pixels, level: bool) -> Pixels:
    """The thin lines that have a crossing rule at both ends."""
    _, labels, stats, _ = cv2.connectedComponentsWithStats(lines)
    near = cv2.dilate(crossing, _kernel(7, 7))
    x, y, width, height, _ = stats.T
    if level:
        keep = near[y + height // 2, x] & near[y + height // 2, x + width - 1] & (height < FIGURE / 3)
    else:
        keep = near[y, x + width // 2] & near[y + height - 1, x + width // 2] & (width < FIGURE / 3)
    keep[0] = 0
    return np.asarray(keep[labels], np.uint8)


def _kernel(width: int, height: int) -> Pixels:
    return np.ones((height, width), np.uint8)
