"""Sorting and selecting."""

from collections.abc import Callable
from typing import Any

from whp.targets.answers import integer, sequence
from whp.targets.base import Args, Kind


def _sort(f: Callable[..., Any], args: Args) -> Any:
    items = list(args["items"])
    result = f(items)
    return items if result is None else result


def _integers(result: Any) -> tuple[int, ...]:
    return tuple(item if type(item) is int else integer(item) for item in sequence(result))


SORT = Kind("sort", "f(items) returns the sorted list, or sorts in place", _sort, _integers)

SELECT = Kind(
    "select",
    "f(items, k) returns the k-th smallest item, counting from k = 1",
    lambda f, args: f(list(args["items"]), args["k"]),
    integer,
)
