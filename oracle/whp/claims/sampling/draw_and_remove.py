"""The shuffle that draws and removes."""

from collections.abc import Callable, Iterator
from random import Random
from typing import Any

from whp.claims.model import Claim
from whp.claims.vectors import Example, VectorSet
from whp.kinds.common.cases import Case
from whp.kinds.shuffle import SHUFFLE, exact_orders, sampled_orders
from whp.targets import PythonTarget
from whp_reference.sampling.draw_and_remove import draw_and_remove


def _cases(shuffle: Callable[..., Any]) -> Iterator[Case | None]:
    target = PythonTarget(SHUFFLE, shuffle)
    yield from (exact_orders(target, n) for n in range(2, 7))
    yield sampled_orders(target, 200)


def _drawing(index: Callable[[int, int, Random], int]) -> Callable[..., list[int]]:
    def shuffle(items: list[int], *, rng: Random) -> list[int]:
        n = len(items)
        return [items.pop(index(left, n, rng)) for left in range(n, 0, -1)]

    return shuffle


CLAIMS = [
    Claim(
        "draw-and-remove.uniform",
        "each of the n! orders has probability 1/n!",
        draw_and_remove,
        _cases,
        mutants={
            "never draws the last of several items": _drawing(
                lambda left, n, rng: rng.randrange(max(1, left - 1))
            ),
            "draws below n, modulo the number left": _drawing(
                lambda left, n, rng: rng.randrange(n) % left
            ),
            "does not remove what it draws": lambda items, rng: [rng.choice(items) for _ in items],
        },
    )
]

VECTORS = [
    VectorSet(
        draw_and_remove,
        "the items in the order drawn",
        [
            Example("fills the gap with the last item", items=list(range(10))),
            Example("takes the last item without a draw", items=[7]),
        ],
    )
]
