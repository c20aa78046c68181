"""Counting from outside, for any topic: random integers, and passes over a list."""

import math
from collections.abc import Iterator
from random import Random
from typing import Any


class OutOfDraws(Exception):
    pass


class CountedDraws(Random):
    """Passes `randrange` on to `rng`, and raises OutOfDraws after `limit` calls."""

    def __init__(self, rng: Random, limit: float = math.inf) -> None:
        self.rng, self.limit, self.draws = rng, limit, 0

    def randrange(self, stop: int) -> int:  # type: ignore[override]
        if self.draws >= self.limit:
            raise OutOfDraws
        self.draws += 1
        return self.rng.randrange(int(stop))


class CountedPasses(list[Any]):
    passes = 0

    def __iter__(self) -> Iterator[Any]:
        self.passes += 1
        return super().__iter__()
