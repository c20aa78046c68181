"""The Karger-Stein minimum cut by recursive contraction: one run, and the best of many.

Guarantee: a run always returns a cut, and a minimum one with probability at least
    1/(depth + 1), where depth ≤ 2 log₂ n. The best of `karger_stein_runs(n, p)` runs is a minimum
    cut with probability at least 1 - p.
Cost: O(n² log n) time and O(n²) memory a run, after one pass over the edges.
Proof: proofs/graphs/karger-stein.md
"""

from math import ceil, isqrt, log
from random import Random

from whp_reference.graphs.cuts import Edges, cut_size
from whp_reference.graphs.karger import Multigraph

_SMALL = 6  # target_size(6) is 6, so the recursion cannot go on below this


def target_size(n: int) -> int:
    """⌈1 + n/√2⌉, in integers."""
    return isqrt(n * n // 2) + 2


def recursion_depth(n: int) -> int:
    return 0 if n <= _SMALL else 1 + recursion_depth(target_size(n))


def brute_force_cut(graph: Multigraph) -> tuple[int, list[int]]:
    """The size and a side of a minimum cut, by trying all 2^(n-1) - 1 cuts."""
    vertices = range(len(graph))
    cuts = []
    for mask in range(1, 2 ** len(graph) - 1, 2):  # odd, so vertex 0 is inside
        inside = [v for v in vertices if mask >> v & 1]
        outside = [v for v in vertices if not mask >> v & 1]
        cuts.append((sum(graph.weights[u][v] for u in inside for v in outside), inside))
    return min(cuts, key=lambda cut: cut[0])


def fast_cut(graph: Multigraph, *, rng: Random) -> tuple[int, list[int]]:
    """The size and a side of the cut that one run finds."""
    if len(graph) <= _SMALL:
        return brute_force_cut(graph)
    cuts = []
    for _ in range(2):
        smaller = graph.contracted(target_size(len(graph)), rng=rng)
        size, side = fast_cut(smaller, rng=rng)
        cuts.append((size, [vertex for merged in side for vertex in smaller.groups[merged]]))
    return min(cuts, key=lambda cut: cut[0])


def karger_stein(n: int, edges: Edges, *, rng: Random) -> list[int]:
    """The side that holds vertex 0."""
    _, side = fast_cut(Multigraph(n, edges), rng=rng)
    return sorted(side)


def karger_stein_repeated(n: int, edges: Edges, runs: int, *, rng: Random) -> list[int]:
    if runs < 1:
        raise ValueError(f"runs must be at least 1, got {runs}")
    cuts = (karger_stein(n, edges, rng=rng) for _ in range(runs))
    return min(cuts, key=lambda side: cut_size(n, edges, side))


def karger_stein_runs(n: int, p: float) -> int:
    """Enough runs to miss the minimum with probability at most p."""
    if not (n >= 2 and 0 < p < 1):
        raise ValueError(f"n must be at least 2 and p between 0 and 1, got {n} and {p}")
    return ceil((recursion_depth(n) + 1) * -log(p))
