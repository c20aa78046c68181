"""Shuffles, samples and picks."""

from collections.abc import Callable
from typing import Any

from whp.targets.answers import integer, sequence
from whp.targets.base import Args, Kind


def rearranged(f: Callable[..., Any], args: Args) -> Any:
    items = list(args["items"])
    result = f(items)
    return items if result is None else result


SHUFFLE = Kind(
    "shuffle", "f(items) returns the new order, or shuffles in place", rearranged, sequence
)

SAMPLE = Kind(
    "sample",
    "f(items, k) returns k distinct items",
    lambda f, args: f(list(args["items"]), args["k"]),
    sequence,
)

WEIGHTED = Kind(
    "weighted",
    "f(items, weights) returns one item",
    lambda f, args: f(list(args["items"]), list(args["weights"])),
    integer,
)
