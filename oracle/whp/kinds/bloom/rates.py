"""The false-positive rates of ideal filters, as proofs/filters/bloom.md derives them."""

import math
from decimal import Decimal, localcontext
from fractions import Fraction
from functools import cache
from typing import TypeVar

Exactly = TypeVar("Exactly", Fraction, Decimal)


def exact_rate(m: int, k: int, n: int, one: Exactly) -> Exactly:
    """R(m, k, n), in the arithmetic of `one`."""
    clear = [(one - one * i / m) ** (k * n) for i in range(min(k, m) + 1)]
    splits: list[int] = [1]  # the Stirling numbers S(k, j), by j
    for _ in range(k):
        splits = [
            j * a + b for j, (a, b) in enumerate(zip([*splits, 0], [0, *splits], strict=True))
        ]
    rate = one - one
    for j in range(1, min(k, m) + 1):
        all_set = sum((-1) ** i * math.comb(j, i) * clear[i] for i in range(j + 1))
        rate += one * splits[j] * math.perm(m, j) / m**k * all_set
    return rate


def rate(m: int, k: int, n: int) -> float:
    with localcontext(prec=60 + 3 * k):  # the inner sum cancels heavily
        return float(exact_rate(m, k, n, Decimal(1)))


@cache
def allowed_rate(capacity: int, error_rate: float) -> float:
    """A quarter more than the worst ideal filter that a sound rounding of the sizes gives."""
    m = max(1, math.floor(-capacity * math.log(error_rate) / math.log(2) ** 2))
    rates = [error_rate]
    for rounding in (math.floor, math.ceil):
        k = max(1, rounding(-math.log2(error_rate)))
        rates += [rate(m, k, capacity), (1 - (1 - 1 / max(1, m // k)) ** capacity) ** k]
    return 1.25 * max(rates)
