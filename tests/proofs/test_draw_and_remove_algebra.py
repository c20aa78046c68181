from sympy import factorial, product, simplify, summation, symbols

n, remaining = symbols("n s", integer=True, positive=True)


def test_the_chance_of_one_order():
    assert simplify(product(1 / remaining, (remaining, 1, n)) - 1 / factorial(n)) == 0


def test_the_mean_number_of_moves():
    assert simplify(summation((remaining - 1) / 2, (remaining, 1, n)) - n * (n - 1) / 4) == 0
