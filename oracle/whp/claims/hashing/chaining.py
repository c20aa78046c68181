"""Hashing with chaining."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import chain
from random import Random
from typing import Any

from whp.claims.hashing.dictionary import AGREES, Counted, Factory, follow, history
from whp.claims.model import Claim
from whp.claims.vectors import Example, VectorSet, each, replaying_operations
from whp.kinds.common.cases import Case, Exact, always, exact, sampled
from whp.statistics import BoundedMean
from whp_reference.hashing.carter_wegman import CarterWegman
from whp_reference.hashing.chaining import ChainedTable
from whp_reference.hashing.heuristic_hash import DivisionHash, GoldenRatioHash
from whp_reference.hashing.multiplicative_hash import MultiplicativeHash
from whp_reference.hashing.random_function import RandomFunction


def _dictionary(make: Factory) -> Iterator[Case]:
    def trial(family: Factory, m: int, keys: range, length: int, rng: Random) -> None:
        table, steps = make(family(m, rng=rng)), history(rng, keys, length)
        follow(table, steps, keys, lambda table: chain(*table.chains))

    small = partial(trial, RandomFunction, 2, range(3), 3)
    yield always("m=2, any function, any 3 operations", AGREES, small, tolerance=None)
    large = partial(trial, CarterWegman, 16, range(100), 200)
    yield always("m=16, 200 operations", AGREES, large, tolerance=0.1, cost=2_000)


def _length(make: Factory, family: Factory, stored: Sequence[int], key: int, rng: Random) -> int:
    """Each key is inserted twice, which must not make its chain longer."""
    table = make(family(rng=rng))
    for other in (*stored, *stored):
        table.insert(other, None)
    return len(table.chains[table.hash(key)])


def _lengths(is_stored: bool, make: Factory) -> Iterator[Case]:
    def setting(
        name: str, family: Factory, c: int, m: int, n: int
    ) -> tuple[str, str, Factory, Fraction]:
        """The keys are 1 modulo m: the division method would put them all in one chain."""
        keys = range(1, (n + 1) * m + 1, m)
        trial = partial(_length, make, partial(family, m), keys[:n] if is_stored else keys[1:], 1)
        bound = 1 + Fraction(c * (n - 1), m) if is_stored else Fraction(c * n, m)
        return (
            f"{name}, m={m}, n={n}",
            f"the chain has at most {bound} keys on average",
            trial,
            bound,
        )

    for small in (
        ("random function", RandomFunction, 1, 3, 4),
        ("Carter-Wegman, p=23", partial(CarterWegman, prime=23), 1, 4, 5),
        ("multiplicative, p=101", partial(MultiplicativeHash, prime=101), 2, 8, 2),
    ):
        label, promise, trial, bound = setting(*small)
        yield exact(label, promise, trial, at_most=bound)
    for m, n, tolerance in ((8, 8, 0.15), (32, 64, 0.5)):
        label, promise, trial, bound = setting("Carter-Wegman", CarterWegman, 1, m, n)
        test = BoundedMean(at_most=bound, bounds=(0, 2 * n), tolerance=tolerance)
        yield sampled(label, promise, trial, test, cost=10 * n)


def _worst_case(make: Factory) -> Iterator[Case]:
    def trial(h: Any, n: int, rng: Random) -> tuple[int, int]:
        keys = [Counted(key) for key in range((n - 1) * h.buckets + 1)]
        buckets = [h(key) for key in keys]
        fullest = max(range(h.buckets), key=buckets.count)
        crowd = [key for key, bucket in zip(keys, buckets, strict=True) if bucket == fullest][:n]
        table = make(h)
        for key in crowd:
            table.insert(key, None)
        inserting = sum(key.comparisons for key in crowd)
        table.find(crowd[-1])
        return inserting, sum(key.comparisons for key in crowd) - inserting

    for name, h in (("division", DivisionHash(7)), ("golden ratio", GoldenRatioHash(16))):
        for n in (2, 10, 300):
            due = n * (n - 1) // 2, n
            promise = f"{due[0]} comparisons to insert n keys of one bucket, {n} to find the last"
            label, cell = f"{name}, m={h.buckets}, n={n}", "the pair of counts {}"
            yield Exact(label, promise, partial(trial, h, n), {due: 1}, cell)


class _Appends(ChainedTable[int, Any]):
    def insert(self, key: int, value: Any) -> None:
        self.chains[self.hash(key)].append((key, value))


class _DropsTheChain(ChainedTable[int, Any]):
    def delete(self, key: int) -> None:
        if self.find(key) is not None:
            self.chains[self.hash(key)] = []


class _SearchesTwice(ChainedTable[int, Any]):
    def insert(self, key: int, value: Any) -> None:
        self.delete(key)
        super().insert(key, value)


class _HalfTheChains(ChainedTable[int, Any]):
    def __init__(self, h: Any) -> None:
        super().__init__(h)
        self.hash: Any = lambda key: h(key) // 2


class _ReducesFirst(ChainedTable[int, Any]):
    def __init__(self, h: Any) -> None:
        super().__init__(h)
        self.hash: Any = lambda key: h(key % h.buckets)


_APPENDS = {"appends without looking for the key": _Appends}
_LONGER = {
    **_APPENDS,
    "uses half of the chains": _HalfTheChains,
    "reduces the key modulo m before it hashes": _ReducesFirst,
}

CLAIMS = [
    Claim(
        "chaining.dictionary",
        "under any hash function, the table agrees with a dict",
        ChainedTable,
        _dictionary,
        mutants={**_APPENDS, "deletes the whole chain": _DropsTheChain},
    ),
    Claim(
        "chaining.absent-key",
        "if keys collide with probability <= c/m, an absent key's chain has mean length <= cn/m",
        ChainedTable,
        partial(_lengths, False),
        mutants=_LONGER,
    ),
    Claim(
        "chaining.stored-key",
        "under the same family, a stored key's chain has mean length <= 1 + c(n-1)/m",
        ChainedTable,
        partial(_lengths, True),
        mutants=_LONGER,
    ),
    Claim(
        "chaining.worst-case",
        "a fixed function has n keys that take n(n-1)/2 comparisons to insert, and n to find one",
        ChainedTable,
        _worst_case,
        mutants={**_APPENDS, "passes over the chain twice to insert": _SearchesTwice},
    ),
]

_FILL = each("insert", (1, 10), (4, 40), (2, 20), (7, 70))


def _operate(make: Callable[..., Any], buckets: int, operations: list[Any]) -> Any:
    return replaying_operations(chains=lambda table: table.chains)(
        make, operations, h=DivisionHash(buckets)
    )


VECTORS = [
    VectorSet(
        ChainedTable,
        "the answers, and each chain as [key, value] pairs, for the hash key mod buckets",
        [
            Example("stores a key twice", buckets=3, operations=[*_FILL, ["insert", 4, 41]]),
            Example(
                "deletes the whole chain",
                buckets=3,
                operations=[*_FILL, ["delete", 4], *each("find", 1, 4, 7)],
            ),
        ],
        _operate,
    )
]
