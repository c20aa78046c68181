"""Sorting and selecting."""

from whp.targets.answers import integer, list_of
from whp.targets.base import Kind
from whp.targets.kinds.sampling import rearranged

SORT = Kind(
    "sort", "f(items) returns the sorted list, or sorts in place", rearranged, list_of(integer)
)

SELECT = Kind(
    "select",
    "f(items, k) returns the k-th smallest item, counting from k = 1",
    lambda f, args: f(list(args["items"]), args["k"]),
    integer,
)
