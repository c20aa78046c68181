"""Counting from outside: the operations on the weights of a graph."""

from collections.abc import Callable
from itertools import combinations
from random import Random
from typing import Any

from whp.claims.meters import CountedDraws

_OPERATIONS = ("add", "radd", "sub", "rsub", "mul", "rmul", "lt", "le", "gt", "ge", "eq")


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
