"""The algebra of proofs/filters/counting-bloom.md."""

from sympy import E, Rational, binomial, exp, factorial, log, oo, simplify, summation, symbols

n, k, m, t, i, values = symbols("n k m t i values", positive=True, integer=True)
hit, miss = symbols("hit miss", positive=True)


def law(trials, count):
    return binomial(trials, count) * hit**count * miss ** (trials - count)


def test_one_more_hash_value_keeps_the_law_binomial():
    step = hit * law(values, i - 1) + miss * law(values, i)
    assert simplify(step / law(values + 1, i)) == 1
    assert simplify(miss * law(values, 0) / law(values + 1, 0)) == 1


def test_second_form_of_the_union_bound():
    estimate = m * (n * k) ** t * (exp(t) / t**t) / m**t
    assert simplify(estimate / (m * (E * n * k / (t * m)) ** t)) == 1


def test_exponential_series():
    assert simplify(1 + summation(t**i / factorial(i), (i, 1, oo))) == exp(t)


def test_four_bits_at_the_usual_load():
    assert (E * log(2) / 16) ** 16 < Rational(137, 10**17)
