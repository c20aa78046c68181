"""The random maximum cut, and the `max-cut` kind."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import combinations
from math import ceil, log
from random import Random

from whp.claims.basics.meters import CountedDraws, CountedPasses
from whp.claims.cases import Case, Sampled, Tally, View, always, exact, sampled
from whp.claims.graphs.inputs import Edges, cycle, size_of
from whp.claims.model import Claim, Sweep
from whp.claims.parameters import choice, size
from whp.claims.vectors import Example, Variant
from whp.errors import Violation
from whp.statistics import BoundedMean, Probability
from whp.targets import PythonTarget, Target
from whp.targets.kinds.graphs import MAX_CUT
from whp_reference.graphs.cuts import cut_size
from whp_reference.graphs.max_cut import best_random_cut, max_cut_tries, random_cut

Cut = Callable[..., list[int]]


def _bipartite(edges: Edges) -> tuple[Edges, int]:
    return edges, sum(weight for _, _, weight in edges)


def _heavy_edge(n: int) -> tuple[Edges, int]:
    """Both ends of a heavy edge are joined to all the rest: by count alone, they share a side."""
    light = [[end, v, 1] for end in (0, 1) for v in range(2, n)]
    return [*light, [0, 1, 10 * n]], 10 * n + n - 2


# The edges, and the size of a maximum cut. Where two ends lie far apart, short or reused bits show.
_GRAPHS: dict[str, Callable[[int], tuple[Edges, int]]] = {
    "path": lambda n: _bipartite([[v, v + 1, 1] for v in range(n - 1)]),
    "star": lambda n: _bipartite([[0, v, v] for v in range(1, n)]),
    "matching": lambda n: _bipartite([[v, v + n // 2, 1] for v in range(n // 2)]),
    "last-edge": lambda n: _bipartite([[n - 2, n - 1, 1]]),
    "complete": lambda n: ([[u, v, 1] for u, v in combinations(range(n), 2)], n * n // 4),
    "heavy-edge": _heavy_edge,
}


def _shares(
    target: Target, n: int, edges: Edges, whole: int, rng: Random, trials: int
) -> list[Tally]:
    sides = target.run({"n": n, "edges": edges}, trials, rng)
    return [Counter(size_of(n, edges, side) / whole for side in sides)]


def _exact_half(target: Target, n: int, graph: str) -> Case | None:
    if n > 5:
        return None
    edges, most = _GRAPHS[graph](n)

    def trial(rng: Random) -> Fraction:
        return Fraction(size_of(n, edges, target.once({"n": n, "edges": edges}, rng)), most)

    promise = f"on average at least half of the maximum cut, which is {most}"
    return replace(exact(f"{graph}, n={n}", promise, trial, at_least=0.5), cost=n + len(edges))


def _sampled_half(target: Target, n: int, graph: str) -> Case:
    edges, most = _GRAPHS[graph](n)
    steady = graph in ("path", "star", "matching", "complete") and n >= 16
    test = BoundedMean(at_least=0.5, bounds=(0, 1), tolerance=0.015 if steady else 0.04)
    views = [View("share", f"on average at least half of the maximum cut, which is {most}", test)]
    draw = partial(_shares, target, n, edges, most)
    return Sampled(f"{graph}, n={n}", draw, views, n + len(edges))


def _mean(cut: Cut) -> Iterator[Case]:
    def trial(n: int, edges: Edges, rng: Random) -> int:
        return size_of(n, edges, cut(n, edges, rng=rng))

    multigraph = [[0, 1, 3], [1, 0, 1], [1, 2, 5], [2, 0, 2], [2, 2, 9], [2, 3, 0]]
    small = {"edge": (2, [[0, 1, 1]]), "multigraph": (4, multigraph), "cycle": (9, cycle(9).edges)}
    for name, (n, edges) in small.items():
        m = sum(weight for u, v, weight in edges if u != v)
        run = partial(trial, n, edges)
        yield exact(f"{name}, n={n}", f"the mean size is {m}/2", run, equals=Fraction(m, 2))
    test = BoundedMean(equals=0.5, bounds=(0, 1), tolerance=0.015)
    draw = partial(_shares, PythonTarget(MAX_CUT, cut), 128, *_GRAPHS["matching"](128))
    yield Sampled(
        "matching, n=128", draw, [View("share", "half of the edges on average", test)], 192
    )


def _small_cuts(
    best: Cut, n: int, edges: Edges, k: int, bound: Fraction, tolerance: float | None
) -> Case:
    m = sum(weight for _, _, weight in edges)

    def trial(rng: Random) -> bool:
        return 4 * size_of(n, edges, best(n, edges, k, rng=rng)) <= m

    label, promise = f"n={n}, m={m}, k={k}", f"size at most m/4 with probability at most {bound}"
    if tolerance is None:
        return exact(label, promise, trial, at_most=bound)
    return sampled(
        label, promise, trial, Probability(at_most=bound, tolerance=tolerance), cost=n * k
    )


def _best_of_k(best: Cut) -> Iterator[Case]:
    for k in (1, 2, 4):
        yield _small_cuts(best, 2, [[0, 1, 1]], k, Fraction(2, 3) ** k, None)
    yield _small_cuts(best, 3, cycle(3).edges, 2, Fraction(2, 3) ** 2, None)
    yield _small_cuts(best, 30, _heavy_edge(30)[0], 5, Fraction(2, 3) ** 5, 0.05)


def _high_probability(tries: Callable[[int], int]) -> Iterator[Case]:
    for n, m, tolerance in ((2, 3, None), (2, 7, None), (20, 20, 0.025)):
        yield _small_cuts(best_random_cut, n, [[0, n - 1, m]], tries(m), Fraction(1, m), tolerance)


def _work(best: Cut) -> Iterator[Case]:
    def trial(n: int, k: int, rng: Random) -> None:
        edges, meter = CountedPasses(cycle(n).edges), CountedDraws(rng)
        best(n, edges, k, rng=meter)
        if (meter.draws, edges.passes) != (k * n, k):
            raise Violation(
                "the wrong amount of work", f"{meter.draws} bits, {edges.passes} passes"
            )

    for n, k, tolerance in ((3, 2, None), (20, 8, 0.2), (300, 3, 0.3)):
        label, promise = f"cycle, n={n}, k={k}", f"{k * n} bits, and {k} passes over the edges"
        yield always(label, promise, partial(trial, n, k), tolerance=tolerance, cost=n * k)


def _one_word(n: int, edges: Edges, *, rng: Random) -> list[int]:
    word = set(random_cut(min(n, 32), rng=rng))
    return [vertex for vertex in range(n) if vertex % 32 in word]


def _keeps_smallest(n: int, edges: Edges, k: int, *, rng: Random) -> list[int]:
    return min((random_cut(n, rng=rng) for _ in range(k)), key=partial(cut_size, n, edges))


def _measures_again(n: int, edges: Edges, k: int, *, rng: Random) -> list[int]:
    best = random_cut(n, rng=rng)
    for _ in range(k - 1):
        best = max(best, random_cut(n, rng=rng), key=partial(cut_size, n, edges))
    return best


CLAIMS = [
    Claim(
        "max-cut.mean",
        "a random cut has mean size m/2, at least half of the maximum",
        lambda n, edges, rng: random_cut(n, rng=rng),
        _mean,
        mutants={
            "tosses a biased coin": lambda n, edges, rng: [v for v in range(n) if rng.randrange(3)],
            "cuts the list of vertices at a random place": lambda n, edges, rng: list(
                range(rng.randint(0, n))
            ),
            "reuses 32 random bits": _one_word,
        },
        sweep=Sweep(
            MAX_CUT,
            [_exact_half, _sampled_half],
            {"n": size(2, 1_000), "graph": choice(*_GRAPHS)},
            [
                {"n": n, "graph": graph}
                for graph, sizes in {
                    "path": (2, 5, 16),
                    "star": (4, 17),
                    "matching": (4, 16, 128),
                    "last-edge": (7, 70),
                    "complete": (3, 16),
                    "heavy-edge": (3, 10),
                }.items()
                for n in sizes
            ],
        ),
    ),
    Claim(
        "max-cut.best-of-k",
        "the best of k tries has size at most m/4 with probability at most (2/3)^k",
        best_random_cut,
        _best_of_k,
        mutants={
            "keeps the smallest cut": _keeps_smallest,
            "measures one try k times": lambda n, edges, k, rng: random_cut(n, rng=rng),
        },
    ),
    Claim(
        "max-cut.high-probability",
        "⌈log m / log(3/2)⌉ tries exceed m/4 with probability at least 1 - 1/m",
        max_cut_tries,
        _high_probability,
        mutants={
            "takes the logarithm to base 2/3": lambda m: max(1, ceil(log(m, 2 / 3))),
            "takes the natural logarithm": lambda m: max(1, ceil(log(m))),
        },
    ),
    Claim(
        "max-cut.work",
        "k tries draw kn bits and make k passes over the edges",
        best_random_cut,
        _work,
        mutants={"measures the best cut again at each try": _measures_again},
    ),
]

_WEIGHTED_PATH = [[0, 1, 1], [1, 2, 1], [2, 3, 5]]

VECTORS = [
    Variant(random_cut, "the vertices of one side", [Example("leaves out the last vertex", n=8)]),
    Variant(
        best_random_cut,
        "the vertices of one side",
        [
            Example(
                "ignores the weights",
                first_draws=[0, 1, 0, 0, 0, 0, 0, 1],
                n=4,
                edges=_WEIGHTED_PATH,
                k=2,
            ),
            Example(
                "keeps the last of equal cuts", first_draws=[1, 0, 0, 1], n=2, edges=[[0, 1]], k=2
            ),
        ],
    ),
    Variant(max_cut_tries, "k", [Example("takes the logarithm to base 2", m=100)]),
]
