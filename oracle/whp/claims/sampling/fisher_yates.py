"""Fisher-Yates."""

from collections.abc import Callable, Iterator
from random import Random
from typing import Any

from whp.claims.model import Claim
from whp.claims.vectors import Example, VectorSet, in_place
from whp.kinds.common.cases import Case
from whp.kinds.shuffle import SHUFFLE, exact_orders, sampled_orders
from whp.targets import PythonTarget
from whp_reference.sampling.fisher_yates import fisher_yates


def _cases(shuffle: Callable[..., Any]) -> Iterator[Case | None]:
    target = PythonTarget(SHUFFLE, shuffle)
    yield from (exact_orders(target, n) for n in range(2, 8))
    yield from (sampled_orders(target, n) for n in (4, 1_000))


def _swapping(choose: Callable[[Random, int, int], int], stop: int = 0) -> Callable[..., None]:
    def shuffle(items: list[int], *, rng: Random) -> None:
        for last in range(len(items) - 1, stop, -1):
            chosen = choose(rng, last, len(items))
            items[last], items[chosen] = items[chosen], items[last]

    return shuffle


def _any_index_upwards(items: list[int], *, rng: Random) -> None:
    for index in range(len(items)):
        chosen = rng.randrange(len(items))
        items[index], items[chosen] = items[chosen], items[index]


CLAIMS = [
    Claim(
        "fisher-yates.uniform",
        "each of the n! orders has probability 1/n!",
        fisher_yates,
        _cases,
        mutants={
            "swaps each item with any index": _any_index_upwards,
            "swaps with any index, from the end": _swapping(lambda rng, last, n: rng.randrange(n)),
            "never swaps an item with itself": _swapping(lambda rng, last, n: rng.randrange(last)),
            "stops one step early": _swapping(lambda rng, last, n: rng.randint(0, last), stop=1),
            "takes a random byte modulo the range": _swapping(
                lambda rng, last, n: rng.getrandbits(8) % (last + 1)
            ),
            "rounds a scaled real to the nearest index": _swapping(
                lambda rng, last, n: round(rng.random() * last)
            ),
        },
    )
]

VECTORS = [
    VectorSet(
        fisher_yates,
        "the items afterwards",
        [
            Example("never swaps an item with itself", first_draws=[3, 2, 1], items=[0, 1, 2, 3]),
            Example("swaps with any index", items=list(range(10))),
            Example("stops one step early", first_draws=[0], items=[0, 1]),
            Example("draws for the last item left", items=[7]),
            Example("fails on an empty list", items=[]),
        ],
        in_place,
    )
]
