"""The Karger-Stein minimum cut."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from math import ceil, comb, log, sqrt
from random import Random
from typing import Self

from whp.claims.graphs.cuts import Run, cut_case
from whp.claims.graphs.meters import weight_operations
from whp.claims.graphs.repetition import Repeated, enough_runs, failures
from whp.claims.meters import CountedDraws
from whp.claims.model import Claim
from whp.claims.vectors import Example, VectorSet
from whp.errors import Violation
from whp.kinds.common import graphs
from whp.kinds.common.cases import Case, always, exact, sampled
from whp.kinds.common.graphs import Edges
from whp.kinds.min_cut import is_minimum
from whp.statistics import Probability
from whp_reference.graphs.karger import Multigraph
from whp_reference.graphs.karger_stein import (
    brute_force_cut,
    fast_cut,
    karger_stein,
    karger_stein_repeated,
    karger_stein_runs,
    target_size,
)

FastCut = Callable[..., tuple[int, list[int]]]


def _levels(n: int) -> list[tuple[int, int]]:
    """The proof's n and t(n) at each level above the base case. There are d(n) of them."""
    t = ceil(1 + n / sqrt(2))
    return [] if n <= 6 else [(n, t), *_levels(t)]


def _success_bound(n: int) -> Fraction:
    bound = Fraction(1)
    for size, t in reversed(_levels(n)):
        bound = 1 - (1 - Fraction(comb(t, 2), comb(size, 2)) * bound) ** 2
    return bound


def _cut(run: Run) -> Iterator[Case]:
    yield cut_case(run, "halves", graphs.renumbered(graphs.halves(6)), None, minimum=True)
    yield cut_case(run, "cycle", graphs.cycle(7), None, minimum=False)
    yield cut_case(run, "islands", graphs.renumbered(graphs.islands(12)), 0.3, minimum=True)


class _Nested(Multigraph):
    """Each contracted copy knows its depth, and adds it to a list that all the copies share."""

    def __init__(self, n: int, edges: Edges) -> None:
        super().__init__(n, edges)
        self.depth, self.depths = 0, [0]

    def contracted(self, t: int, *, rng: Random) -> Self:
        smaller = super().contracted(t, rng=rng)
        smaller.depth += 1
        self.depths.append(smaller.depth)
        return smaller


def _depth(cut: FastCut) -> Iterator[Case]:
    def trial(n: int, depth: int, draws: int, rng: Random) -> None:
        graph, meter = _Nested(n, graphs.path(n, 1).edges), CountedDraws(rng)
        cut(graph, rng=meter)
        if (deepest := max(graph.depths)) != depth:
            raise Violation("the recursion has the wrong depth", f"{deepest}, not {depth}")
        if meter.draws != draws:
            raise Violation("the wrong number of draws", f"{meter.draws}, not {draws}")

    for n, tolerance in ((6, None), (7, None), (15, 0.5)):
        levels = _levels(n)
        depth, draws = len(levels), sum(2 ** (i + 1) * (k - t) for i, (k, t) in enumerate(levels))
        promise, run = f"depth {depth}, and {draws} draws", partial(trial, n, depth, draws)
        yield always(f"path, n={n}", promise, run, tolerance=tolerance, cost=300 << depth)


def _success(run: Run) -> Iterator[Case]:
    def case(n: int, weight: int, tolerance: float | None) -> Case:
        graph, bound, depth = graphs.uneven_cycle(n, weight), _success_bound(n), len(_levels(n))

        def trial(rng: Random) -> bool:
            return is_minimum(graph, run(n, graph.edges, rng=rng))

        label = f"cycle, n={n}, weight {weight}"
        promise = f"the minimum cut with probability at least {float(bound):.3f} ≥ 1/{depth + 1}"
        if tolerance is None:
            return exact(label, promise, trial, at_least=bound)
        test = Probability(at_least=bound, tolerance=tolerance)
        return sampled(label, promise, trial, test, cost=300 << depth)

    yield case(7, 1, None)
    yield case(9, 50, 0.1)
    yield case(12, 50, 0.3)


def _repeated(subject: Repeated) -> Iterator[Case]:
    yield enough_runs(subject, lambda n: 1 - 1 / (len(_levels(n)) + 1))
    bound = (1 - _success_bound(7)) ** 2
    yield failures(subject, 7, 50, 2, bound, float(bound) / 2)


def _work(run: Run) -> Iterator[Case]:
    def trial(n: int, bound: int, rng: Random) -> None:
        operations, _ = weight_operations(run, n, rng)
        if operations > bound:
            raise Violation("too many operations on weights", f"{operations:,}, not {bound:,}")

    for n, tolerance in ((6, None), (8, 0.4), (12, 0.5)):
        levels = _levels(n)
        recursion = sum(3 * k * k << i for i, (k, _) in enumerate(levels)) + (309 << len(levels))
        bound = recursion + n * n + 3 * comb(n, 2)
        label, promise = f"complete, n={n}", f"at most {bound:,} operations"
        yield always(label, promise, partial(trial, n, bound), tolerance=tolerance, cost=bound)


def _recursion(branches: int = 2, target: Callable[[int], int] = target_size) -> FastCut:
    def cut(graph: Multigraph, *, rng: Random) -> tuple[int, list[int]]:
        if len(graph) <= 6:
            return brute_force_cut(graph)
        copies = [graph.contracted(target(len(graph)), rng=rng) for _ in range(branches)]
        (size, side), groups = min((cut(copy, rng=rng), copy.groups) for copy in copies)
        return size, [vertex for merged in side for vertex in groups[merged]]

    return cut


def _with(cut: FastCut) -> Run:
    return lambda n, edges, rng: sorted(cut(Multigraph(n, edges), rng=rng)[1])


def _unexpanded(n: int, edges: Edges, *, rng: Random) -> list[int]:
    return fast_cut(Multigraph(n, edges).contracted(min(n, target_size(n)), rng=rng), rng=rng)[1]


CLAIMS = [
    Claim(
        "karger-stein.cut",
        "a run returns a cut, and a minimum one if n ≤ 6 or the graph is disconnected",
        karger_stein,
        _cut,
        mutants={"returns a side of the contracted graph, not its groups": _unexpanded},
    ),
    Claim(
        "karger-stein.depth",
        "the recursion has depth d(n) ≤ 2 log₂ n, and draws once for each contraction",
        fast_cut,
        _depth,
        mutants={
            "contracts one edge at each level": _recursion(target=lambda n: n - 1),
            "branches three ways": _recursion(branches=3),
        },
    ),
    Claim(
        "karger-stein.success",
        "a run returns a minimum cut with probability at least P(n) ≥ 1/(depth + 1)",
        karger_stein,
        _success,
        mutants={"recurses once, not twice": _with(_recursion(branches=1))},
    ),
    Claim(
        "karger-stein.repeated",
        "the best of ⌈(depth + 1) ln(1/p)⌉ runs is not minimum with probability at most p",
        Repeated(karger_stein_repeated, karger_stein_runs),
        _repeated,
        mutants={
            "makes one run too few": Repeated(
                lambda n, edges, runs, rng: karger_stein_repeated(n, edges, runs - 1, rng=rng),
                karger_stein_runs,
            ),
            "makes ln(1/p) runs": Repeated(karger_stein_repeated, lambda n, p: ceil(-log(p))),
        },
    ),
    Claim(
        "karger-stein.work",
        "a run takes at most 12n² log₂ n + 592n² + 3m operations on weights",
        karger_stein,
        _work,
        mutants={"branches three ways": _with(_recursion(branches=3))},
    ),
]

_RING = [[v, (v + 1) % 9, 1 + 4 * v % 9] for v in range(9)]

VECTORS = [
    VectorSet(
        karger_stein,
        "the side that holds vertex 0, sorted",
        [
            Example("recurses once", n=9, edges=_RING),
            Example(
                "does not map the side back to the vertices before contraction", n=9, edges=_RING
            ),
            Example("takes all the vertices for a side", n=4, edges=[[0, 1, 3], [1, 2], [2, 3, 2]]),
        ],
    ),
    VectorSet(
        karger_stein_repeated,
        "the side that holds vertex 0, sorted",
        [Example("makes one run too few", n=9, edges=_RING, runs=2)],
    ),
    VectorSet(
        karger_stein_runs, "the number of runs", [Example("rounds 1 + n/√2 down", n=100, p=0.01)]
    ),
]
