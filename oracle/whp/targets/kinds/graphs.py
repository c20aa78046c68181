"""Cuts. The vertices are 0 to n - 1, and an edge is [u, v, weight]."""

from collections.abc import Callable
from typing import Any

from whp.targets.answers import integer, list_of
from whp.targets.base import Args, Kind


def _cut(f: Callable[..., Any], args: Args) -> Any:
    return f(args["n"], [list(edge) for edge in args["edges"]])


_SHAPE = "f(n, edges), with edges [u, v, weight], returns the vertices on one side of a {} cut"

MIN_CUT = Kind("min-cut", _SHAPE.format("minimum"), _cut, list_of(integer))
MAX_CUT = Kind("max-cut", _SHAPE.format("large"), _cut, list_of(integer))
