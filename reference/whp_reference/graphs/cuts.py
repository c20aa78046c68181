"""Graphs and cuts as plain integers.

A graph is a count n of vertices, numbered from 0, and a list of edges, each (u, v) or
(u, v, weight). Parallel edges and self-loops are allowed. A cut is the list of one side's vertices.
"""

from collections.abc import Iterable, Iterator, Sequence

Edges = Sequence[Sequence[int]]


def weighted_edges(n: int, edges: Edges) -> Iterator[tuple[int, int, int]]:
    """The edges that can cross a cut, as (u, v, weight). A missing weight is 1."""
    for edge in edges:
        if len(edge) not in (2, 3) or not all(isinstance(number, int) for number in edge):
            raise ValueError(f"an edge must be two or three integers, got {edge}")
        u, v, weight = edge if len(edge) == 3 else (*edge, 1)
        if not (0 <= u < n and 0 <= v < n):
            raise ValueError(f"an edge must join vertices in [0, {n}), got {edge}")
        if weight < 0:
            raise ValueError(f"a weight must not be negative, got {edge}")
        if u != v:
            yield u, v, weight


def cut_size(n: int, edges: Edges, side: Iterable[int]) -> int:
    inside = set(side)
    return sum(
        weight for u, v, weight in weighted_edges(n, edges) if (u in inside) != (v in inside)
    )
