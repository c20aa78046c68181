"""Closest pair of integer points in the plane, by a grid that takes them in random order.

Guarantee: the pair is a closest one, exactly. Two equal points are a pair at distance 0.
Cost: fewer than 36n distances, and fewer than 4n cell computations expected.
Proof: proofs/geometry/closest-pair.md
"""

from collections.abc import Iterable
from math import isqrt
from random import Random

from whp_reference.sampling.fisher_yates import fisher_yates

Point = tuple[int, int]


def squared_distance(a: Point, b: Point) -> int:
    return (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2


class Grid:
    """Keeps a closest `pair` of the points so far. Quadratic if they come in a bad order."""

    def __init__(self, first: Point, second: Point) -> None:
        self.points = [first, second]
        self.pair = (first, second)
        self.best = squared_distance(first, second)
        self.rebuild()

    def rebuild(self) -> None:
        self.side = isqrt(self.best) + 1  # the least integer above the closest distance
        self.cells: dict[Point, list[Point]] = {}
        for point in self.points:
            self.insert(point)

    def cell(self, point: Point) -> Point:
        return point[0] // self.side, point[1] // self.side

    def insert(self, point: Point) -> None:
        self.cells.setdefault(self.cell(point), []).append(point)

    def neighbours(self, point: Point) -> list[Point]:
        """The points in the nine cells around and including the point's own."""
        column, row = self.cell(point)
        block = [(column + right, row + up) for right in (-1, 0, 1) for up in (-1, 0, 1)]
        return [other for cell in block for other in self.cells.get(cell, [])]

    def add(self, point: Point) -> None:
        if self.best == 0:  # nothing can be closer, and equal points would crowd one cell
            return
        before = self.best
        for other in self.neighbours(point):
            if (squared := squared_distance(other, point)) < self.best:
                self.pair, self.best = (other, point), squared
        self.points.append(point)
        if self.best < before:
            self.rebuild()
        else:
            self.insert(point)


def closest_pair(points: Iterable[Point], *, rng: Random) -> tuple[Point, Point]:
    order = list(points)
    if len(order) < 2:
        raise ValueError(f"need at least 2 points, got {len(order)}")
    for point in order:
        if len(point) != 2 or not all(isinstance(coordinate, int) for coordinate in point):
            raise ValueError(f"a point must be two integers, got {point}")
    fisher_yates(order, rng=rng)
    grid = Grid(order[0], order[1])
    for point in order[2:]:
        grid.add(point)
    return grid.pair
