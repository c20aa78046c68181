"""The counterexamples of proofs/pitfalls.md on probability and sampling."""

from bisect import bisect_left, bisect_right
from fractions import Fraction
from itertools import accumulate, combinations, product
from math import ceil, comb, floor
from random import Random

import pytest
from sympy import Rational, S, exp, solve, solveset, symbols
from sympy.stats import Bernoulli, E, P, variance

from whp.exact import distribution
from whp_reference.algebra.freivalds import freivalds
from whp_reference.basics.find_one import find_one_scan
from whp_reference.logic.max_3_sat import las_vegas_assignment, random_assignment, satisfied
from whp_reference.sampling.reservoir import reservoir_sample, reservoir_with_replacement
from whp_reference.sampling.weighted_pick import weighted_pick

HALF, QUARTER = Fraction(1, 2), Fraction(1, 4)


class Watched(list):
    reads = 0

    def __getitem__(self, index):
        self.reads += 1
        return super().__getitem__(index)


def clauses_satisfied(n, clauses):
    return distribution(lambda rng: satisfied(clauses, random_assignment(n, rng=rng)))


def test_markov_and_chebyshev_are_not_strict():
    bit, constant = Bernoulli("bit", S.Half), Bernoulli("constant", 1)
    assert P(bit >= 2 * E(bit)) == S.Half
    assert P(bit > 2 * E(bit)) < S.Half
    assert P(abs(constant - E(constant)) > 1) == variance(constant) == 0


def test_markov_is_only_a_bound_and_needs_a_positive_mean():
    one, zero = Bernoulli("one", 1), Bernoulli("zero", 0)
    assert P(one >= 2 * E(one)) == 0
    assert P(zero >= 2 * E(zero)) == 1


def test_the_exponential_touches_its_tangent():
    x = symbols("x", real=True)
    gap = exp(x) - (1 + x)
    assert gap.subs(x, 0) == 0
    assert solveset(gap.diff(x), x, S.Reals) == {0}
    assert gap.diff(x, 2).is_positive


def test_a_variable_need_not_take_its_mean():
    assert clauses_satisfied(3, [(1, 2, 3)]) == {0: Fraction(1, 8), 1: Fraction(7, 8)}


def test_a_scan_without_an_early_exit_reads_everything():
    def without_exit(bits):
        return [index for index in range(len(bits)) if bits[index] == 1][-1]

    def reads(scan, bits):
        watched = Watched(bits)
        assert bits[scan(watched)] == 1
        return watched.reads

    assert reads(without_exit, [1, 0, 0, 0]) == reads(find_one_scan, [0, 0, 0, 1]) == 4
    assert reads(find_one_scan, [1, 0, 0, 0]) == 1


def test_a_fixed_first_probe_changes_the_expected_cost():
    def means(bits):
        """The expected probes from a random start, and from the first bit."""
        random = symbols("random")
        from_index = [1 + (1 - bit) * random for bit in bits]
        (value,) = solve(random - sum(from_index) / len(bits), random)
        return value, from_index[0].subs(random, value)

    assert means([0, 0, 0, 1]) == (4, 5)
    assert means([1, 0, 0, 0]) == (4, 1)


def test_rounding_up_a_draw_of_zero_leaves_the_array():
    n, draws = 2, [eighths / 8 for eighths in range(8)]
    assert [ceil(draw * n) for draw in draws] == [0, 1, 1, 1, 1, 2, 2, 2]
    assert [floor(draw * n) + 1 for draw in draws] == [1, 1, 1, 1, 2, 2, 2, 2]


def test_a_closed_interval_favours_the_first_item():
    def closed(ends):
        return distribution(lambda rng: bisect_left(ends, rng.randint(0, ends[-1])))

    def half_open(ends):
        return distribution(lambda rng: bisect_right(ends, rng.randrange(ends[-1])))

    assert closed([1, 2]) == {0: Fraction(2, 3), 1: Fraction(1, 3)}
    assert closed([0, 1]) == half_open([1, 2]) == {0: HALF, 1: HALF}
    assert half_open([0, 1]) == {1: 1}


def test_float_prefix_sums_lose_a_tiny_weight():
    weights = [1.0, 2.0**-53]
    ends = list(accumulate(weights))
    assert ends == [1, 1]
    assert distribution(lambda rng: bisect_right(ends, rng.random() * ends[-1])) == {0: 1}
    exact = distribution(lambda rng: weighted_pick([0, 1], weights, rng=rng))
    assert exact[1] == Fraction(1, 2**53 + 1)


@pytest.mark.parametrize(("i", "s"), [(2, 1), (5, 2)])
def test_a_reservoirs_law_depends_on_its_own_size(i, s):
    law = distribution(lambda rng: tuple(sorted(reservoir_sample(range(i), s, rng=rng))))
    assert law == dict.fromkeys(combinations(range(i), s), Fraction(1, comb(i, s)))


def test_replacement_is_uniform_on_tuples_not_on_sets():
    def law(arrange):
        return distribution(
            lambda rng: "".join(arrange(reservoir_with_replacement("ab", 2, rng=rng)))
        )

    assert law(sorted) == {"aa": QUARTER, "ab": HALF, "bb": QUARTER}
    assert law(list) == dict.fromkeys(["aa", "ab", "ba", "bb"], QUARTER)


def test_floats_make_freivalds_reject_a_right_product():
    exact = [[1, -1], [0, 0]], [[2**53, 1], [2**53, 0]], [[0, 1], [0, 0]]
    floats = tuple([[float(entry) for entry in row] for row in matrix] for matrix in exact)
    assert floats == exact
    assert distribution(lambda rng: freivalds(*exact, 1, rng=rng)) == {True: 1}
    assert distribution(lambda rng: freivalds(*floats, 1, rng=rng))[False] == QUARTER


def test_freivalds_can_err_less_than_half_the_time():
    identity = [[1, 0], [0, 1]]

    def error(c):
        return distribution(lambda rng: freivalds(identity, identity, c, 1, rng=rng))[True]

    assert error([[0, 0], [0, 0]]) == QUARTER
    assert error([[1, 0], [0, 0]]) == HALF


def test_seven_eighths_needs_three_distinct_variables():
    assert clauses_satisfied(1, [(1,), (-1,)]) == {1: 1}
    with pytest.raises(ValueError, match="three distinct variables"):
        las_vegas_assignment(1, [(1,), (-1,)], rng=Random(0))


def test_one_over_8m_is_not_tight():
    m, p = symbols("m p", positive=True)
    assert solve((1 - p) * (7 * m - 1) / 8 + p * m - Rational(7, 8) * m, p) == [1 / (m + 1)]
    clauses = list(product((1, -1), (2, -2), (3, -3)))
    for size in range(1, 9):
        law = clauses_satisfied(3, clauses[:size])
        reached = sum(chance for count, chance in law.items() if 8 * count >= 7 * size)
        assert reached >= Fraction(1, size + 1) > Fraction(1, 8 * size)
