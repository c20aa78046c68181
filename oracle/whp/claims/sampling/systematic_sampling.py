"""Systematic sampling."""

from bisect import bisect
from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate
from random import Random
from typing import Any

from whp.claims.model import Claim
from whp.claims.vectors import Example, VectorSet
from whp.kinds.common.cases import Case
from whp.kinds.weighted_sample import WEIGHTED_SAMPLE
from whp.kinds.weighted_sample.cases import exact_samples, sampled_samples
from whp.targets import PythonTarget
from whp_reference.sampling.systematic_sampling import systematic_sample

Sampler = Callable[..., Any]


def _inclusion(sample: Sampler) -> Iterator[Case | None]:
    target = PythonTarget(WEIGHTED_SAMPLE, sample)
    for weights, k in (
        ((1, 2, 3), 2),
        ((1, 2, 3, 4, 9, 9), 3),
        ((0, 2, 0, 3, 2, 0), 2),
        ((1e308, 1e308, 5e307, 1e-300), 2),
    ):
        yield exact_samples(target, weights, k, "inclusion")
    yield sampled_samples(target, (5, 1, 4, 2, 3), 2, "inclusion")


def _at(points: Callable[[int, Random], list[Any]]) -> Sampler:
    """The items under k points, on a line of length k."""

    def sample(items: Sequence[int], weights: Sequence[float], k: int, rng: Random) -> list[int]:
        total = sum(weights)
        ends = [k * (end / total) for end in accumulate(weights)]
        return [items[bisect(ends, point, hi=len(ends) - 1)] for point in points(k, rng)]

    return sample


def _one_by_one(items: Sequence[int], weights: Sequence[float], k: int, rng: Random) -> list[int]:
    left = {item: weight for item, weight in zip(items, weights, strict=True) if weight}
    sample: list[int] = []
    for _ in range(k):
        sample += rng.choices(list(left), list(left.values()))
        del left[sample[-1]]
    return sample


CLAIMS = [
    Claim(
        "systematic-sampling.inclusion",
        "the sample has k distinct items, and item i is among them with probability k·wᵢ/W",
        systematic_sample,
        _inclusion,
        mutants={
            "draws one by one, as law=successive promises": _one_by_one,
            "draws each point by itself": _at(lambda k, rng: [j + rng.random() for j in range(k)]),
            "always starts in the middle": _at(lambda k, rng: [j + 0.5 for j in range(k)]),
        },
    )
]

VECTORS = [
    VectorSet(
        systematic_sample,
        "the items, in the order given",
        [
            Example(
                "takes a weight of 0 when the real is 0",
                first_draws=[0],
                items=[10, 20, 30],
                weights=[0, 1, 1],
                k=1,
            ),
            Example(
                "spaces the points for a sample of one",
                first_draws=[0.625],
                items=[10, 20, 30, 40, 50],
                weights=[5, 1, 4, 2, 3],
                k=3,
            ),
        ],
    )
]
