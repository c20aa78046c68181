"""The counterexamples of proofs/pitfalls.md on cuts and closest pairs."""

from fractions import Fraction
from itertools import combinations, permutations, product
from math import ceil, comb, exp, isqrt, log, log2, sqrt
from random import Random

import pytest

from whp.exact import distribution
from whp_reference.geometry.closest_pair import Grid, closest_pair, squared_distance
from whp_reference.graphs.cuts import cut_size
from whp_reference.graphs.karger import Multigraph, karger, karger_repeated
from whp_reference.graphs.karger_stein import recursion_depth, target_size
from whp_reference.graphs.max_cut import best_random_cut, max_cut_tries, random_cut

HALF, THIRD = Fraction(1, 2), Fraction(1, 3)
PATH = [(0, 1), (1, 2)]
TRIANGLE = [*PATH, (2, 0)]


def cuts(n):
    """Each cut once, by its side without vertex 0."""
    return [side for size in range(1, n) for side in combinations(range(1, n), size)]


def cell(point, delta):
    return point[0] // delta, point[1] // delta


def test_a_random_cut_can_be_trivial():
    def sizes(rng):
        side = random_cut(2, rng=rng)
        return min(len(side), 2 - len(side)), cut_size(2, [(0, 1)], side)

    assert distribution(sizes) == {(0, 0): HALF, (1, 1): HALF}


def test_a_self_loop_never_crosses():
    assert distribution(lambda rng: cut_size(1, [(0, 0)], random_cut(1, rng=rng))) == {0: 1}


@pytest.mark.parametrize("k", [1, 2, 3])
def test_the_bound_on_repeated_cuts_needs_an_edge(k):
    def failure(n, edges):
        law = distribution(lambda rng: cut_size(n, edges, best_random_cut(n, edges, k, rng=rng)))
        return sum(chance for size, chance in law.items() if 4 * size <= len(edges))

    assert failure(1, []) == 1 > (2 * THIRD) ** k >= failure(2, [(0, 1)])


def test_the_number_of_tries_is_a_logarithm_to_base_three_halves():
    tempting = log(2, 2 / 3)
    assert round(tempting, 2) == -1.71
    assert (2 / 3) ** tempting == pytest.approx(2)
    assert all(max_cut_tries(m) == ceil(log(m, 3 / 2)) for m in range(2, 100))


def test_a_contraction_kills_a_minimum_cut_with_at_most_two_over_n():
    killed = distribution(lambda rng: 0 in Multigraph(3, PATH).random_edge(rng=rng))[True]
    assert killed == HALF < Fraction(2, 3)


def test_kargers_success_is_a_lower_bound():
    assert distribution(lambda rng: tuple(karger(3, PATH, rng=rng))) == {(0,): HALF, (0, 1): HALF}
    assert distribution(lambda rng: tuple(karger(3, TRIANGLE, rng=rng)))[0,] == THIRD


def test_a_disconnected_graph_has_too_many_minimum_cuts():
    assert sum(cut_size(4, [], side) == 0 for side in cuts(4)) == 7 > comb(4, 2)


def test_cuts_are_counted_by_vertices():
    assert [len(cuts(n)) for n in (2, 3)] == [1, 3]
    assert all(len(cuts(n)) == 2 ** (n - 1) - 1 for n in range(2, 9))


def test_the_failure_bound_needs_a_negative_exponent():
    miss = 1 - distribution(lambda rng: karger(3, TRIANGLE, rng=rng) == [0])[True]
    assert round(exp(1 / 9), 2) == 1.12
    assert all(miss**runs <= exp(-runs / 9) < 1 < exp(runs / 9) for runs in range(1, 20))


@pytest.mark.parametrize("runs", [1, 2, 3])
def test_repetition_finds_some_minimum_cut_not_a_given_one(runs):
    law = distribution(lambda rng: tuple(karger_repeated(3, TRIANGLE, runs, rng=rng)))
    assert list(law.values()) == [THIRD] * 3


def test_karger_stein_cannot_shrink_six_vertices():
    assert target_size(6) == ceil(1 + 6 / sqrt(2)) == 6
    assert all(6 <= target_size(n) < n for n in range(7, 1000))


def test_contracting_to_n_over_root_two_keeps_less_than_half():
    cycle = Multigraph(7, [(v, (v + 1) % 7) for v in range(7)])

    def survival(t):
        return distribution(lambda rng: [0] in cycle.contracted(t, rng=rng).groups)[True]

    assert survival(ceil(7 / sqrt(2))) == Fraction(10, 21)
    assert survival(target_size(7)) >= HALF


def test_rounding_up_deepens_karger_stein():
    depths = {n: (recursion_depth(n), ceil(log(n / 6, sqrt(2)))) for n in (7, 8, 100)}
    assert depths == {7: (1, 1), 8: (2, 1), 100: (12, 9)}
    assert all(recursion_depth(n) <= 2 * log2(n) for n in range(2, 1000))


def test_a_cell_holds_several_points_and_must_be_searched():
    old, new = [(0, 0), (3, 4)], (1, 1)
    delta = isqrt(squared_distance(*old))
    around = set(product((-1, 0, 1), repeat=2)) - {(0, 0)}
    assert {cell(point, delta) for point in [*old, new]} == {(0, 0)}
    assert not any(cell(point, delta) in around for point in old)
    assert all(squared_distance(point, new) < delta**2 for point in old)
    assert set(closest_pair([*old, new], rng=Random(0))) == {(0, 0), new}


def test_equal_points_leave_no_cell_size():
    twins = (1, 1), (1, 1)
    with pytest.raises(ZeroDivisionError):
        cell(twins[0], isqrt(squared_distance(*twins)))
    assert closest_pair([*twins, (0, 0)], rng=Random(0)) == twins


def test_ties_make_a_rebuild_less_likely():
    def lowers(first, second, third):
        grid = Grid(first, second)
        grid.add(third)
        return grid.best < squared_distance(first, second)

    def chance(xs):
        return Fraction(sum(lowers(*order) for order in permutations((x, 0) for x in xs)), 6)

    assert chance([0, 1, 2]) == THIRD
    assert chance([0, 1, 3]) == 2 * THIRD
