"""Room for holes, against a search over layouts on a grid."""

import math
from itertools import combinations, product

import pytest

from tablegen.catalog.rules import Size
from tablegen.design.holes import holes_fit


def widest_on_a_grid(count, short, long):
    """The best layouts have their points on the outline."""
    grid = product(range(13), repeat=2)
    points = [(short * x / 12, long * y / 12) for x, y in grid if x in {0, 12} or y in {0, 12}]
    layouts = ((points[0], *others) for others in combinations(points[1:], count - 1))
    return max(min(math.dist(*pair) for pair in combinations(layout, 2)) for layout in layouts)


@pytest.mark.parametrize("count", [2, 3, 4])
@pytest.mark.parametrize(("short", "long"), [(20, 100), (70, 100), (90, 100), (100, 100)])
def test_holes_fit_exactly_where_a_layout_exists(count, short, long):
    size = Size("rectangle", 10, short + 30, long + 30, holes=count, hole_diameter=10)
    widest = widest_on_a_grid(count, short, long)
    assert holes_fit(size, edge=10, spacing=widest)
    assert not holes_fit(size, edge=10, spacing=widest * 1.08)  # the grid's own coarseness


def test_four_holes_in_a_round_pad_lie_on_a_square():
    size = Size("round", 10, 130, holes=4, hole_diameter=10)
    assert holes_fit(size, edge=10, spacing=70.7)
    assert not holes_fit(size, edge=10, spacing=70.8)
