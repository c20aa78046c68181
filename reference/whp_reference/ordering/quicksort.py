"""Quicksort, with five ways to choose the pivot or hold the items.

Guarantee: the result is sorted, whatever the pivots.
Cost: with uniform pivots, 2(n + 1)Hₙ - 4n ≤ 2n ln n comparisons expected on any n distinct keys,
    no more when keys repeat, and n(n - 1)/2 at worst.
Proof: proofs/ordering/quicksort.md
"""

from collections.abc import Callable, Iterable, MutableSequence, Sequence
from random import Random

from whp_reference.ordering.partition import K, compare, partition, partition_in_place
from whp_reference.sampling.fisher_yates import fisher_yates


def quicksort_by(items: Iterable[K], pivot_index: Callable[[Sequence[K]], int]) -> list[K]:
    """Sort with any rule for the pivot. A list of pending parts stands in for the recursion."""
    result: list[K] = []
    pending = [(list(items), False)]  # (part, whether it is known to be sorted), leftmost last
    while pending:
        part, is_sorted = pending.pop()
        if is_sorted or len(part) <= 1:
            result += part
        else:
            below, equal, above = partition(part, pivot_index(part))
            pending += [(above, False), (equal, True), (below, False)]
    return result


def quicksort(items: Iterable[K], *, rng: Random) -> list[K]:
    return quicksort_by(items, lambda part: rng.randrange(len(part)))


def quicksort_first_pivot(items: Iterable[K]) -> list[K]:
    """Fast on average over the orders of the input, but quadratic on sorted input."""
    return quicksort_by(items, lambda part: 0)


def quicksort_shuffle_first(items: Iterable[K], *, rng: Random) -> list[K]:
    shuffled = list(items)
    fisher_yates(shuffled, rng=rng)
    return quicksort_first_pivot(shuffled)


def quicksort_median_of_three(items: Iterable[K], *, rng: Random) -> list[K]:
    """About (12/7) n ln n comparisons expected, those that choose the pivots included."""

    def pivot_index(part: Sequence[K]) -> int:
        if len(part) < 3:
            return 0
        indices = list(range(len(part)))
        a, b, c = (indices.pop(rng.randrange(len(indices))) for _ in range(3))
        a_to_b = compare(part[a], part[b])
        if a_to_b * compare(part[b], part[c]) >= 0:
            return b
        return a if a_to_b * compare(part[a], part[c]) <= 0 else c

    return quicksort_by(items, pivot_index)


def quicksort_in_place(items: MutableSequence[K], *, rng: Random) -> None:
    pending = [(0, len(items))]
    while pending:
        start, stop = pending.pop()
        if stop - start > 1:
            low, high = partition_in_place(items, start, stop, rng.randrange(start, stop))
            pending += [(high, stop), (start, low)]
