"""The counting Bloom filter."""

import math
from collections.abc import Callable, Hashable, Iterator
from fractions import Fraction
from functools import partial
from random import Random
from typing import Any

from whp.claims.hashing.balls_in_bins import load_law
from whp.claims.model import Claim
from whp.claims.vectors import Example, VectorSet, each, replaying_operations
from whp.errors import Violation
from whp.kinds import counting_bloom
from whp.kinds.bloom.rates import exact_rate, rate
from whp.kinds.common.cases import Case, always, exact, sampled
from whp.kinds.counting_bloom import COUNTING_BLOOM
from whp.statistics import BoundedMean
from whp.targets import PythonTarget
from whp_reference.filters.bloom import bloom_size
from whp_reference.filters.counting_bloom import CountingBloomFilter, SaturatingBloomFilter

Factory = Callable[..., Any]


def _members(make: Factory) -> Iterator[Case | None]:
    def trial(rng: Random) -> None:
        bloom = make(2, 0.3, rng=rng)
        for key in "aab":
            bloom.add(key)
        for gone, kept in (("a", "ab"), ("a", "b")):
            bloom.remove(gone)
            if not all(key in bloom for key in kept):
                raise Violation("removing a member made another go missing")

    yield always("capacity 2, rate 0.3", "every member is found", trial, tolerance=None)
    for copies in (1, 16):
        yield counting_bloom.members(PythonTarget(COUNTING_BLOOM, make), 50, 0.01, copies)


def _false_positive(make: Factory) -> Iterator[Case]:
    def trial(m: int, k: int, n: int, gone: int, rng: Random) -> Any:
        """The share of the deleted keys that are still found; of one key, a boolean."""
        bloom = make(m, k, rng=rng)
        for key in range(n + gone):
            bloom.add(key)
        for key in range(gone):
            bloom.delete(key)
        return 0 in bloom if gone == 1 else sum(key in bloom for key in range(gone)) / gone

    promise = "a deleted key is found with probability {}".format
    for m, k, n in ((2, 2, 1), (3, 3, 1), (3, 2, 2)):
        due = exact_rate(m, k, n, Fraction(1))
        yield exact(f"m={m}, k={k}, n={n}", promise(due), partial(trial, m, k, n, 1), equals=due)
    test = BoundedMean(equals=rate(64, 3, 16), bounds=(0, 1), tolerance=0.02)
    large = partial(trial, 64, 3, 16, 16)
    yield sampled("m=64, k=3, n=16", promise(f"{rate(64, 3, 16):.6f}"), large, test, cost=300)


def _at_two_sizes(builder: Factory, make: Factory) -> Iterator[Case]:
    for capacity, error_rate in ((10, 0.1), (30, 0.08)):
        yield builder(PythonTarget(COUNTING_BLOOM, make), capacity=capacity, error_rate=error_rate)


def _overflow(make: Factory) -> Iterator[Case]:
    def counters(m: int, k: int, n: int, rng: Random) -> Any:
        bloom = make(m, k, rng=rng)
        for key in range(n):
            bloom.add(key)
        return bloom.counters

    def last(m: int, k: int, n: int, bits: int, rng: Random) -> Any:
        return counters(m, k, n, rng)[-1] >= 2**bits

    def share(m: int, k: int, n: int, bits: int, rng: Random) -> Any:
        return sum(count >= 2**bits for count in counters(m, k, n, rng)) / m

    def setting(m: int, k: int, n: int, bits: int) -> tuple[str, str, Fraction]:
        tail = load_law(n * k, m, 2**bits)[2**bits]
        promise = f"a counter exceeds {2**bits - 1} with probability {float(tail):.4g}"
        return f"m={m}, k={k}, n={n}, j={bits}", promise, tail

    for sizes in ((3, 2, 1, 1), (3, 2, 3, 2), (2, 3, 3, 3)):
        label, promise, tail = setting(*sizes)
        yield exact(label, promise, partial(last, *sizes), equals=tail)
    for sizes, tolerance in (((96, 7, 10, 1), 0.01), ((10, 4, 32, 4), 0.02)):
        label, promise, tail = setting(*sizes)
        test = BoundedMean(equals=tail, bounds=(0, 1), tolerance=tolerance)
        yield sampled(label, promise, partial(share, *sizes), test, cost=300)


def _saturating(make: Factory) -> Iterator[Case]:
    def trial(m: int, k: int, bits: int, keys: int, length: int, rng: Random) -> None:
        bloom, members, limit = make(m, k, bits, rng=rng), list[int](), 2**bits - 1
        counts, stuck = [0] * m, set()
        for _ in range(length):
            if members and rng.randrange(2):
                key, change = members.pop(rng.randrange(len(members))), -1
                bloom.delete(key)
            else:
                members.append(key := rng.randrange(keys))
                bloom.add(key)
                change = 1
            for index in (h(key) for h in bloom.hashes):
                counts[index] += change
                if counts[index] >= limit:
                    stuck.add(index)
            due = [limit if index in stuck else count for index, count in enumerate(counts)]
            if bloom.counters != due:
                raise Violation("a counter is wrong", f"{bloom.counters}, not {due}")
            if not all(member in bloom for member in members):
                raise Violation("a member is missing", f"counters {due}")

    promise = "a counter is its true count, or the limit once it has got there; members are found"
    for m, k, bits, length in ((2, 1, 1, 4), (2, 2, 2, 4)):
        label = f"m={m}, k={k}, j={bits}, any {length} operations"
        yield always(label, promise, partial(trial, m, k, bits, 2, length), tolerance=None)
    large = partial(trial, 8, 3, 3, 20, 60)
    yield always("m=8, k=3, j=3, 60 operations", promise, large, tolerance=0.1, cost=2_000)


class _Wraps(SaturatingBloomFilter):
    def increment(self, index: int) -> None:
        self.counters[index] = (self.counters[index] + 1) & self.limit

    def decrement(self, index: int) -> None:
        self.counters[index] = (self.counters[index] - 1) & self.limit


class _Unsticks(SaturatingBloomFilter):
    def decrement(self, index: int) -> None:
        self.counters[index] -= 1


class _Clears(CountingBloomFilter):
    def decrement(self, index: int) -> None:
        self.counters[index] = 0


class _SkipsKnownKeys(CountingBloomFilter):
    def add(self, key: Hashable) -> None:
        if key not in self:
            super().add(key)


class _NeverDeletes(CountingBloomFilter):
    def decrement(self, index: int) -> None:
        self.counters[index] = max(1, self.counters[index] - 1)


class _ShortDelete(CountingBloomFilter):
    def delete(self, key: Hashable) -> None:
        for h in self.hashes[1:]:
            self.decrement(h(key))


class _EqualHashes(CountingBloomFilter):
    def __init__(self, m: int, k: int, *, rng: Random) -> None:
        super().__init__(m, k, rng=rng)
        self.hashes = self.hashes[:1] * k


class _EachCounterOnce(CountingBloomFilter):
    def add(self, key: Hashable) -> None:
        for index in {h(key) for h in self.hashes}:
            self.increment(index)


def _sizing(kind: Factory, counters: float = 1) -> Factory:
    def make(capacity: int, error_rate: float, *, rng: Random) -> Any:
        m, k = bloom_size(capacity, error_rate)
        bloom = kind(math.ceil(m * counters), k, rng=rng)
        bloom.remove = bloom.delete
        return bloom

    return make


_LOSING_COUNT = {"lets a counter wrap around": _Wraps, "decrements a saturated counter": _Unsticks}
_LINGERING = {
    "never lowers a counter below 1": _NeverDeletes,
    "decrements k-1 counters": _ShortDelete,
}
_ONE_HASH = "uses one hash function k times"

CLAIMS = [
    Claim(
        "counting-bloom.no-false-negatives",
        "while only members are deleted, every member is found",
        _sizing(CountingBloomFilter),
        _members,
        mutants={
            "clears a counter instead of decrementing it": _sizing(_Clears),
            "does not add a key that seems to be there": _sizing(_SkipsKnownKeys),
            **{name: _sizing(partial(kind, bits=4)) for name, kind in _LOSING_COUNT.items()},
        },
    ),
    Claim(
        "counting-bloom.false-positive",
        "with n members left, any other key, deleted or new, is found with probability R(m, k, n)",
        CountingBloomFilter,
        _false_positive,
        mutants={**_LINGERING, _ONE_HASH: _EqualHashes},
    ),
    Claim(
        "counting-bloom.sized",
        "a full filter has the error rate that was asked for, within the allowance for rounding",
        _sizing(CountingBloomFilter),
        partial(_at_two_sizes, counting_bloom.false_positives),
        mutants={
            _ONE_HASH: _sizing(_EqualHashes),
            "divides by ln 2, not by its square, to size the table": _sizing(
                CountingBloomFilter, math.log(2)
            ),
        },
    ),
    Claim(
        "counting-bloom.removed",
        "removed keys really go: a full filter finds them at the error rate, within that allowance",
        _sizing(CountingBloomFilter),
        partial(_at_two_sizes, counting_bloom.removed),
        mutants={name: _sizing(kind) for name, kind in _LINGERING.items()},
    ),
    Claim(
        "counting-bloom.overflow",
        "after n distinct keys, a counter outgrows j bits with probability Pr[Bin(nk, 1/m) >= 2^j]",
        CountingBloomFilter,
        _overflow,
        mutants={_ONE_HASH: _EqualHashes, "counts a key once in each counter": _EachCounterOnce},
    ),
    Claim(
        "counting-bloom.saturating",
        "a j-bit counter is its true count until it sticks at 2^j - 1, so no member is lost",
        SaturatingBloomFilter,
        _saturating,
        mutants=_LOSING_COUNT,
    ),
]

_TWICE = [*each("add", "ant", "bee", "ant"), ["delete", "ant"], *each("contains", "ant", "cat")]
_FOUR_TIMES = [*each("add", *["ant"] * 4), ["delete", "ant"], ["contains", "ant"]]

VECTORS = [
    VectorSet(
        CountingBloomFilter,
        "the answers and the counters",
        [
            Example("clears a counter on deletion", m=8, k=2, operations=_TWICE),
            Example("deletes a key that is not there", m=8, k=2, operations=each("delete", "ant")),
        ],
        replaying_operations(counters=lambda bloom: bloom.counters),
    ),
    VectorSet(
        SaturatingBloomFilter,
        "the answers and the counters",
        [
            Example("lets a counter wrap", m=8, k=2, bits=2, operations=_FOUR_TIMES),
            Example("decrements a saturated counter", m=8, k=2, bits=1, operations=_FOUR_TIMES),
        ],
        replaying_operations(counters=lambda bloom: bloom.counters),
    ),
]
