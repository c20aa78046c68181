from math import ceil, log
from random import Random

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from whp_reference.graphs.max_cut import best_random_cut, max_cut_tries, random_cut


@given(st.integers(0, 30), st.integers())
def test_a_try_is_a_sorted_set_of_vertices(n, seed):
    side = random_cut(n, rng=Random(seed))
    assert side == sorted(set(side) & set(range(n)))


@given(st.integers(1, 8), st.integers())
def test_the_best_of_k_is_the_first_largest_by_networkx(k, seed):
    graph = nx.karate_club_graph()
    rng = Random(seed)
    tries = [random_cut(34, rng=rng) for _ in range(k)]
    best = max(tries, key=lambda side: nx.cut_size(graph, side, weight="weight"))
    assert best_random_cut(34, list(graph.edges(data="weight")), k, rng=Random(seed)) == best


def test_the_empty_graph_and_a_long_path():
    assert best_random_cut(0, [], 3, rng=Random(0)) == []
    path = nx.path_graph(10_000)
    side = best_random_cut(10_000, list(path.edges), max_cut_tries(9_999), rng=Random(0))
    assert nx.cut_size(path, side) > 9_999 / 4


def test_tries_are_the_logarithm_to_base_three_halves():
    assert max_cut_tries(1) == 1
    assert all(max_cut_tries(m) == ceil(log(m, 1.5)) for m in range(2, 500))


def test_bad_arguments():
    with pytest.raises(ValueError, match="n must not be negative, got -1"):
        random_cut(-1, rng=Random(0))
    with pytest.raises(ValueError, match="k must be at least 1, got 0"):
        best_random_cut(2, [(0, 1)], 0, rng=Random(0))
    with pytest.raises(ValueError, match=r"got \(0, 2\)"):
        best_random_cut(2, [(0, 2)], 1, rng=Random(0))
    with pytest.raises(ValueError, match="m must be at least 1, got 0"):
        max_cut_tries(0)
