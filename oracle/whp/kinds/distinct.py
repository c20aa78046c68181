"""The `distinct` kind: a count of distinct keys, of relative standard error ε."""

import math
from collections import Counter
from collections.abc import Callable
from itertools import pairwise
from random import Random
from typing import Any

from whp.errors import Violation
from whp.kinds.common.cases import Case, Sampled, Tally, View, always
from whp.kinds.common.keys import FRESH_KEYS, KEY_PARAMETERS, STYLES, fresh_keys, keys_label
from whp.kinds.common.model import Kind, Sweep
from whp.kinds.common.parameters import FLAG, Parameter, size
from whp.statistics import BoundedMean
from whp.targets import Args, Shape, Target
from whp.targets.answers import list_of, number, one_for_each

_ALLOWANCE, _CAP = 1.25, 3  # in standard errors
_MOST_SHORT = 5_000  # more would be so many of all short keys that trials share a fixed hash's luck

PARAMETERS = {
    "epsilon": Parameter("a number from 0.001 to 1/3", float, lambda e: 0.001 <= e <= 1 / _CAP),
    "n": size(1, 10_000_000),
    **KEY_PARAMETERS,
}
REPEAT_PARAMETERS = {**PARAMETERS, "idempotent": FLAG}


def _drive(f: Callable[..., Any], args: Args) -> list[Any]:
    sketch, estimates = f(args["epsilon"]), []
    for batch in args["batches"]:
        for key in batch:
            sketch.add(key)
        estimates.append(sketch.estimate())
    return estimates


DISTINCT = Shape(
    "distinct",
    "f(epsilon) returns an object with add(key) and estimate(), of relative standard error epsilon",
    _drive,
    list_of(number),
)


def _point(epsilon: float, n: int, style: str = "random") -> dict[str, Any]:
    return {"epsilon": epsilon, "n": n, "style": style}


ERROR_POINTS = [  # 0.131, 0.066 and 0.033 leave a HyperLogLog no register to spare
    _point(0.131, 1_000),
    *(_point(0.066, 2_000, style) for style in STYLES),
    _point(0.033, 6_000),
    _point(0.012, 500),
    _point(0.05, 100_000, "decimal"),
]
REPEAT_POINTS = [
    _point(0.066, 1),
    *(_point(0.066, 20, style) for style in STYLES),
    _point(0.131, 150),
    _point(0.131, 1_000),
]


def _estimates(
    target: Target, epsilon: float, batches: list[list[Any]], rng: Random
) -> tuple[Any, ...]:
    return one_for_each(len(batches), target.once({"epsilon": epsilon, "batches": batches}, rng))


def _label(epsilon: float, n: int, keys: str, style: str) -> str:
    return f"epsilon {epsilon:g}, {n:,} {keys_label(keys, style)}"


def repeats(
    target: Target,
    epsilon: float,
    n: int,
    keys: str = "str",
    style: str = "random",
    idempotent: bool = True,
) -> Case | None:
    """The first repeats are not judged: a sketch may put off a change of its form until then."""
    if not idempotent:
        return None

    def trial(rng: Random) -> None:
        fresh = fresh_keys(rng, n, keys, style)
        _, before, after = _estimates(target, epsilon, [fresh, fresh, fresh[::-1]], rng)
        if not math.isclose(before, after):
            raise Violation("repeated keys changed the estimate", f"from {before} to {after}")

    label, promise = _label(epsilon, n, keys, style), "repeated keys do not change the estimate"
    return always(label, promise, trial, tolerance=0.1 if n <= 2_000 else 0.5, cost=30 * n)


def standard_error(
    target: Target, epsilon: float, n: int, keys: str = "str", style: str = "random"
) -> Sampled | None:
    """One sketch is read many times on its way to n keys, and each reading is judged by itself."""
    if style == "short" and n > _MOST_SHORT:
        return None
    counts = sorted({0, n, *(int(1.5**i) for i in range(math.ceil(math.log(n, 1.5))))})

    def squared_error(estimate: float, count: int) -> float:
        unit = epsilon * max(count, 1)
        miss = min(abs(estimate - count), _CAP * unit + 1) - 0.5  # an estimate may be rounded
        return min(max(miss, 0) / unit, _CAP) ** 2

    def draw(rng: Random, trials: int) -> list[Tally]:
        tallies: list[Counter[float]] = [Counter() for _ in counts]
        for _ in range(trials):
            fresh = fresh_keys(rng, n, keys, style)
            batches = [fresh[a:b] + fresh[: min(b, 100)] for a, b in pairwise([0, *counts])]
            estimates = _estimates(target, epsilon, batches, rng)
            for tally, estimate, count in zip(tallies, estimates, counts, strict=True):
                tally[squared_error(estimate, count)] += 1
        return [*reversed(tallies)]

    ruled_out = 1.5 if n <= 10_000 else 2 if n <= 30_000 else 2.5
    test = BoundedMean(
        at_most=_ALLOWANCE**2, bounds=(0, _CAP**2), tolerance=ruled_out**2 - _ALLOWANCE**2
    )
    views = [
        View(
            f"squared error at {count:,} keys",
            f"at {count:,} distinct keys, (relative error / {epsilon:g})^2, capped at {_CAP**2}, "
            f"has mean at most {_ALLOWANCE}^2",
            test,
        )
        for count in reversed(counts)
    ]
    return Sampled(_label(epsilon, n, keys, style), draw, views, 10 * n, notes=(FRESH_KEYS,))


KIND = Kind(
    DISTINCT,
    [
        Sweep(
            "min-hash.repeats",
            [repeats],
            REPEAT_PARAMETERS,
            REPEAT_POINTS,
        ),
        Sweep(
            "min-hash.standard-error",
            [standard_error],
            PARAMETERS,
            ERROR_POINTS,
        ),
    ],
)
