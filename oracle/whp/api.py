"""The checks, from Python. They run in the caller's process. Bad arguments raise UsageError."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any

from whp.verdict import FALSE_ALARMS, FALSE_PASSES, Verdict, Verdicts

Number = float | Fraction


def check_probability(
    fn: Callable[..., Any],
    *,
    at_most: Number | None = None,
    at_least: Number | None = None,
    equals: Number | None = None,
    tolerance: Number | None = None,
    alpha: float = FALSE_ALARMS,
    beta: float = FALSE_PASSES,
    seed: int = 0,
    max_trials: int = 10_000_000,
) -> Verdict:
    """Judge how often `fn(rng)` is true.

    The default tolerance is a tenth of the distance from the bound to 0 or 1, kept within
    [0.001, 0.01].
    """
    from whp.judging import functions

    test = functions.probability_test(equals, at_most, at_least, tolerance)
    return functions.judge(fn, test, alpha, beta, seed, max_trials)


def check_distribution(
    fn: Callable[..., Any],
    expected: Mapping[Any, Number],
    *,
    tolerance: Number | None = None,
    alpha: float = FALSE_ALARMS,
    beta: float = FALSE_PASSES,
    seed: int = 0,
    max_trials: int = 10_000_000,
) -> Verdict:
    """Judge the law of `fn(rng)`. The tolerance is a total variation distance, by default 0.02."""
    from whp.judging import functions

    test = functions.distribution_test(expected, tolerance)
    return functions.judge(fn, test, alpha, beta, seed, max_trials)


def check_mean(
    fn: Callable[..., Any],
    *,
    at_most: Number | None = None,
    at_least: Number | None = None,
    equals: Number | None = None,
    bounds: tuple[float, float] | None = None,
    variance_at_most: Number | None = None,
    tolerance: Number | None = None,
    alpha: float = FALSE_ALARMS,
    beta: float = FALSE_PASSES,
    seed: int = 0,
    max_trials: int = 10_000_000,
) -> Verdict:
    """Judge the mean of `fn(rng)`, given either `bounds` on its values or a bound on its variance.

    The default tolerance is a hundredth of the width of the bounds, or a twentieth of the largest
    standard deviation.
    """
    from whp.judging import functions

    test = functions.mean_test(equals, at_most, at_least, bounds, variance_at_most, tolerance)
    return functions.judge(fn, test, alpha, beta, seed, max_trials)


def check(
    kind: str,
    target: Callable[..., Any] | str,
    *,
    seed: int = 0,
    alpha: float = FALSE_ALARMS,
    budget: float | None = None,
    deep: bool = False,
    jobs: int | None = None,
    **params: Any,
) -> Verdicts:
    """Judge `target` on every claim of its kind, as `whp check` does; `params` are its `--set`.

    With `jobs`, or for a target named as "module:name", the trials run in worker processes, where a
    crash or a hang becomes an `error` verdict.
    """
    from whp.judging import functions
    from whp.output.text import brief
    from whp.output.titles import titled

    run = titled(functions.judge_kind(kind, target, params, seed, alpha, budget, deep, jobs), kind)
    return Verdicts(run.verdicts)._reported_as(brief(run))
