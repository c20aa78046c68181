"""Counting from outside: random integers, passes over a list, and operations on weights."""

import math
from collections.abc import Callable, Iterator
from itertools import combinations
from random import Random
from typing import Any

_OPERATIONS = ("add", "radd", "sub", "rsub", "mul", "rmul", "lt", "le", "gt", "ge", "eq")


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


def weight_operations(run: Callable[..., Any], n: int, rng: Random) -> tuple[int, int]:
    """The operations on weights, and the draws, of one run on the complete graph."""
    operations = 0

    def counted(operation: Callable[[int, int], int]) -> Callable[[int, int], Any]:
        def method(self: int, other: int) -> Any:
            nonlocal operations
            operations += 1
            result = operation(self, other)
            return weight(result) if type(result) is int else result

        return method

    methods = {f"__{name}__": counted(getattr(int, f"__{name}__")) for name in _OPERATIONS}
    weight = type("Weight", (int,), methods)
    meter = CountedDraws(rng)
    run(n, [(u, v, weight(1)) for u, v in combinations(range(n), 2)], rng=meter)
    return operations, meter.draws
