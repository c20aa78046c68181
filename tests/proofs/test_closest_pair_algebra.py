from sympy import expand, harmonic, simplify, summation, symbols


def test_the_expected_cell_computations():
    n, i = symbols("n i", integer=True, positive=True)
    total = 2 + summation(expand(2 + (i - 1) * 2 / i), (i, 3, n))
    assert simplify(total - (4 * n - 3 - 2 * harmonic(n))) == 0
