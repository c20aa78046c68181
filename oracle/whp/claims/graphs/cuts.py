"""What the claims of both contraction algorithms ask of every run."""

from collections.abc import Callable
from random import Random
from reprlib import repr as brief

from whp.errors import Violation
from whp.kinds.common.cases import Case, always
from whp.kinds.common.graphs import Graph
from whp.kinds.min_cut import is_minimum

Run = Callable[..., list[int]]


def cut_case(run: Run, name: str, graph: Graph, tolerance: float | None, *, minimum: bool) -> Case:
    """What the reference promises of every run, which is more than the kind asks."""

    def trial(rng: Random) -> None:
        side = run(graph.n, graph.edges, rng=rng)
        if not is_minimum(graph, side) and minimum:
            raise Violation("the cut is not a minimum one", brief(side))
        if 0 not in side:
            raise Violation("the side lacks vertex 0", brief(side))

    promise = f"always the side of vertex 0 of a {'minimum ' * minimum}cut"
    return always(f"{name}, n={graph.n}", promise, trial, tolerance=tolerance, cost=graph.n**2)
