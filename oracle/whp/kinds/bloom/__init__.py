"""The `bloom` kind: a filter that is asked for a capacity and an error rate."""

import math
from collections import Counter
from collections.abc import Callable
from random import Random
from typing import Any

from whp.errors import Violation
from whp.kinds.bloom.rates import allowed_rate
from whp.kinds.common.cases import Case, Sampled, Tally, View, always
from whp.kinds.common.keys import FRESH_KEYS, KEY_PARAMETERS, STYLES, fresh_keys, keys_label
from whp.kinds.common.model import Kind, Sweep
from whp.kinds.common.parameters import share, size
from whp.statistics import BoundedMean
from whp.targets import Args, Shape, Target
from whp.targets.answers import boolean, list_of, one_for_each

PARAMETERS = {"capacity": size(1), "error_rate": share(1e-30), **KEY_PARAMETERS}
_CAP = 2.5


def _drive(f: Callable[..., Any], args: Args) -> list[bool]:
    bloom = f(args["capacity"], args["error_rate"])
    for key in args["add"]:
        bloom.add(key)
    return [key in bloom for key in args["query"]]


BLOOM = Shape(
    "bloom",
    "f(capacity, error_rate) returns an object with add(key) and `in`",
    _drive,
    list_of(boolean),
)


def point(capacity: int, error_rate: float, style: str = "random") -> dict[str, Any]:
    return {"capacity": capacity, "error_rate": error_rate, "style": style}


def _rate_for_bits(capacity: int, bits: float) -> float:
    return float(f"{math.exp(-bits * math.log(2) ** 2 / capacity):.6g}")


MEMBER_POINTS = [point(1, 0.01), *(point(20, 0.001, style) for style in STYLES), point(2_000, 0.01)]
RATE_POINTS = [
    point(10, 0.1),
    point(10, 0.01),
    point(5, 1e-4),
    point(20, 1e-6),
    point(100, 0.3),
    *(point(100, 0.01, style) for style in STYLES),
    point(100, _rate_for_bits(100, 1023.7)),  # 1,024 bits when rounded up or to the nearest
    point(400, _rate_for_bits(400, 4096.3), "decimal"),  # 4,096 when rounded down
    point(200, 1e-6),
    point(1_000, 0.001, "decimal"),
    point(10_000, 0.01),
]


def label(capacity: int, error_rate: float, keys: str, style: str) -> str:
    return f"capacity {capacity:,}, rate {error_rate:g}, {keys_label(keys, style)}"


def _ask(
    target: Target, error_rate: float, add: list[Any], query: list[Any], rng: Random
) -> tuple[bool, ...]:
    args = {"capacity": len(add), "error_rate": error_rate, "add": add, "query": query}
    return one_for_each(len(query), target.once(args, rng))


def members(
    target: Target, capacity: int, error_rate: float, keys: str = "str", style: str = "random"
) -> Case:
    def trial(rng: Random) -> None:
        added = fresh_keys(rng, capacity, keys, style)
        answers = _ask(target, error_rate, added, added, rng)
        if not all(answers):
            raise Violation("a key that was added is missing", repr(added[answers.index(False)]))

    return always(
        label(capacity, error_rate, keys, style),
        "every key that was added is found",
        trial,
        tolerance=0.05 if capacity <= 100 else 0.4,
        cost=20 * capacity,
    )


def false_positives(
    target: Target, capacity: int, error_rate: float, keys: str = "str", style: str = "random"
) -> Sampled | None:
    """The filter is the trial: its value is the share of false positives among its queries."""
    limit = allowed_rate(capacity, error_rate)
    if limit > 0.9:
        return None
    # Ruling out a mean of 1.5 × limit takes about 30 / limit filters, since a few could be all
    # ones. Where that is too dear, that tolerance is wide, and a second view with a tight one
    # judges the rates capped at a small multiple of the limit.
    capped = capacity >= 50 and error_rate >= 0.001 and _CAP * limit < 1
    queries = max(math.ceil(4 / error_rate), capacity // 4) if capped else max(50, 2 * capacity)
    steps = capacity + queries

    def draw(rng: Random, trials: int) -> list[Tally]:
        rates: Counter[float] = Counter()
        for _ in range(trials):
            fresh = fresh_keys(rng, steps, keys, style)
            answers = _ask(target, error_rate, fresh[:capacity], fresh[capacity:], rng)
            rates[sum(answers) / queries] += 1
        if not capped:
            return [rates]
        return [rates, Counter(min(rate, _CAP * limit) for rate in rates.elements())]

    promise = (
        f"false-positive rate {error_rate:g}; with the allowance for rounding, at most {limit:.3g}"
    )
    tolerance = max(limit / 3, min(max(steps / (5_000 if capped else 12_000), 0.01), 0.3))
    views = [View("rate", promise, BoundedMean(at_most=limit, bounds=(0, 1), tolerance=tolerance))]
    if capped:
        test = BoundedMean(at_most=limit, bounds=(0, _CAP * limit), tolerance=limit / 2)
        promise += f", each filter counted up to {_CAP} times that"
        views.append(View("capped rate", promise, test, mean="capped mean"))
    name = label(capacity, error_rate, keys, style)
    return Sampled(name, draw, views, 10 * steps, notes=(FRESH_KEYS,))


KIND = Kind(
    BLOOM,
    [
        Sweep("bloom.members", [members], PARAMETERS, MEMBER_POINTS),
        Sweep("bloom.sized", [false_positives], PARAMETERS, RATE_POINTS),
    ],
)
