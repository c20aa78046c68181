"""Shuffle by drawing the items one by one. Quadratic: `fisher_yates` is the linear way.

Guarantee: each of the n! orders has probability 1/n!.
Cost: n random integers, a second list, and n(n - 1)/4 moves expected to close the gaps.
Proof: proofs/sampling/draw-and-remove.md
"""

from collections.abc import Iterable
from random import Random
from typing import TypeVar

T = TypeVar("T")


def draw_and_remove(items: Iterable[T], *, rng: Random) -> list[T]:
    remaining = list(items)
    drawn = []
    while remaining:
        drawn.append(remaining.pop(rng.randrange(len(remaining))))
    return drawn
