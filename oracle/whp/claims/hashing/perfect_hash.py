"""Perfect hashing, with one level and with two."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from random import Random
from typing import Any

from whp.claims.hashing.dictionary import AGREES, Counted, Factory, Step, agree
from whp.claims.model import Claim
from whp.claims.vectors import Example, VectorSet, each, replaying_operations
from whp.errors import Violation
from whp.kinds.common.cases import Case, always, exact, sampled
from whp.statistics import BoundedMean, Probability
from whp_reference.hashing.carter_wegman import CarterWegman
from whp_reference.hashing.perfect_hash import CollisionFreeTable, PerfectHashTable
from whp_reference.hashing.random_function import RandomFunction

_SMALL_PRIME: Factory = partial(CarterWegman, prime=13)
_CAPPED = "capped mean"
_AT_SIZE: dict[str, Any] = {"random function": RandomFunction, "Carter-Wegman": CarterWegman}


class _Watched:
    """A family that counts its draws, and the evaluations of all its functions.

    After `limit` draws, its functions number the keys in turn. That ends every loop of retries, so
    the random draws can be enumerated.
    """

    def __init__(self, family: Factory, limit: int) -> None:
        self.family, self.limit = family, limit
        self.draws = self.evaluations = 0

    def __call__(self, buckets: int, *, rng: Random) -> Any:
        self.draws += 1
        drawn = self.family(buckets, rng=rng) if self.draws <= self.limit else None
        numbers: dict[int, int] = {}

        def h(key: int) -> Any:
            self.evaluations += 1
            key = int(key)  # so that looking it up here is not counted as a comparison
            return drawn(key) if drawn else numbers.setdefault(key, len(numbers) % buckets)

        return h


def _items(n: int) -> dict[int, int]:
    return {key: -key for key in range(1, n + 1)}


def _draws(make: Factory, family: Factory, n: int, limit: int, rng: Random) -> int:
    """The number of draws, counted up to `limit` + 1."""
    watched = _Watched(family, limit)
    make(_items(n), watched, rng=rng)
    return watched.draws


def _collision_free(make: Factory) -> Iterator[Case]:
    def trial(family: Factory, n: int, rng: Random) -> bool:
        return _draws(make, family, n, 1, rng) == 1

    promise = "the first draw has no collision with probability at least (n+1)/(2n)"
    for name, family, n in (
        ("random function", RandomFunction, 2),
        ("random function", RandomFunction, 3),
        ("Carter-Wegman, p=13", _SMALL_PRIME, 3),
    ):
        small = partial(trial, family, n)
        yield exact(f"{name}, n={n}", promise, small, at_least=Fraction(n + 1, 2 * n))
    test = Probability(at_least=Fraction(41, 80), tolerance=0.02)
    for name, family in _AT_SIZE.items():
        yield sampled(f"{name}, n=40", promise, partial(trial, family, 40), test, cost=300)


def _tries(make: Factory) -> Iterator[Case]:
    promise = "at most 2n/(n+1) draws on average, each build counted up to {} draws".format
    for n, limit in ((2, 4), (3, 1)):
        small, bound = partial(_draws, make, RandomFunction, n, limit), Fraction(2 * n, n + 1)
        yield exact(
            f"random function, n={n}", promise(limit + 1), small, at_most=bound, mean=_CAPPED
        )
    for name, family, n in (
        ("random function", RandomFunction, 2),
        ("random function", RandomFunction, 40),
        ("Carter-Wegman", CarterWegman, 40),
    ):
        test = BoundedMean(at_most=Fraction(2 * n, n + 1), bounds=(1, 12), tolerance=0.1)
        large = partial(_draws, make, family, n, 11)
        yield sampled(f"{name}, n={n}", promise(12), large, test, cost=10 * n, mean=_CAPPED)


def _space(make: Factory) -> Iterator[Case]:
    def trial(family: Factory, n: int, rng: Random) -> int:
        table = make(_items(n), _Watched(family, 1), rng=rng)  # only the first draw sets the sizes
        if len(table.tables) != n:
            raise Violation("the first level has the wrong size", f"{len(table.tables)} for {n}")
        return min(sum(len(second.slots) for second in table.tables if second), 5 * n)

    promise = "the second level has at most 2n-1 slots on average, each table counted up to 5n"
    for name, family, n in (
        ("random function", RandomFunction, 2),
        ("random function", RandomFunction, 4),
        ("Carter-Wegman, p=13", _SMALL_PRIME, 5),
    ):
        yield exact(
            f"{name}, n={n}", promise, partial(trial, family, n), at_most=2 * n - 1, mean=_CAPPED
        )
    test = BoundedMean(at_most=79, bounds=(0, 200), tolerance=4)
    for name, family in _AT_SIZE.items():
        yield sampled(
            f"{name}, n=40", promise, partial(trial, family, 40), test, cost=500, mean=_CAPPED
        )


def _certain(name: str, promise: str, trial: Factory) -> Iterator[Case]:
    """`trial(family, n, rng)` on any first function, and then at size on the default family."""

    def small(rng: Random) -> None:
        trial(_Watched(RandomFunction, 1), 2, rng)

    def large(rng: Random) -> None:
        trial(_Watched(CarterWegman, 1_000), 40, rng)

    yield always(f"{name}, n=2, any first function", promise, small, tolerance=None)
    yield always(f"{name}, n=40", promise, large, tolerance=0.1, cost=2_000)


def _dictionary(levels: tuple[Factory, Factory]) -> Iterator[Case]:
    def trial(make: Factory, family: Factory, n: int, rng: Random) -> None:
        model, keys = _items(n), range(n + 1 + n // 4)
        table, steps = make(_items(n), family, rng=rng), list[Step]()
        agree(table, model, keys, steps)
        for _ in range(n):
            steps.append(("delete", key := rng.choice(keys)))
            table.delete(key)
            model.pop(key, None)
        agree(table, model, keys, steps)

    for name, make in zip(("one level", "two levels"), levels, strict=True):
        yield from _certain(name, AGREES, partial(trial, make))


def _two_probes(make: Factory) -> Iterator[Case]:
    def trial(family: _Watched, n: int, rng: Random) -> None:
        table = make(_items(n), family, rng=rng)
        for operation in (table.find, table.delete):
            for key in map(Counted, range(2 * n)):
                family.evaluations = 0
                operation(key)
                if family.evaluations > 2 or key.comparisons > 1:
                    witness = (
                        f"{operation.__name__}({key}) took {family.evaluations} hash values and "
                        f"{key.comparisons} comparisons"
                    )
                    raise Violation("an operation takes more than two probes", witness)

    return _certain("two levels", "at most two hash values and one comparison of keys", trial)


def _halved(table: Factory) -> Factory:
    def make(items: dict[int, int], family: Factory, *, rng: Random) -> Any:
        return table(items, lambda size, rng: family((size + 1) // 2, rng=rng), rng=rng)

    return make


def _linear(items: dict[int, int], family: Any, *, rng: Random) -> Any:
    def smaller(buckets: int, *, rng: Random) -> Any:
        return family(min(buckets, 2 * len(items)), rng=rng)

    return CollisionFreeTable(items, smaller, rng=rng)


def _no_empty_bucket(items: dict[int, int], family: Any, *, rng: Random) -> Any:
    table = PerfectHashTable(items, family, rng=rng)
    table.tables = [second or CollisionFreeTable({}, family, rng=rng) for second in table.tables]
    return table


class _TrustsTheSlot(CollisionFreeTable[int]):
    def find(self, key: int) -> int | None:
        slot = self.slots[self.hash(key)]
        return slot and slot[1]


class _NoRetry(CollisionFreeTable[int]):
    def __init__(self, items: dict[int, int], family: Factory, *, rng: Random) -> None:
        self.hash, self.slots = family(len(items) ** 2, rng=rng), [None] * len(items) ** 2
        for key, value in items.items():
            self.slots[self.hash(key)] = (key, value)


class _DropsTheBucket(PerfectHashTable[int]):
    def delete(self, key: int) -> None:
        self.tables[self.hash(key)] = None


class _Scans(PerfectHashTable[int]):
    def find(self, key: int) -> int | None:
        table = self.tables[self.hash(key)]
        return next((s[1] for s in table.slots if s and s[0] == key), None) if table else None


class _FindsFirst(PerfectHashTable[int]):
    def delete(self, key: int) -> None:
        if self.find(key) is not None:
            super().delete(key)


_CROWDED = {"reaches half of the slots": _halved(CollisionFreeTable), "uses 2n slots": _linear}

CLAIMS = [
    Claim(
        "perfect-hash.collision-free",
        "n keys in n^2 slots have no collision with probability at least (n+1)/(2n) > 1/2",
        CollisionFreeTable,
        _collision_free,
        mutants=_CROWDED,
    ),
    Claim(
        "perfect-hash.tries",
        "a function without collisions takes at most 2n/(n+1) < 2 draws on average",
        CollisionFreeTable,
        _tries,
        mutants=_CROWDED,
    ),
    Claim(
        "perfect-hash.space",
        "the first level has n buckets, and the second at most 2n-1 slots on average",
        PerfectHashTable,
        _space,
        mutants={
            "reaches half of the buckets": _halved(PerfectHashTable),
            "gives an empty bucket a slot": _no_empty_bucket,
        },
    ),
    Claim(
        "perfect-hash.dictionary",
        "with one level or two, find and delete agree with a dict",
        (CollisionFreeTable, PerfectHashTable),
        _dictionary,
        mutants={
            "does not compare the stored key": (_TrustsTheSlot, PerfectHashTable),
            "keeps the first function that it draws": (_NoRetry, PerfectHashTable),
            "deletes the whole bucket": (CollisionFreeTable, _DropsTheBucket),
        },
    ),
    Claim(
        "perfect-hash.two-probes",
        "find and delete evaluate at most two hash functions and compare at most one key",
        PerfectHashTable,
        _two_probes,
        mutants={"scans the second level": _Scans, "finds a key before deleting it": _FindsFirst},
    ),
]


def _operate(make: Callable[..., Any], items: list[Any], operations: list[Any]) -> Any:
    return replaying_operations()(make, operations, items=dict(items))


_PAIRS = [[10, 1], [22, 2], [37, 3], [40, 4], [52, 5]]
_USE = [*each("delete", 22, 23), *each("find", 10, 22, 52, *range(6))]
_ANSWERS = "the answers of a table built from the [key, value] pairs, in their order"

VECTORS = [
    VectorSet(
        CollisionFreeTable,
        _ANSWERS,
        [
            Example(
                "keeps a hash that collides",
                first_draws=[1, 0],
                items=[[10, 1], [22, 2]],
                operations=each("find", 10, 22),
            ),
            Example(
                "does not compare the key that it finds",
                first_draws=[1, 0],
                items=_PAIRS,
                operations=each("find", 10, 35),
            ),
        ],
        _operate,
    ),
    VectorSet(
        PerfectHashTable,
        _ANSWERS,
        [
            Example(
                "draws a hash for an empty bucket",
                first_draws=[1, 0],
                items=_PAIRS,
                operations=_USE,
            ),
            Example(
                "deletes the key that shares a slot with an absent one",
                items=[[10, 1]],
                operations=[["delete", 11], ["find", 10]],
            ),
        ],
        _operate,
    ),
]
