"""Karger and Karger-Stein, which share their graphs and their independent answers."""

from collections import Counter
from itertools import combinations
from random import Random

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from whp_reference.graphs.cuts import cut_size
from whp_reference.graphs.karger import Multigraph, karger, karger_repeated, karger_runs
from whp_reference.graphs.karger_stein import (
    brute_force_cut,
    fast_cut,
    karger_stein,
    karger_stein_repeated,
    karger_stein_runs,
    recursion_depth,
    target_size,
)

ONE_RUN = pytest.mark.parametrize("run", [karger, karger_stein])
REPEATED = pytest.mark.parametrize(
    ("repeated", "runs"),
    [(karger_repeated, karger_runs), (karger_stein_repeated, karger_stein_runs)],
)


@st.composite
def multigraphs(draw, largest=9):
    """With self-loops, parallel edges and zero weights; about half are connected by a path."""
    n = draw(st.integers(2, largest))
    vertex = st.integers(0, n - 1)
    edge = st.tuples(vertex, vertex) | st.tuples(vertex, vertex, st.integers(0, 9))
    path = [(v, v + 1, 3) for v in range(n - 1)] if draw(st.booleans()) else []
    return n, path + draw(st.lists(edge, max_size=20))


def least_size(n, edges):
    sides = (side for k in range(1, n) for side in combinations(range(n), k))
    return min(cut_size(n, edges, side) for side in sides)


class FixedTicket(Random):
    def randrange(self, stop):
        assert self.ticket < stop
        return self.ticket


@given(multigraphs())
def test_an_edge_owns_twice_its_weight_in_tickets(case):
    graph, rng, owners = Multigraph(*case), FixedTicket(), Counter()
    for ticket in range(sum(graph.degrees)):
        rng.ticket = ticket
        owners[graph.random_edge(rng=rng)] += 1
    pairs = combinations(range(len(graph)), 2)
    assert owners == Counter({(u, v): 2 * graph.weights[u][v] for u, v in pairs})


@given(multigraphs(), st.data())
def test_contraction_builds_the_quotient_graph(case, data):
    n, edges = case
    graph = Multigraph(n, edges)
    while len(graph) > 2:
        graph.contract(*data.draw(st.sampled_from(list(combinations(range(len(graph)), 2)))))
        assert sorted(v for group in graph.groups for v in group) == list(range(n))
        number = {v: index for index, group in enumerate(graph.groups) for v in group}
        quotient = Multigraph(len(graph), [(number[u], number[v], *w) for u, v, *w in edges])
        assert (graph.weights, graph.degrees) == (quotient.weights, quotient.degrees)


@given(multigraphs(), st.integers())
def test_a_contracted_copy_leaves_the_graph_alone(case, seed):
    graph = Multigraph(*case)
    assert len(graph.contracted(2, rng=Random(seed))) == 2
    assert vars(graph) == vars(Multigraph(*case))


@ONE_RUN
@given(multigraphs(12), st.integers())
def test_a_run_returns_the_side_of_vertex_zero(run, case, seed):
    n, edges = case
    side = run(n, edges, rng=Random(seed))
    assert side == sorted(set(side))
    assert {0} <= set(side) < set(range(n))


@ONE_RUN
@given(multigraphs(6), multigraphs(6), st.integers())
def test_a_disconnected_graph_always_gets_size_zero(run, left, right, seed):
    n = left[0] + right[0]
    edges = left[1] + [(u + left[0], v + left[0], *w) for u, v, *w in right[1]]
    assert cut_size(n, edges, run(n, edges, rng=Random(seed))) == 0


@given(multigraphs(12), st.integers())
def test_fast_cut_reports_the_size_of_its_side(case, seed):
    size, side = fast_cut(Multigraph(*case), rng=Random(seed))
    assert size == cut_size(*case, side)


@given(multigraphs(7))
def test_brute_force_finds_the_minimum(case):
    size, side = brute_force_cut(Multigraph(*case))
    assert size == cut_size(*case, side) == least_size(*case)


@REPEATED
@given(multigraphs(8), st.integers())
def test_repeated_runs_agree_with_brute_force(repeated, runs, case, seed):
    n, edges = case
    side = repeated(n, edges, runs(n, 1e-8), rng=Random(seed))
    assert cut_size(n, edges, side) == least_size(n, edges)


@pytest.mark.parametrize(("repeated", "runs"), [(karger_repeated, 150), (karger_stein_repeated, 2)])
@pytest.mark.parametrize("weight", ["weight", None])
@pytest.mark.parametrize("build", [nx.karate_club_graph, nx.les_miserables_graph])
def test_real_graphs_agree_with_stoer_wagner(build, weight, repeated, runs):
    """Their minimum cuts are far below the mean degree, so few runs are needed."""
    graph = nx.convert_node_labels_to_integers(build())
    edges = list(graph.edges(data=weight) if weight else graph.edges)
    side = repeated(len(graph), edges, runs, rng=Random(0))
    assert nx.cut_size(graph, side, weight=weight) == nx.stoer_wagner(graph, weight=weight)[0]


@ONE_RUN
def test_weights_beyond_floating_point(run):
    edges = [(v, v + 1, 1 if v == 4 else 10**400) for v in range(9)]
    assert run(10, edges, rng=Random(0)) == [0, 1, 2, 3, 4]


def test_ten_thousand_parallel_edges_and_a_long_path():
    assert karger(2, [(0, 1)] * 10_000, rng=Random(0)) == [0]
    path = [(v, v + 1) for v in range(1_100)]
    assert cut_size(1_101, path, karger(1_101, path, rng=Random(0))) == 1


def test_sizes():
    assert [target_size(n) for n in (6, 7, 10, 100)] == [6, 6, 9, 72]
    assert [recursion_depth(n) for n in (2, 6, 7, 100)] == [0, 0, 1, 12]
    assert karger_runs(10, 0.01) == 208  # 45 ln 100 = 207.2
    assert karger_stein_runs(100, 0.01) == 60  # 13 ln 100 = 59.9


@REPEATED
def test_bad_arguments(repeated, runs):
    with pytest.raises(ValueError, match="at least 2 vertices, got 1"):
        repeated(1, [], 1, rng=Random(0))
    with pytest.raises(ValueError, match="runs must be at least 1, got 0"):
        repeated(2, [], 0, rng=Random(0))
    for n, p in [(1, 0.5), (5, 0), (5, 1), (5, float("nan"))]:
        with pytest.raises(ValueError, match=f"got {n} and {p}"):
            runs(n, p)


def test_bad_contractions():
    graph = Multigraph(3, [(0, 1)])
    for u, v in [(1, 1), (1, 0), (0, 3), (-1, 0)]:
        with pytest.raises(ValueError, match=f"got {u} and {v}"):
            graph.contract(u, v)
    for t in (1, 4):
        with pytest.raises(ValueError, match=f"got {t}"):
            graph.contracted(t, rng=Random(0))
