from collections import Counter
from itertools import combinations, product
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from whp_reference.geometry.closest_pair import Grid, closest_pair, squared_distance


def point_lists(reach, unique):
    coordinate = st.integers(-reach, reach)
    return st.lists(st.tuples(coordinate, coordinate), min_size=2, max_size=25, unique=unique)


@pytest.mark.parametrize(("reach", "unique"), [(4, False), (30, True), (10**30, True)])
@given(data=st.data(), seed=st.integers())
def test_agrees_with_brute_force(reach, unique, data, seed):
    points = data.draw(point_lists(reach, unique))
    before = list(points)
    pair = closest_pair(points, rng=Random(seed))
    least = min((x - u) ** 2 + (y - v) ** 2 for (x, y), (u, v) in combinations(points, 2))
    assert squared_distance(*pair) == least
    assert Counter(pair) <= Counter(points)
    assert points == before


def test_finds_a_closer_point_in_each_of_the_nine_cells():
    for point in product(range(-4, 5), repeat=2):
        for right, up in product((-2, 0, 2), repeat=2):
            near = (point[0] + right, point[1] + up)
            grid = Grid((100, 0), (103, 0))
            grid.add(point)
            grid.add(near)
            assert grid.pair == (point, near)


def test_tells_apart_distances_that_floats_cannot():
    far = 10**20
    points = [(0, 0), (far, 1), (0, 5 * far), (far, 5 * far)]
    assert set(closest_pair(points, rng=Random(0))) == set(points[2:])


@pytest.mark.parametrize(
    ("points", "least"),
    [([(3, 3)] * 10_000, 0), ([(2 * x, 0) for x in range(10_000)], 4)],
    ids=["equal", "sorted"],
)
def test_ten_thousand_points(points, least):
    assert squared_distance(*closest_pair(points, rng=Random(0))) == least


def test_a_lattice_fills_each_cell_with_four_points():
    first, second, *rest = (point for point in product(range(6), repeat=2) if point != (3, 3))
    grid = Grid(first, second)
    for point in rest:
        grid.add(point)
    assert max(map(len, grid.cells.values())) == 4
    assert len(grid.neighbours((3, 3))) == 35


@pytest.mark.parametrize(
    ("points", "message"),
    [
        ([], "got 0"),
        ([(0, 0)], "got 1"),
        ([(0, 0), (0.5, 1)], r"got \(0.5, 1\)"),
        ([(0, 0), (1, 2, 3)], r"got \(1, 2, 3\)"),
    ],
)
def test_bad_points(points, message):
    with pytest.raises(ValueError, match=message):
        closest_pair(points, rng=Random(0))
