"""Quantiles from a reservoir."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from random import Random
from typing import Any

from whp.claims.model import Claim
from whp.claims.vectors import Example, VectorSet, each, replaying_operations
from whp.kinds import quantile
from whp.kinds.common.cases import Case
from whp.kinds.quantile import QUANTILE
from whp.targets import PythonTarget
from whp_reference.sampling.reservoir import reservoir_sample
from whp_reference.streaming.reservoir_quantiles import ReservoirQuantiles

Factory = Callable[..., Any]
_DELTA = 0.01


class _Sketch:
    """In the kind's shape: collects the stream, and runs `summary` on it at the next query."""

    def __init__(self, summary: Factory, epsilon: float, *, rng: Random) -> None:
        self.stream: list[float] = []
        self.summarize = partial(summary, self.stream, epsilon, _DELTA, rng=rng)
        self.summary: Any = None

    def add(self, x: float) -> None:
        self.stream.append(x)
        self.summary = None

    def quantile(self, q: float) -> Any:
        self.summary = self.summary or self.summarize()
        return self.summary.quantile(q)


class _Resampling(_Sketch):
    def quantile(self, q: float) -> Any:
        return self.summarize().quantile(q)


def _unsorted(stream: list[float], epsilon: float, delta: float, rng: Random) -> Any:
    summary = ReservoirQuantiles(stream, epsilon, delta, rng=rng)
    summary.sample = reservoir_sample(stream, len(summary.sample), rng=rng)
    return summary


def _first_values(stream: list[float], epsilon: float, delta: float, rng: Random) -> Any:
    summary = ReservoirQuantiles(stream, epsilon, delta, rng=rng)
    summary.sample = sorted(stream[: len(summary.sample)])
    return summary


def _not_squared(stream: list[float], epsilon: float, delta: float, rng: Random) -> Any:
    return ReservoirQuantiles(stream, math.sqrt(epsilon), delta, rng=rng)


def _monotone(make: Factory) -> Iterator[Case]:
    for n, values in ((5, "repeated"), (60, "signed")):
        yield quantile.monotone(PythonTarget(QUANTILE, make), 0.3, n, values, "random")


def _error(make: Factory) -> Iterator[Case]:
    target = PythonTarget(QUANTILE, make)
    yield quantile.accurate(target, 0.25, 200, "uniform", "ascending", tolerance=_DELTA / 2)


_REFERENCE = partial(_Sketch, ReservoirQuantiles)

CLAIMS = [
    Claim(
        "reservoir-quantiles.monotone",
        "the answer never falls as q rises",
        _REFERENCE,
        _monotone,
        mutants={
            "does not sort the sample": partial(_Sketch, _unsorted),
            "draws a new sample for each query": partial(_Resampling, ReservoirQuantiles),
        },
    ),
    Claim(
        "reservoir-quantiles.error",
        "for each q, the rank is off by more than εn with probability at most δ",
        _REFERENCE,
        _error,
        mutants={
            "keeps the first values, not a sample": partial(_Sketch, _first_values),
            "sizes the sample by 1/ε, not 1/ε²": partial(_Sketch, _not_squared),
        },
    ),
]

_SIZE: dict[str, Any] = {"epsilon": 0.5, "delta": 0.3}  # k = 4

VECTORS = [
    VectorSet(
        ReservoirQuantiles,
        "the answers and the sorted sample",
        [
            Example(
                "rounds the rank down",
                stream=[30, -10, 20],
                operations=each("quantile", 0.25, 0.5, 0.75),
                **_SIZE,
            ),
            Example(
                "answers q = 0 with the largest value",
                stream=[30, -10, 20],
                operations=each("quantile", 0, 1),
                **_SIZE,
            ),
            Example(
                "sizes the sample for one tail only",
                stream=[5, 3, 8, 3, -1, 9, 7, 2],
                operations=each("quantile", 0.5),
                **_SIZE,
            ),
        ],
        replaying_operations(sample=lambda summary: summary.sample),
    )
]
