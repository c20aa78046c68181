"""Points in the plane."""

from typing import Any

from whp.errors import TargetError
from whp.targets.answers import integer, list_of, reject
from whp.targets.base import Kind


def _two_points(result: Any) -> tuple[tuple[int, ...], ...]:
    try:
        points = list_of(list_of(integer))(result)
    except TargetError:
        points = ()
    if list(map(len, points)) != [2, 2]:
        reject(result, "two points of two integers each")
    return points


CLOSEST_PAIR = Kind(
    "closest-pair",
    "f(points) takes a list of (x, y) tuples and returns the two closest points",
    lambda f, args: f(list(map(tuple, args["points"]))),
    _two_points,
)
