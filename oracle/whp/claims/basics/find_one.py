"""Finding a one: the scan, Monte Carlo, Las Vegas, and the ways from one to the other."""

import math
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from random import Random
from typing import Any

from whp.claims.model import Claim
from whp.claims.vectors import Example, VectorSet
from whp.errors import Violation
from whp.kinds.common.cases import Case, Exact, always, exact, sampled
from whp.statistics import Probability, VarianceMean
from whp_reference.basics.find_one import (
    find_one_cut_off,
    find_one_las_vegas,
    find_one_monte_carlo,
    find_one_scan,
    repeat_until_verified,
)

Finder = Callable[..., Any]
_STOP = 4  # an exact case follows a wait for this many probes


class _Stopped(Exception):
    pass


class _Bits:
    """n bits with ones at the given indices. Counts its probes, and refuses more than `most`."""

    def __init__(self, n: int, ones: Sequence[int], most: float = math.inf) -> None:
        self.n, self.ones, self.most = n, ones, most
        self.probes = 0

    def __len__(self) -> int:
        return self.n

    def __getitem__(self, index: int) -> int:
        self.probes += 1
        if self.probes > self.most:
            raise _Stopped
        return int(index in self.ones)

    def require_one(self, index: int) -> None:
        if index not in self.ones:
            raise Violation("the answer is not the index of a one", f"{index}")


def _label(n: int, ones: range) -> str:
    return f"{len(ones):,} of {n:,} bits, ones from {ones.start:,}"


def _scan(scan: Finder) -> Iterator[Case]:
    def trial(n: int, place: Callable[[Random], Sequence[int]], rng: Random) -> None:
        bits = _Bits(n, place(rng))
        index, first = scan(bits), min(bits.ones)
        if index != first:
            raise Violation("the answer is not the least index of a one", f"{index}, not {first}")
        if bits.probes > n - len(bits.ones) + 1:
            raise Violation("there were more than n - m + 1 probes", f"{bits.probes}")

    def anywhere(rng: Random) -> list[int]:
        mask = rng.randrange(1, 2**6)
        return [index for index in range(6) if mask >> index & 1]

    def last(rng: Random) -> range:
        return range(rng.randrange(500), 500)

    promise = "the first one is found within n - m + 1 probes"
    yield always("every 6 bits with a one", promise, partial(trial, 6, anywhere), tolerance=None)
    yield always(
        "500 bits, ones last", promise, partial(trial, 500, last), tolerance=0.05, cost=500
    )


def _monte_carlo(guess: Finder) -> Iterator[Case]:
    def right(n: int, ones: range, rng: Random) -> bool:
        return guess(_Bits(n, ones), rng=rng) in ones

    for n, ones in ((4, range(3, 4)), (5, range(2))):
        p, trial = Fraction(len(ones), n), partial(right, n, ones)
        yield exact(_label(n, ones), f"it is right with probability {p}", trial, equals=p)
    n, ones = 10_000, range(7_500, 10_000)
    test = Probability(equals=0.25, tolerance=0.02)
    promise = "it is right with probability 1/4"
    yield sampled(_label(n, ones), promise, partial(right, n, ones), test)


def _probes(find: Finder, n: int, ones: range, most: float, rng: Random) -> int:
    bits = _Bits(n, ones, most)
    try:
        bits.require_one(find(bits, rng=rng))
    except _Stopped:
        return int(most) + 1
    return bits.probes


def _las_vegas(find: Finder) -> Iterator[Case]:
    for n, ones in ((2, range(1)), (4, range(3, 4)), (5, range(3, 5))):
        p = Fraction(len(ones), n)
        law = {t: (1 - p) ** (t - 1) * p for t in range(1, _STOP + 1)}
        law[_STOP + 1] = (1 - p) ** _STOP
        promise = f"the number of probes, counted up to {_STOP + 1}, is geometric with p = {p}"
        trial = partial(_probes, find, n, ones, _STOP)
        yield Exact(_label(n, ones), promise, trial, law, "a wait of {}")
    for n, mean in ((100, 2), (10_000, 4), (10_000, 20)):
        ones = range(n - n // mean, n)
        test = VarianceMean(equals=mean, variance=mean * (mean - 1), tolerance=mean / 10)
        trial = partial(_probes, find, n, ones, math.inf)
        yield sampled(_label(n, ones), f"{mean} probes on average", trial, test, cost=mean)


def _cut_off(find: Finder) -> Iterator[Case]:
    def gives_up(n: int, ones: range, t: int, rng: Random) -> bool:
        bits = _Bits(n, ones)
        index = find(bits, t, rng=rng)
        if bits.probes > t:
            raise Violation("there were more than t probes", f"{bits.probes}")
        if index is not None:
            bits.require_one(index)
        return index is None

    def case(n: int, ones: range, t: int) -> Case:
        chance = (1 - Fraction(len(ones), n)) ** t
        label, trial = f"{_label(n, ones)}, t={t}", partial(gives_up, n, ones, t)
        promise = f"it gives up with probability {float(chance):.4g}"
        if n < 10:
            return exact(label, promise, trial, equals=chance)
        return sampled(label, promise, trial, Probability(equals=chance, tolerance=0.04), cost=t)

    yield from (case(4, range(3, 4), t) for t in (0, 1, 4))
    yield case(10_000, range(9_000, 10_000), 10)


def _verifier(repeat: Finder) -> Iterator[Case]:
    """Monte Carlo makes no probe and its verifier makes one, so probes count the attempts."""

    def find(bits: Any, *, rng: Random) -> Any:
        return repeat(partial(find_one_monte_carlo, bits, rng=rng), lambda index: bits[index] == 1)

    return _las_vegas(find)


def _ones(bits: Sequence[int]) -> list[int]:
    return [index for index in range(len(bits)) if bits[index]]


def _starting_at_zero(bits: Sequence[int], *, rng: Random) -> int:
    return 0 if bits[0] else find_one_las_vegas(bits, rng=rng)


def _walking(bits: Sequence[int], *, rng: Random) -> int:
    index = rng.randrange(len(bits))
    while not bits[index]:
        index = (index + 1) % len(bits)
    return index


def _one_draw(bits: Sequence[int], probes: int, *, rng: Random) -> int | None:
    return find_one_cut_off(bits, min(probes, 1), rng=rng)


def _fresh_answer(attempt: Callable[[], int], verify: Callable[[int], bool]) -> int:
    repeat_until_verified(attempt, verify)
    return attempt()


def _one_retry(attempt: Callable[[], int], verify: Callable[[int], bool]) -> int:
    return answer if verify(answer := attempt()) else attempt()


CLAIMS = [
    Claim(
        "find-one.scan",
        "the scan finds the first of m ones among n bits within n - m + 1 probes",
        find_one_scan,
        _scan,
        mutants={
            "has no early exit": lambda bits: _ones(bits)[0],
            "returns the last one": lambda bits: _ones(bits)[-1],
        },
    ),
    Claim(
        "find-one.monte-carlo",
        "with a share p of ones, one guess is right with probability p",
        find_one_monte_carlo,
        _monte_carlo,
        mutants={
            "never guesses the last index": lambda bits, rng: rng.randrange(len(bits) - 1),
            "takes a random byte modulo n": lambda bits, rng: rng.getrandbits(8) % len(bits),
        },
    ),
    Claim(
        "find-one.las-vegas",
        "Las Vegas finds a one after a geometric number of probes, 1/p on average",
        find_one_las_vegas,
        _las_vegas,
        mutants={
            "starts at the first index": _starting_at_zero,
            "walks on from one random index": _walking,
        },
    ),
    Claim(
        "find-one.cut-off",
        "cut off after t probes, it finds a one or gives up, the latter with probability (1-p)^t",
        find_one_cut_off,
        _cut_off,
        mutants={
            "probes t + 1 times": lambda bits, t, rng: find_one_cut_off(bits, t + 1, rng=rng),
            "draws one index for all its probes": _one_draw,
        },
    ),
    Claim(
        "find-one.verifier",
        "attempts that are right with probability q give a verified answer after 1/q on average",
        repeat_until_verified,
        _verifier,
        mutants={
            "verifies one attempt and returns the next": _fresh_answer,
            "does not verify its second attempt": _one_retry,
        },
    ),
]

_BITS = [0, 0, 1, 0, 0, 0, 1, 0]

VECTORS = [
    VectorSet(find_one_scan, "the index", [Example("scans from the end", bits=_BITS)]),
    VectorSet(find_one_monte_carlo, "the index", [Example("never guesses index 0", bits=_BITS)]),
    VectorSet(
        find_one_las_vegas,
        "the index",
        [Example("counts a repeated miss as a new one", first_draws=[0, 0, 0, 1], bits=[0, 1])],
    ),
    VectorSet(
        find_one_cut_off,
        "the index, or null",
        [
            Example("makes one probe too few", first_draws=[0, 1, 6], bits=_BITS, probes=3),
            Example("returns its last miss", first_draws=[0, 1], bits=_BITS, probes=2),
        ],
    ),
    VectorSet(
        repeat_until_verified,
        "the answer, when the attempts give `answers` in turn and only those in `right` pass",
        [Example("returns its second attempt unverified", answers=[4, 7, 2, 6], right=[2, 6])],
        lambda repeat, answers, right: repeat(iter(answers).__next__, right.__contains__),
    ),
]
