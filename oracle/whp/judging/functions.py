"""Judging functions that are handed over in Python: their arguments, defaults and replay lines."""

import math
import os
from collections import Counter
from collections.abc import Callable, Mapping
from contextlib import nullcontext
from dataclasses import replace
from numbers import Integral
from random import Random
from typing import Any

import numpy as np

from whp.errors import TargetError, UsageError
from whp.judging.checks import SampledCheck
from whp.judging.findings import figure
from whp.judging.settings import Settings
from whp.kinds.common.cases import Point, Sampled, Tally, View
from whp.results import Results
from whp.running import Workers, run
from whp.statistics import Bound, BoundedMean, Distribution, Probability, Test, VarianceMean
from whp.statistics.base import finite, probability
from whp.targets.function import Function
from whp.targets.python import Import, PythonTarget, global_generators_kept
from whp.verdict import Verdict


def _within_reach(tolerance: float, bound: Bound, ends: tuple[float, float]) -> float:
    """A default must leave some violation to rule out, or the check could not fail."""
    room = max(abs(ends[side > 0] - float(bound.value)) for side in bound.forbidden)
    return min(tolerance, room / 2) if room else tolerance


def probability_test(equals: Any, at_most: Any, at_least: Any, tolerance: Any) -> Test:
    bound = Bound.one_of(equals, at_most, at_least)
    p = probability(*bound)
    if tolerance is None:
        tolerance = _within_reach(min(max(min(p, 1 - p) / 10, 0.001), 0.01), bound, (0, 1))
    return Probability(equals=equals, at_most=at_most, at_least=at_least, tolerance=tolerance)


def distribution_test(expected: Any, tolerance: Any) -> Test:
    return Distribution(expected=expected, tolerance=0.02 if tolerance is None else tolerance)


def mean_test(
    equals: Any, at_most: Any, at_least: Any, bounds: Any, variance: Any, tolerance: Any
) -> Test:
    promise = {"equals": equals, "at_most": at_most, "at_least": at_least}
    if (bounds is None) == (variance is None):
        raise UsageError(
            "give exactly one of bounds and variance_at_most: no sample settles a mean without"
        )
    if bounds is None:
        if tolerance is None:
            tolerance = math.sqrt(abs(finite("variance_at_most", variance))) / 20 or 1e-6
        return VarianceMean(**promise, variance=variance, tolerance=tolerance)
    if tolerance is None:
        checked = BoundedMean(**promise, bounds=bounds, tolerance=1e100)
        low, high = checked.bounds
        tolerance = _within_reach((high - low) / 100, checked.bound, (low, high))
    return BoundedMean(**promise, bounds=bounds, tolerance=tolerance)


def _error_rate(name: str, value: object) -> float:
    if not 1e-100 <= (rate := probability(name, value)) < 1:
        raise UsageError(f"{name} must be from 1e-100 to below 1, got {value!r}")
    return rate


def _integer(name: str, value: object, least: float = -math.inf) -> int:
    if not isinstance(value, Integral) or isinstance(value, bool) or int(value) < least:
        wanted = "a positive integer" if least == 1 else "an integer"
        raise UsageError(f"{name} must be {wanted}, got {value!r}")
    return int(value)


def _name(fn: object) -> str:
    name = getattr(fn, "__name__", "")
    return name if name.isidentifier() else "fn"


def counted(results: Any) -> Tally:
    """The rows of an array count as tuples."""
    if isinstance(results, np.ndarray):
        if results.ndim == 1 and results.dtype.kind in "biuf":
            values, counts = np.unique(results, return_counts=True)
            return dict(zip(values.tolist(), counts.tolist(), strict=True))
        results = map(tuple, results.tolist()) if results.ndim > 1 else results.tolist()
    try:
        return Counter(results)
    except TypeError as error:
        raise TargetError(f"returned an {error}; results must be hashable, as tuples are") from None


def judge(
    fn: Callable[..., Any], test: Test, alpha: float, beta: float, seed: int, max_trials: int
) -> Verdict:
    sampler = Function("fn", fn)

    def draw(rng: Random, trials: int) -> list[Tally]:
        return [counted(sampler.results(rng, trials))]

    relation, value = test.bound
    if isinstance(test, Distribution):
        function, terms, promise = (
            "distribution",
            ["expected"],
            "the results follow the expected law",
        )
    else:
        function, terms = test.quantity, [f"{relation}={value!r}"]
        verb = {"equals": "", "at_most": "at most ", "at_least": "at least "}[relation]
        promise = f"the {function} is {verb}{figure(value)}"
    if isinstance(test, VarianceMean):
        terms.append(f"variance_at_most={test.variance!r}")
        promise += f", and the variance is at most {figure(test.variance)}"
    elif isinstance(test, BoundedMean) and function == "mean":
        terms.append(f"bounds={test.bounds!r}")
    check = SampledCheck(
        function,
        Sampled("", draw, [View("result", promise, test, "result {}")], cost=64),
        Settings(seed=_integer("seed", seed)),
        _error_rate("alpha", alpha),
        beta=_error_rate("beta", beta),
        max_trials=_integer("max_trials", max_trials, least=1),
    )
    with (
        Workers(jobs=0).open() as pool,
        global_generators_kept() if sampler.uses_globals else nullcontext(),
    ):
        run([check], pool)
    terms += [f"tolerance={test.tolerance!r}, {alpha=}, {beta=}, {seed=}, {max_trials=}"]
    verdict = check.verdict(f"whp.check_{function}({_name(fn)}, {', '.join(terms)})")
    return replace(verdict, notes=verdict.notes + sampler.generators.notes)


def judge_kind(
    kind: str,
    target: Callable[..., Any] | str,
    params: Mapping[str, Any],
    seed: int,
    alpha: float,
    budget: float | None,
    deep: bool,
    jobs: int | None,
) -> Results:
    from whp.judging.sweep import Request, check_target, parse_pins
    from whp.kinds.registry import kind_named

    named = isinstance(target, str)
    if not (named or callable(target)):
        raise UsageError(f'target must be a function or "module:name", got {target!r:.60}')
    if budget not in (None, math.inf) and finite("budget", budget) <= 0:
        raise UsageError(f"budget must be a positive number of seconds, got {budget!r}")
    name = repr(target) if named else _name(target)

    def replay(pins: Point) -> str:
        options = {"seed": seed, **({"deep": True} if deep else {}), **pins}
        terms = ", ".join(f"{option}={value!r}" for option, value in options.items())
        return f"whp.check({kind!r}, {name}, {terms})"

    source = Import(target, os.getcwd()) if isinstance(target, str) else target
    request = Request(
        PythonTarget(kind_named(kind).shape, source),
        name,
        parse_pins(kind, params),
        replay,
        budget,
        alpha=_error_rate("alpha", alpha),
    )
    workers = Workers(_integer("jobs", jobs, least=1) if jobs is not None else None if named else 0)
    with global_generators_kept():
        results = check_target(request, Settings(_integer("seed", seed), deep, workers=workers))
    if results.interrupted:
        raise KeyboardInterrupt
    return results
