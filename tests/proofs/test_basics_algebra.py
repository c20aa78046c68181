from sympy import diff, expand, oo, simplify, summation, symbols

t, darts = symbols("t d", integer=True, positive=True)
odds, area, sheet, z = symbols("odds A S z", positive=True)
p = odds / (1 + odds)  # ranges over all of (0, 1), in a form whose bounds sympy can see


def test_the_tail_of_the_geometric_wait():
    first_success_at_t = (1 - p) ** (t - 1) * p
    assert simplify((1 - p) ** (t - 1) - first_success_at_t - (1 - p) ** t) == 0


def test_the_mean_of_the_geometric_wait():
    assert simplify(summation(simplify(1 - p) ** t, (t, 0, oo)) - 1 / p) == 0


def test_the_variance_of_the_geometric_wait():
    series = 1 / (1 - z)  # the sum of z^t; z times its derivative is the sum of t z^t
    second = (2 * z * diff(series, z) + series).subs(z, 1 - p)
    assert simplify(second - (2 - p) / p**2) == 0
    assert simplify(second - 1 / p**2 - (1 - p) / p**2) == 0


def test_the_mean_and_variance_of_the_darts_estimate():
    generating = (1 - area / sheet + z * area / sheet) ** darts
    hits = diff(generating, z).subs(z, 1)
    variance = diff(generating, z, 2).subs(z, 1) + hits - hits**2
    assert simplify(sheet / darts * hits - area) == 0
    assert simplify((sheet / darts) ** 2 * variance - area * (sheet - area) / darts) == 0


def test_half_the_sheet_has_the_greatest_variance():
    assert expand(sheet**2 / 4 - area * (sheet - area) - (area - sheet / 2) ** 2) == 0
