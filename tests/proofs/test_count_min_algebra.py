"""The algebra of proofs/streaming/count-min.md."""

from sympy import Rational, exp, factor, limit, log, oo, simplify, symbols

epsilon, delta, total, t = symbols("epsilon delta total t", positive=True)
spare = symbols("spare", nonnegative=True)  # what rounding up adds


def test_the_width_brings_markovs_bound_to_a_half():
    width = 2 / epsilon + spare
    markov = (total / width) / (epsilon * total)
    assert factor(Rational(1, 2) - markov).is_nonnegative


def test_the_depth_brings_the_product_to_delta():
    depth = log(1 / delta, 2) + spare
    assert simplify(log(delta) - depth * log(Rational(1, 2))).is_nonnegative


def test_a_row_fails_often_on_equally_heavy_keys():
    failure = 1 - (1 - 1 / (2 * t)) ** t
    assert failure.subs(t, 2) == Rational(7, 16)
    assert limit(failure, t, oo) == 1 - exp(-Rational(1, 2))
