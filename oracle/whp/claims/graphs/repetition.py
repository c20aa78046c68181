"""The cases for the best of many runs, which Karger and Karger-Stein share."""

from collections.abc import Callable
from itertools import product
from random import Random
from typing import NamedTuple

from whp.claims.graphs.cuts import Run
from whp.errors import Violation
from whp.kinds.common.cases import Case, always, exact, sampled
from whp.kinds.common.graphs import uneven_cycle
from whp.kinds.min_cut import is_minimum
from whp.statistics import Probability
from whp.statistics.base import Number


class Repeated(NamedTuple):
    best: Run
    runs: Callable[[int, float], int]


def enough_runs(subject: Repeated, miss: Callable[[int], float]) -> Case:
    """`miss(n)` is the proved bound on the failure of one run."""

    def trial(rng: Random) -> None:
        for n, p in product((2, 3, 7, 20, 100, 1_000, 10_000), (0.9, 0.5, 0.01, 1e-9)):
            if miss(n) ** (runs := subject.runs(n, p)) > p:
                raise Violation("too few runs for the bound", f"{runs:,} at n={n:,}, p={p:g}")

    promise = "the number of runs brings the bound on failure down to p"
    return always("runs, n=2 to 10,000", promise, trial, tolerance=None)


def failures(
    subject: Repeated, n: int, weight: int, runs: int, bound: Number, tolerance: float | None
) -> Case:
    graph = uneven_cycle(n, weight)

    def fails(rng: Random) -> bool:
        return not is_minimum(graph, subject.best(n, graph.edges, runs, rng=rng))

    label = f"cycle, n={n}, weight {weight}, best of {runs}"
    promise = f"not the minimum cut with probability at most {float(bound):.3g}"
    if tolerance is None:
        return exact(label, promise, fails, at_most=bound)
    test = Probability(at_most=bound, tolerance=tolerance)
    return sampled(label, promise, fails, test, cost=runs * n * n)
