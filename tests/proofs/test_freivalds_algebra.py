"""The algebra of proofs/algebra/freivalds.md."""

from sympy import MatrixSymbol, summation, symbols

n, k, row, column, turn = symbols("n k row column turn", integer=True, positive=True)
A, B, C = (MatrixSymbol(name, n, n) for name in "ABC")
x, unit = (MatrixSymbol(name, n, 1) for name in ("x", "unit"))
D = A * B - C


def residue(vector):
    return A * (B * vector) - C * vector


def test_a_round_tests_the_difference_of_the_matrices():
    assert (residue(x) - D * x).expand().doit().is_ZeroMatrix


def test_flipping_one_bit_changes_the_residue_by_a_column():
    assert (residue(x + unit) - residue(x) - D * unit).expand().doit().is_ZeroMatrix


def test_three_products_a_round_make_3kn2_multiplications():
    one_product = summation(1, (column, 1, n), (row, 1, n))
    assert summation(3 * one_product, (turn, 1, k)) == 3 * k * n**2
