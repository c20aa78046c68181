"""Quickselect."""

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from random import Random
from typing import Any

from whp.claims.costs import Cost, mean_at_most
from whp.claims.model import Claim
from whp.claims.ordering.costs import compares_every_pair, comparisons, mean_comparisons
from whp.claims.ordering.implementations import (
    Algorithm,
    Implementations,
    Split,
    a_pass_for_each_side,
    each_implementation,
    pivot_meets_itself,
    ties_go_above,
)
from whp.claims.ordering.moments import quickselect_mean, quickselect_variance
from whp.claims.vectors import Example, VectorSet
from whp.errors import Violation
from whp.kinds.common.cases import Case, always, exact, sampled
from whp.kinds.common.lists import any_list, brief, fresh_list
from whp.kinds.select import (
    SELECT,
    selects_from_every_list,
    selects_from_fresh_lists,
)
from whp.statistics import Probability
from whp.targets import PythonTarget
from whp_reference.ordering.partition import partition
from whp_reference.ordering.quickselect import quickselect, quickselect_in_place
from whp_reference.ordering.quicksort import quicksort

_BOTH = Implementations({"new lists": quickselect, "in place": quickselect_in_place})


@each_implementation
def _correct(select: Algorithm) -> Iterator[Case]:
    target = PythonTarget(SELECT, select)
    yield selects_from_every_list(target, 3)
    yield selects_from_fresh_lists(target, 8, "large", "random", tolerance=0.05)
    yield selects_from_fresh_lists(target, 300, "repeated", "organ-pipe", tolerance=0.3)


def _in_place(select: Algorithm) -> Iterator[Case]:
    def check(items: list[int], rng: Random) -> None:
        k, array, ordered = rng.randint(1, len(items)), list(items), sorted(items)
        select(array, k, rng=rng)
        if [*sorted(array[: k - 1]), array[k - 1], *sorted(array[k:])] != ordered:
            witness = f"k={k} of {brief(items)} left {brief(array)}"
            raise Violation("the array is not split at the answer", witness)

    promise = "the answer ends at index k-1, with nothing larger before it or smaller after it"
    label = "every list of 3, every k"
    yield always(label, promise, lambda rng: check(any_list(3, rng), rng), tolerance=None)
    yield always(
        "100 repeated items",
        promise,
        lambda rng: check(fresh_list(100, "repeated", "random", rng), rng),
        tolerance=0.1,
        cost=400,
    )


def _cost(select: Algorithm, n: int, k: int, values: int | None = None) -> Cost:
    """On n keys in increasing order, which are distinct or take that many `values`."""
    keys = range(n) if values is None else [i * values // n for i in range(n)]
    return partial(comparisons, lambda items, rng: select(items, k, rng=rng), keys)


@each_implementation
def _comparisons(select: Algorithm) -> Iterator[Case]:
    for n, k in ((5, 3), (6, 1), (7, 5)):
        mean = quickselect_mean(n, k)
        promise = f"the comparisons have mean {mean}"
        yield exact(f"k={k} of {n} sorted keys", promise, _cost(select, n, k), equals=mean)
    for n, k, parts in ((41, 21, 3), (300, 1, 1.5)):
        moments = quickselect_mean(n, k), quickselect_variance(n, k)
        yield mean_comparisons(f"k={k} of {n} sorted keys", _cost(select, n, k), *moments, parts)


@each_implementation
def _linear(select: Algorithm) -> Iterator[Case]:
    yield exact("k=3 of 6 equal keys", "there are 5 comparisons", _cost(select, 6, 3, 1), equals=5)
    mean, trial = quickselect_mean(6, 3), _cost(select, 6, 3, 5)
    promise = f"the comparisons have mean at most {mean}"
    yield exact("k=3 of 6 keys, 5 values", promise, trial, at_most=mean)
    for n, values in ((100, 100), (300, 2), (500, 500)):
        label, trial = f"median of {n} keys, {values} values", _cost(select, n, n // 2, values)
        yield mean_at_most(label, "comparisons", trial, 4 * n, share=0.15, cost=4 * n)


@each_implementation
def _worst_case(select: Algorithm) -> Iterator[Case]:
    def least(items: list[Any], *, rng: Random) -> Any:
        return select(items, 1, rng=rng)

    def parts(n: int) -> tuple[str, str, Cost]:
        promise = f"at most {math.comb(n, 2)} comparisons, and that many with probability 2/{n}!"
        return f"k=1 of {n} sorted keys", promise, partial(compares_every_pair, least, range(n))

    yield exact(*parts(7), equals=Fraction(2, math.factorial(7)))
    yield sampled(*parts(4), Probability(equals=2 / math.factorial(4), tolerance=0.04), cost=6)


def _selecting_with(split: Split) -> Algorithm:
    def select(items: list[Any], k: int, *, rng: Random) -> Any:
        while len(items) > 1:
            below, equal, above = split(items, rng.randrange(len(items)))
            if len(below) < k <= len(items) - len(above):
                return equal[0]
            items, k = (below, k) if k <= len(below) else (above, k - len(below) - len(equal))
        return items[0]

    return select


def _ties_count_once(items: list[Any], k: int, *, rng: Random) -> Any:
    distinct = list(dict.fromkeys(items))
    return quickselect(distinct, min(k, len(distinct)), rng=rng)


_FIRST_PIVOT = {
    "takes the first item as the pivot": _selecting_with(lambda items, _: partition(items, 0))
}

CLAIMS = [
    Claim(
        "quickselect.correct",
        "the result is the k-th smallest item",
        _BOTH,
        _correct,
        mutants={
            "counts k from 0": lambda items, k, rng: quickselect(
                items, min(k + 1, len(items)), rng=rng
            ),
            "counts equal items once": _ties_count_once,
            "finds the k-th largest": lambda items, k, rng: quickselect(
                items, len(items) + 1 - k, rng=rng
            ),
        },
    ),
    Claim(
        "quickselect.in-place",
        "in place, the answer ends at index k-1, with nothing larger before it or smaller after it",
        quickselect_in_place,
        _in_place,
        mutants={
            "partitions a copy of the array": lambda items, k, rng: quickselect_in_place(
                items[:], k, rng=rng
            )
        },
    ),
    Claim(
        "quickselect.comparisons",
        "the expected comparisons on distinct keys are Q(n,k) of the recurrence: Q(5,3) = 101/15",
        _BOTH,
        _comparisons,
        mutants={
            **_FIRST_PIVOT,
            "compares the pivot with itself": _selecting_with(pivot_meets_itself),
        },
    ),
    Claim(
        "quickselect.linear",
        "on any input, at most 4n comparisons are expected",
        _BOTH,
        _linear,
        mutants={
            "recurses into both sides": lambda items, k, rng: quicksort(items, rng=rng)[k - 1],
            "sends the items that equal the pivot to one side": _selecting_with(ties_go_above),
        },
    ),
    Claim(
        "quickselect.worst-case",
        "at most n(n-1)/2 comparisons, which the minimum takes with probability 2/n!",
        _BOTH,
        _worst_case,
        mutants={
            "makes one pass for each side of the pivot": _selecting_with(a_pass_for_each_side),
            **_FIRST_PIVOT,
        },
    ),
]

_ITEMS = [5, 2, 8, 11, 0, 9, 3, 7, 1, 10, 6, 4]

VECTORS = [
    VectorSet(
        quickselect,
        "the k-th smallest item, counting from 1",
        [
            Example("counts k from 0", items=_ITEMS, k=5),
            Example(
                "takes only one of the equal items off k",
                first_draws=[0],
                items=[1, 3, 1, 2, 1, 4, 5],
                k=4,
            ),
        ],
    ),
    VectorSet(
        quickselect_in_place,
        "the k-th smallest item, counting from 1, and the items afterwards",
        [
            Example(
                "goes right when the answer is just left of the pivot",
                first_draws=[0],
                items=_ITEMS,
                k=5,
            ),
            Example("works on a copy", items=_ITEMS, k=9),
        ],
        lambda select, items, k: {"answer": select(items, k), "items": items},
    ),
]
