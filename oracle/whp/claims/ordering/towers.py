"""Building a skip list, measuring it from outside, and what its proof says of the measures."""

from collections.abc import Callable
from fractions import Fraction
from random import Random
from typing import Any

from whp.statistics.base import Number

Factory = Callable[..., Any]

CAP = 3


class _CappedCoins:
    """Lets the first CAP - 1 coins of an insertion through, and makes the next come up false."""

    def __init__(self, rng: Random) -> None:
        self.rng, self.tossed = rng, 0

    def random(self) -> float:
        self.tossed += 1
        return self.rng.random() if self.tossed < CAP else 1.0


def capped(make: Factory, p: Fraction, operations: str, rng: Random) -> Any:
    """After operations such as "+1 +0 -1", with each height h replaced by min(h, CAP)."""
    coins = _CappedCoins(rng)
    skip_list = make(p, rng=coins)
    for operation in operations.split():
        coins.tossed = 0
        (skip_list.insert if operation[0] == "+" else skip_list.delete)(int(operation[1:]))
    return skip_list


def filled(make: Factory, p: float, n: int, rng: Random, deleted: int = 0) -> Any:
    """Holding the keys below n, after `deleted` others have come and gone."""
    skip_list = make(p, rng=rng)
    for key in reversed(range(-deleted, n)):
        skip_list.insert(key)
    for key in range(-deleted, 0):
        skip_list.delete(key)
    return skip_list


def levels(skip_list: Any) -> int:
    return len(skip_list.head.right)


def nodes(skip_list: Any) -> int:
    count, tower = 0, skip_list.head
    while tower := tower.right[0]:
        count += len(tower.right)
    return count


def moves(skip_list: Any, key: int) -> int:
    """Those of `predecessor(key)`, which moves right whenever `key < stored` is false."""
    query = _Query(key)
    skip_list.predecessor(query)
    return levels(skip_list) - 1 + query.passed


class _Query:
    def __init__(self, key: int) -> None:
        self.key, self.passed = key, 0

    def __lt__(self, stored: int) -> bool:
        self.passed += stored <= self.key
        return self.key < stored


def law_of_levels(n: int, p: Any, most: int) -> dict[int, Number]:
    """Of min(L, most)."""
    at_most = [*((1 - p**k) ** n for k in range(most)), 1]
    return {k: at_most[k] - at_most[k - 1] for k in range(1, most + 1)}


def mean_moves(n: int, i: int, p: Any, cap: int) -> Any:
    """With heights of min(h, cap). As the cap grows, this tends to the mean without one."""

    def d(m: int) -> Any:
        return sum(1 - (1 - p**k) ** m for k in range(1, cap))

    return d(n) + (1 - p) / p * d(i) + i * p ** (cap - 1)
