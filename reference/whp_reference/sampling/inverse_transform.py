"""The inverse transform: any distribution on the line, from one uniform real.

Guarantee: the result is at most x with probability F(x), if `quantile` inverts F.
Cost: one random real, and one call of `quantile`.
Proof: proofs/sampling/inverse-transform.md
"""

import math
from collections.abc import Callable
from random import Random


def inverse_transform(quantile: Callable[[float], float], *, rng: Random) -> float:
    """`quantile(u)` is the least x with F(x) > u."""
    return quantile(rng.random())


def exponential(scale: float, *, rng: Random) -> float:
    """A waiting time with mean `scale`."""
    if not scale > 0:
        raise ValueError(f"scale must be positive, got {scale}")
    return inverse_transform(lambda u: -scale * math.log1p(-u), rng=rng)


def geometric(p: float, *, rng: Random) -> int:
    """The number of tosses of a coin of bias p, up to and including the first head."""
    if not 0 < p <= 1:
        raise ValueError(f"p must be above 0 and at most 1, got {p}")
    if p == 1:
        return 1
    return int(inverse_transform(lambda u: 1 + math.log1p(-u) // math.log1p(-p), rng=rng))
