"""The algebra of proofs/sampling/fisher-yates.md."""

from sympy import combsimp, factorial, product, symbols

j, n = symbols("j n", integer=True, positive=True)


def test_the_steps_multiply_to_one_over_n_factorial():
    assert combsimp(product(1 / (j + 1), (j, 1, n - 1)) * factorial(n)) == 1


def test_there_are_as_many_sequences_of_draws_as_orders():
    assert combsimp(product(j + 1, (j, 1, n - 1)) / factorial(n)) == 1
