"""The three-way comparison, and the partitions that quicksort and quickselect build on it.

Guarantee: the items are split into those below, equal to and above the pivot.
Cost: one comparison of the pivot with each other item.
Proof: proofs/ordering/quicksort.md
"""

from collections.abc import MutableSequence, Sequence
from typing import Any, Protocol, TypeVar


class Comparable(Protocol):
    def __lt__(self, other: Any, /) -> bool: ...


K = TypeVar("K", bound=Comparable)


def compare(a: K, b: K) -> int:
    """-1, 0 or 1 as a is below, equal to or above b. One comparison is always two calls of `<`."""
    return int(b < a) - int(a < b)


def partition(items: Sequence[K], pivot_index: int) -> tuple[list[K], list[K], list[K]]:
    """The items below, equal to and above the pivot, each group in its old order."""
    pivot = items[pivot_index]
    groups: dict[int, list[K]] = {-1: [], 0: [], 1: []}
    for index, item in enumerate(items):
        groups[0 if index == pivot_index else compare(item, pivot)].append(item)
    return groups[-1], groups[0], groups[1]


def partition_in_place(
    items: MutableSequence[K], start: int, stop: int, pivot_index: int
) -> tuple[int, int]:
    """Rearrange items[start:stop]. Return (low, high): items[low:high] equal the pivot."""
    items[start], items[pivot_index] = items[pivot_index], items[start]
    pivot = items[start]
    low, high, unread_stop = start, start + 1, stop
    while high < unread_stop:
        order = compare(items[high], pivot)
        if order < 0:
            items[low], items[high] = items[high], items[low]
            low, high = low + 1, high + 1
        elif order > 0:
            unread_stop -= 1
            items[high], items[unread_stop] = items[unread_stop], items[high]
        else:
            high += 1
    return low, high
