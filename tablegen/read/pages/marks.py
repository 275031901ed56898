"""The marks in a picture that could be letters or figures. Cheap, and needs no `ocr` extra."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from tablegen.read.pages.lettering import table_areas
from tablegen.read.raw import Box

Pixels = NDArray[Any]

# Of 255. Print differs from its ground by more than the first, and paper varies by less than the second.
CONTRAST, GRAIN = 60, 22
# Pixels. The ground is the median of a stretch of this length, so bands and level rules count as ground.
STRETCH = 96
# A mark that is longer than this many times its breadth is a line, and not figures that touch.
WIDEST = 8.0
# Print stands on plain ground: this share of the pixels just above and below it, or more.
PLAIN = 0.8
# Pixels. A picture of unknown scale is reduced to the first, and its figures may then be of these heights.
LONGEST_SIDE, ANY_FIGURE = 2400, (5, 80)


def grey_of(pixels: bytes, size: tuple[int, int]) -> Pixels:
    """From four bytes a pixel."""
    return np.asarray(Image.frombuffer("RGB", size, pixels, "raw", "BGRX", 0, 1).convert("L"))


def looks_like_print(image: Image.Image) -> bool:
    """Whether a picture of unknown scale shows a table or a row of one, and not a logo or a photograph."""
    image = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA")).convert("L")
    image.thumbnail((LONGEST_SIDE, LONGEST_SIDE))
    whole = [Box(0, 0, *image.size)]
    return bool(table_areas(letter_marks(np.asarray(image), whole, *ANY_FIGURE), whole))


def deviation(grey: Pixels) -> Pixels:
    """How far each pixel is from its ground, be that paper, a tint or a dark band."""
    height, width = grey.shape
    count = max(width // STRETCH, 1)
    ground = np.empty_like(grey)
    for n in range(count):
        part = slice(n * width // count, (n + 1) * width // count)
        samples = np.sort(grey[:, part][:, ::4].astype(np.int16), axis=1)
        ground[:, part] = samples[:, samples.shape[1] // 2].reshape(height, 1)
    return np.asarray(np.maximum(grey, ground) - np.minimum(grey, ground))


def letter_marks(grey: Pixels, areas: list[Box], lowest: float, highest: float) -> list[Box]:
    """The marks within the areas that are of a letter's size and stand on plain ground. All in pixels."""
    away = deviation(grey)
    wanted = np.zeros(grey.shape, bool)
    for x0, top, x1, bottom in areas:
        wanted[max(int(top) - 1, 0) : int(bottom) + 1, max(int(x0) - 1, 0) : int(x1) + 1] = True
    boxes = _components(away > CONTRAST)
    x0, top, x1, bottom = boxes.T
    x, y = (x0 + x1) // 2, (top + bottom) // 2
    boxes = boxes[wanted[y, x] | wanted[y, x0] | wanted[y, x1 - 1] | wanted[top, x] | wanted[bottom - 1, x]]
    sides = boxes[:, 2:] - boxes[:, :2]
    short, long = sides.min(axis=1), sides.max(axis=1)
    boxes = boxes[(long >= lowest) & (short <= highest) & (long <= WIDEST * short)]
    plain = away <= GRAIN
    return [Box(*box) for box in boxes[_plain_around(plain, boxes) >= PLAIN].tolist()]


def paper_share(grey: Pixels) -> float:
    """The share of the picture that is light and plain, in stretches of which most is."""
    coarse = grey[::4]
    paper = (deviation(coarse) <= GRAIN) & (coarse > np.percentile(coarse[:, ::8], 90) - 1.5 * CONTRAST)
    return float((paper & (coarse > 2 * CONTRAST)).mean())


def ink_share(grey: Pixels) -> float:
    return float((deviation(grey) > CONTRAST).mean())


def _plain_around(plain: Pixels, boxes: Pixels) -> Pixels:
    """For each box, the share of plain pixels along two opposite sides, clear of its blurred edge."""
    x0, top, x1, bottom = boxes.T[:, :, None]
    steps, (height, width) = np.linspace(-0.5, 1.5, 12), plain.shape

    def share(ys: Pixels, xs: Pixels) -> Pixels:
        return np.asarray(
            plain[ys.astype(int).clip(0, height - 1), xs.astype(int).clip(0, width - 1)].mean(1)
        )

    xs, ys = x0 + steps * (x1 - x0), top + steps * (bottom - top)
    level = share(top - 3, xs) + share(bottom + 2, xs)
    plumb = share(ys, x0 - 3) + share(ys, x1 + 2)
    return np.asarray(np.maximum(level, plumb) / 2)


def _components(ink: Pixels) -> Pixels:
    """Left, top, right and bottom of each connected patch of ink, found from its level runs."""
    pitch = ink.shape[1] + 2
    flat = np.pad(ink, ((0, 0), (1, 1))).ravel()
    edges = np.flatnonzero(flat[1:] != flat[:-1])
    starts, ends = edges[::2], edges[1::2]
    first = np.searchsorted(ends, starts + pitch, "left")
    counts = np.searchsorted(starts, ends + pitch, "right") - first
    upper = np.repeat(np.arange(len(starts)), counts)
    lower = np.arange(len(upper)) + np.repeat(first - (np.cumsum(counts) - counts), counts)
    roots = np.arange(len(starts))
    while len(upper):
        roots[np.maximum(upper, lower)] = np.minimum(upper, lower)
        while ((above := roots[roots]) != roots).any():
            roots = above
        upper, lower = roots[upper], roots[lower]
        upper, lower = upper[upper != lower], lower[upper != lower]
    order = np.argsort(roots, kind="stable")
    groups = np.flatnonzero(np.diff(roots[order], prepend=-1))
    if not len(groups):
        return np.zeros((0, 4), int)
    starts, ends = starts[order], ends[order]
    low, high = np.minimum.reduceat, np.maximum.reduceat
    sides = low(starts % pitch, groups), low(starts // pitch, groups), high(ends % pitch, groups)
    return np.stack([*sides, high(starts // pitch, groups) + 1], axis=1)
