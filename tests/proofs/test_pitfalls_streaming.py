"""The counterexamples of proofs/pitfalls.md on streams."""

from fractions import Fraction
from math import ceil, log

import pytest
from sympy import Rational, integrate, oo, solve, symbols

from whp.exact import distribution
from whp_reference.hashing.random_function import RandomFunction
from whp_reference.streaming.count_min import CountMin, count_min_size
from whp_reference.streaming.frequency_moments import FrequencyMoments
from whp_reference.streaming.morris import Morris
from whp_reference.streaming.stream_summary import StreamSummary

x = symbols("x", positive=True)


def fed(summary, stream):
    for item in stream:
        summary.add(item)
    return summary


def morris_law(n):
    def final_x(rng):
        counter = Morris(rng=rng)
        for _ in range(n):
            counter.increment()
        return counter.x

    return distribution(final_x)


def test_the_variance_formula_cancels_in_floating_point():
    stream = [1e8, 1e8 + 1]
    assert sum(item * item for item in stream) / 2 - (sum(stream) / 2) ** 2 == 0
    assert fed(StreamSummary(), stream).variance() == Fraction(1, 4)


def test_a_running_count_grows_with_the_stream():
    bits = [fed(StreamSummary(), [1] * m).length.bit_length() for m in (1, 16, 256)]
    assert bits == [1, 5, 9]


def test_the_zeroth_moment_skips_absent_keys():
    moments = fed(FrequencyMoments(), "a")
    assert sum(moments.frequencies[key] ** 0 for key in "ab") == 2
    assert moments.moment(0) == 1


def test_count_mins_tail_bound_needs_a_stream():
    def reaches_the_threshold(rng):
        sketch = CountMin(*count_min_size(0.5, 0.5), 5, rng=rng)
        return sketch.estimate(0) >= 0.5 * sum(sketch.rows[0].counters)

    assert distribution(reaches_the_threshold) == {True: 1}


def test_count_mins_depth_is_a_logarithm_to_base_two():
    epsilon, delta, stream = 0.5, 0.4, [1, 2]
    width, depth = count_min_size(epsilon, delta)

    def failure(rows):
        def fails(rng):
            sketch = CountMin(width, rows, 3, rng=rng)
            for row in sketch.rows:
                row.hash = RandomFunction(width, rng=rng)
            return fed(sketch, stream).estimate(0) >= epsilon * len(stream)

        return distribution(fails)[True]

    one_row = failure(ceil(log(1 / delta)))
    assert one_row == Fraction(7, 16) > delta
    assert one_row**depth <= delta


@pytest.mark.parametrize(("n", "tempting"), [(0, Fraction(1, 2)), (10, Fraction(11, 2))])
def test_morris_subtracts_one_from_the_power(n, tempting):
    law = morris_law(n).items()
    assert sum(Fraction(2) ** (value - 1) * chance for value, chance in law) == tempting
    assert sum((2**value - 1) * chance for value, chance in law) == n


def test_morris_can_climb_on_every_increment():
    assert morris_law(4)[4] == Fraction(1, 64)


def test_one_inverted_minimum_has_an_infinite_mean():
    assert integrate(x, (x, 0, 1)) == Rational(1, 2)
    assert integrate(1 / x - 1, (x, 0, 1)) == oo


def test_the_bound_on_the_minima_is_not_a_bound_on_the_estimate():
    epsilon = 3
    (too_high_up_to,) = solve(1 / x - 1 - (1 + epsilon), x)  # x is uniform on (0, 1)
    assert too_high_up_to == Rational(1, 5) > Rational(1, epsilon**2)


def test_the_second_moment_integral_has_a_factor_two():
    assert integrate(x * (1 - x), (x, 0, 1)) == Rational(1, 6)
    assert integrate(2 * x * (1 - x), (x, 0, 1)) == integrate(x**2, (x, 0, 1)) == Rational(1, 3)
