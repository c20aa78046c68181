"""The six headline guarantees, each also put to a test from scipy.stats on trials of its own."""

from collections.abc import Callable, Hashable, Mapping
from fractions import Fraction
from itertools import accumulate, permutations
from random import Random
from typing import Any, NamedTuple

from whp.claims.streaming.morris import law_of_x
from whp.kinds.bloom.rates import rate
from whp.statistics import Bound, Counts
from whp.statistics.classical import Outcome, binomtest, kstest


class Classical(NamedTuple):
    """`trial(subject, rng)` runs the claim's reference, or one of its mutants."""

    label: str
    promise: str
    trial: Callable[[Any, Random], Hashable]
    test: Callable[[Bound, Counts, float, float], Outcome]
    bound: Bound
    size: int
    kills: str  # a mutant of the claim


def _spread(law: Mapping[Any, float]) -> Callable[[Any, Random], float]:
    """Each outcome gets a stretch of (0, 1) as long as its probability, and a random point in it.

    The point is then uniform exactly if the outcomes follow `law`, and kstest needs no ties.
    """
    ends = dict(zip(law, accumulate(law.values()), strict=True))
    return lambda outcome, rng: ends.get(outcome, 1) - law.get(outcome, 0) * rng.random()


_ORDER = _spread(dict.fromkeys(permutations(range(4)), 1 / 24))
_EXPONENT = _spread(law_of_x(20, 0.5))


def _order(shuffle: Any, rng: Random) -> float:
    items = list(range(4))
    shuffle(items, rng=rng)
    return _ORDER(tuple(items), rng)


def _last_is_kept(sample: Any, rng: Random) -> bool:
    return 4 in sample(list(range(5)), 2, rng=rng)


def _wrong_is_accepted(check: Any, rng: Random) -> bool:
    return bool(check([[1, 2], [3, 4]], [[0, -1], [5, 2]], [[10, 3], [20, 6]], 2, rng=rng))


def _stranger_is_found(make: Any, rng: Random) -> bool:
    bloom = make(16, 3, rng=rng)
    for key in range(4):
        bloom.add(key)
    return 4 in bloom


def _stranger_is_too_high(make: Any, rng: Random) -> bool:
    sketch = make(1 / 8, 1 / 4, rng=rng)
    for key in range(8):
        sketch.add(key, 1)
    return bool(sketch.estimate(8) >= 1)


def _exponent(make: Any, rng: Random) -> float:
    counter = make(rng=rng)
    for _ in range(20):
        counter.increment()
    return _EXPONENT(counter.x, rng)


_NO_DISTANCE = Bound("at_most", 0)

CLASSICAL = {
    "fisher-yates.uniform": Classical(
        "shuffle 4",
        "each order has probability 1/24, in the Kolmogorov distance over the sorted orders",
        _order,
        kstest,
        _NO_DISTANCE,
        60_000,
        "never swaps an item with itself",
    ),
    "reservoir.uniform": Classical(
        "sample 2 of 5",
        "the last item is kept with probability 2/5",
        _last_is_kept,
        binomtest,
        Bound("equals", Fraction(2, 5)),
        30_000,
        "admits item i with probability k/(i+1)",
    ),
    "freivalds.error": Classical(
        "2x2, 2 rounds, last entry",
        "a wrong product is accepted with probability at most 1/4",
        _wrong_is_accepted,
        binomtest,
        Bound("at_most", Fraction(1, 4)),
        10_000,
        "uses one vector for every round",
    ),
    "bloom.rate": Classical(
        "m=16, k=3, n=4",
        f"one query to a fresh filter is a false positive with probability {rate(16, 3, 4):.6f}",
        _stranger_is_found,
        binomtest,
        Bound("equals", rate(16, 3, 4)),
        10_000,
        "makes k-1 probes on a query",
    ),
    "count-min.error": Classical(
        "epsilon 1/8, delta 1/4, 8 equal keys",
        "one query to a fresh sketch is too high by 1/8 of the total with probability at most 1/4",
        _stranger_is_too_high,
        binomtest,
        Bound("at_most", Fraction(1, 4)),
        6_000,
        "takes the maximum of the rows",
    ),
    "morris.law": Classical(
        "20 increments",
        "X follows the recurrence, in the Kolmogorov distance",
        _exponent,
        kstest,
        _NO_DISTANCE,
        10_000,
        "advances with probability 2^-(X+1)",
    ),
}
