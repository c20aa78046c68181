"""The weighted pick."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import accumulate
from random import Random
from typing import Any

from whp.claims.model import Claim
from whp.claims.vectors import Example, VectorSet
from whp.kinds.common.cases import Case, always
from whp.kinds.weighted import WEIGHTED, exact_picks, sampled_picks, valid_pick
from whp.kinds.weighted.weights import Weights, label, listed
from whp.targets import PythonTarget
from whp_reference.sampling.weighted_pick import weighted_pick

Pick = Callable[..., Any]


def _proportional(pick: Pick) -> Iterator[Case | None]:
    target = PythonTarget(WEIGHTED, pick)
    yield from (
        exact_picks(target, weights)
        for weights in (
            (1, 2, 3),
            (0, 2, 0, 1, 0),
            (1.4, 0.4, 2.6),
            (0.1, 0.3, 0.2),
            (1.0, 1e-17, 1.0),  # a sum of floats loses the second
            (1e308, 1e308, 5e307),  # a sum of floats overflows
        )
    )
    yield from (sampled_picks(target, weights) for weights in ((5, 1, 4, 2, 3), "ramp-100"))


class _Fixed(Random):
    def __init__(self, point: Fraction) -> None:
        self.point = point

    def random(self) -> Any:
        return self.point


def _zero_weight(pick: Pick) -> Iterator[Case]:
    def trial(weights: Weights, rng: Random) -> None:
        """The real is a multiple of 1/W, so it can be the very end of an interval."""
        numbers = listed(weights)
        total = int(sum(numbers))
        point = Fraction(rng.randrange(total), total)
        valid_pick(pick(range(len(numbers)), numbers, rng=_Fixed(point)), numbers)

    promise = "no item of weight 0 is picked, even when the real is the end of an interval"
    for weights in ((0, 1), (1, 0, 0, 2), (0, 0, 3, 0, 1, 0)):
        yield always(label(weights), promise, partial(trial, weights), tolerance=None)
    yield always("300 weights", promise, partial(trial, (0, 1, 0) * 100), tolerance=0.02, cost=300)


def _seeing(distort: Callable[[Sequence[float]], Sequence[float]]) -> Pick:
    def pick(items: Sequence[int], weights: Sequence[float], *, rng: Random) -> int:
        seen = distort(weights)
        return rng.choices(items, seen)[0] if any(seen) else items[-1]

    return pick


def _searching(point: Callable[[Any, Random], Any]) -> Pick:
    """The first item whose running sum reaches the point, or else the last."""

    def pick(items: Sequence[int], weights: Sequence[float], *, rng: Random) -> int:
        ends = list(accumulate(weights))
        return items[bisect_left(ends, point(ends[-1], rng), hi=len(ends) - 1)]

    return pick


def _percents(weights: Sequence[float]) -> list[int]:
    total = sum(weights)
    return [round(weight / total * 100) for weight in weights]


CLAIMS = [
    Claim(
        "weighted-pick.proportional",
        "item i is picked with probability wᵢ/W, however small or large the weights",
        weighted_pick,
        _proportional,
        mutants={
            "draws an integer from 0 to W, both included": _searching(
                lambda total, rng: rng.randint(0, int(total))
            ),
            "stops at a sum that equals an integer drawn below W": _searching(
                lambda total, rng: int(rng.random() * total)
            ),
            "assumes that the weights sum to 1": _searching(lambda total, rng: rng.random()),
            "rounds the weights to integers": _seeing(lambda ws: [round(w) for w in ws]),
            "rounds the shares to whole percents": _seeing(_percents),
            "sorts the weights and not the items": _seeing(sorted),
            "ignores the weights": _seeing(lambda ws: [1] * len(ws)),
        },
    ),
    Claim(
        "weighted-pick.zero-weight",
        "an item of weight 0 is never picked, whatever the real that is drawn",
        weighted_pick,
        _zero_weight,
        mutants={
            "closes each interval at its upper end": _searching(
                lambda total, rng: rng.random() * total
            )
        },
    ),
]

VECTORS = [
    VectorSet(
        weighted_pick,
        "the item",
        [
            Example(
                "picks a weight of 0 when the real is 0",
                first_draws=[0],
                items=[1, 2],
                weights=[0, 1],
            ),
            Example(
                "takes the weights to sum to 1",
                first_draws=[0.625],
                items=[1, 2, 3],
                weights=[2, 1, 1],
            ),
            Example(
                "rounds the weights down", first_draws=[0.125], items=[1, 2], weights=[0.5, 1.5]
            ),
        ],
    )
]
