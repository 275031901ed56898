"""Lines over two axes that start at zero, as one self-contained SVG for a page or a PDF."""

import math
from collections.abc import Iterator, Sequence
from html import escape
from typing import NamedTuple

from tablegen.numbers import Language, format_number, settle

Point = tuple[float, float]

_WIDTH, _HEIGHT = 640, 340
_LEFT, _RIGHT, _TOP, _BOTTOM = 56, 624, 34, 294  # of the plotting area; the legend stands above it
_FONT = 13
_LETTER = 0.56 * _FONT  # a mean width, to space the legend without font metrics
# Each line has a dash pattern of its own, so that colour is never the only signal.
_PENS = (("#1f4e6b", "none"), ("#a8641a", "7 4"), ("#1e6b3a", "2 3"), ("#6b3a78", "9 3 2 3"))


class Series(NamedTuple):
    """One line. It is broken between its runs, as a law is at a jump."""

    label: str
    runs: Sequence[Sequence[Point]]


class Mark(NamedTuple):
    """A ringed point with a few words beside it."""

    label: str
    point: Point


def line_chart(
    series: Sequence[Series],
    *,
    title: str,
    x_label: str,
    y_label: str,
    lang: Language,
    marks: Sequence[Mark] = (),
) -> str:
    """All text is escaped here. `title` is the chart's name for a screen reader."""
    points = [point for line in series for run in line.runs for point in run]
    x_ticks, y_ticks = (round_ticks(max((point[axis] for point in points), default=1)) for axis in (0, 1))

    def place(x: float, y: float) -> Point:
        across, up = (_RIGHT - _LEFT) * x / x_ticks[-1], (_BOTTOM - _TOP) * y / y_ticks[-1]
        return round(_LEFT + across, 1), round(_BOTTOM - up, 1)

    parts = [f"<title>{escape(title)}</title>"]
    for tick in x_ticks:
        x, _ = place(tick, 0)
        parts += [
            _rule((x, _TOP), (x, _BOTTOM), tick),
            _text(format_number(tick, None, lang), x, _BOTTOM + 17),
        ]
    for tick in y_ticks:
        _, y = place(0, tick)
        label = _text(format_number(tick, None, lang), _LEFT - 7, y + 4, "end")
        parts += [_rule((_LEFT, y), (_RIGHT, y), tick), label]
    parts.append(_text(x_label, (_LEFT + _RIGHT) / 2, _HEIGHT - 8))
    parts.append(f'<g transform="rotate(-90)">{_text(y_label, -(_TOP + _BOTTOM) / 2, 16)}</g>')
    for number, line in enumerate(series):
        parts += [_stroke([place(*point) for point in run], number) for run in line.runs]
    parts += [*_legend(series), *(_mark(mark.label, *place(*mark.point)) for mark in marks)]
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" role="img" viewBox="0 0 {_WIDTH} {_HEIGHT}" fill="#1c2329" '
        f'font-family="Source Sans Pro, Segoe UI, Liberation Sans, sans-serif" font-size="{_FONT}">'
        f"{''.join(parts)}</svg>"
    )


def round_ticks(highest: float) -> list[float]:
    """Up to eight steps of 1, 2 or 5 times a power of ten."""
    highest = highest if highest > 0 else 1
    power = 10.0 ** math.floor(math.log10(highest / 8))
    step = next(power * factor for factor in (1, 2, 5, 10) if highest <= 8 * power * factor)
    return [settle(index * step) for index in range(math.ceil(settle(highest / step)) + 1)]


def _rule(start: Point, end: Point, tick: float) -> str:
    colour = "#dde3e8" if tick else "#56626c"
    return f'<path d="M{start[0]} {start[1]}L{end[0]} {end[1]}" stroke="{colour}"/>'


def _text(words: str, x: float, y: float, anchor: str = "middle") -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}">{escape(words)}</text>'


def _stroke(points: Sequence[Point], number: int) -> str:
    colour, dashes = _PENS[number % len(_PENS)]
    path = " ".join(f"{x},{y}" for x, y in points)
    pen = (
        f'fill="none" stroke="{colour}" stroke-width="2" stroke-dasharray="{dashes}" stroke-linejoin="round"'
    )
    return f'<polyline points="{path}" {pen}/>'


def _legend(series: Sequence[Series]) -> Iterator[str]:
    x = float(_LEFT)
    for number, line in enumerate(series):
        yield _stroke([(x, 14), (x + 28, 14)], number) + _text(line.label, x + 34, 18, "start")
        x = round(x + 50 + _LETTER * len(line.label), 1)


def _mark(label: str, x: float, y: float) -> str:
    leftwards = x + 9 + _LETTER * len(label) > _WIDTH
    words = _text(
        label, round(x - 9 if leftwards else x + 9, 1), round(y + 17, 1), "end" if leftwards else "start"
    )
    return f'<circle cx="{x}" cy="{y}" r="4.5" fill="none" stroke="#1c2329" stroke-width="1.5"/>{words}'
