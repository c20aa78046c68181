"""The algebra of proofs/sampling/reservoir.md."""

from sympy import binomial, combsimp, product, symbols

i, j, k, t, later = symbols("i j k t later", integer=True, positive=True)


def test_entering_and_surviving_telescopes():
    survives = product(1 - 1 / (j + t), (t, 1, later))
    assert combsimp(survives / j) == 1 / (j + later)


def test_induction_step_for_a_subset_without_the_new_item():
    assert combsimp((1 - k / i) / binomial(i - 1, k) * binomial(i, k)) == 1


def test_induction_step_for_a_subset_with_the_new_item():
    evictable = (i - 1) - (k - 1)
    assert combsimp(evictable / binomial(i - 1, k) * (k / i) * (1 / k) * binomial(i, k)) == 1


def test_uniform_subsets_include_an_item_with_probability_k_over_i():
    assert combsimp(binomial(i - 1, k - 1) / binomial(i, k)) == k / i
