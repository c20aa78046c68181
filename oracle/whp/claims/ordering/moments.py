"""The means and variances of the comparisons that the proofs derive, on distinct keys."""

import math
from fractions import Fraction
from functools import cache

import numpy as np

from whp.claims.costs import harmonic


def quicksort_mean(n: int) -> Fraction:
    return 2 * (n + 1) * harmonic(n) - 4 * n


def median_of_three_mean(n: int) -> Fraction:
    if n < 6:
        return Fraction((0, 0, 15, 70, 100, 154)[n], 15)
    return (n + 1) * (Fraction(12, 7) * harmonic(n) - Fraction(117, 49)) + Fraction(22, 21)


@cache
def quicksort_variance(n: int, median_of_three: bool = False) -> float:
    mean, variance = np.zeros(n + 1), np.zeros(n + 1)
    for s in range(2, n + 1):
        below = np.arange(s)
        above = below[::-1]
        if median_of_three and s >= 3:
            share, choice_mean, choice_variance = below * above / math.comb(s, 3), 8 / 3, 2 / 9
        else:
            share, choice_mean, choice_variance = np.full(s, 1 / s), 0, 0
        given = s - 1 + choice_mean + mean[below] + mean[above]
        mean[s] = share @ given
        within = choice_variance + variance[below] + variance[above]
        variance[s] = share @ (within + (given - mean[s]) ** 2)
    return float(variance[n])


def quickselect_mean(n: int, k: int) -> Fraction:
    sides = sum((rank + 2) * harmonic(rank) for rank in (k, n + 1 - k))
    return 2 * ((n + 1) * harmonic(n) - sides + n + 3)


@cache
def quickselect_variance(n: int, k: int) -> float:
    """A live part has a items below the answer and b above. Each round lowers one of the two."""
    mean, square = np.zeros((2, k, n - k + 1))
    for a, b in np.ndindex(mean.shape):
        cost = a + b
        later_mean, later_square = (
            (moment[:a, b].sum() + moment[a, :b].sum()) / (cost + 1) for moment in (mean, square)
        )
        mean[a, b] = cost + later_mean
        square[a, b] = cost**2 + 2 * cost * later_mean + later_square
    return float(square[-1, -1] - mean[-1, -1] ** 2)
