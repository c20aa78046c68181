"""The uniform pick: a sample of one item."""

from collections.abc import Callable, Iterator
from random import Random
from typing import Any

from whp.claims.model import Claim
from whp.claims.vectors import Example, VectorSet
from whp.kinds.common.cases import Case
from whp.kinds.sample import SAMPLE, exact_subsets, sampled_subsets
from whp.targets import PythonTarget
from whp_reference.sampling.uniform_pick import uniform_pick


def _cases(pick: Callable[..., Any]) -> Iterator[Case | None]:
    target = PythonTarget(SAMPLE, lambda items, k, rng: [pick(items, rng=rng)])
    yield from (exact_subsets(target, n, 1) for n in (2, 3, 7))
    yield sampled_subsets(target, 1_000, 1)


def _at(index: Callable[[int, Random], int]) -> Callable[..., Any]:
    return lambda items, rng: items[index(len(items), rng)]


CLAIMS = [
    Claim(
        "uniform-pick.uniform",
        "each of the n positions is picked with probability 1/n",
        uniform_pick,
        _cases,
        mutants={
            "never picks the last item": _at(lambda n, rng: rng.randrange(n - 1)),
            "rounds a scaled real to the nearest index": _at(
                lambda n, rng: round(rng.random() * (n - 1))
            ),
            "takes a random byte modulo n": _at(lambda n, rng: rng.getrandbits(8) % n),
        },
    )
]

VECTORS = [
    VectorSet(
        uniform_pick,
        "the item",
        [
            Example("never picks the last item", first_draws=[2], items=[10, 20, 30]),
            Example("returns the index", items=[10, 20, 30, 40, 50]),
        ],
    )
]
