"""The biased coin that the other algorithms toss.

Guarantee: it is true with probability numerator / denominator.
Cost: one random real.
Proof: proofs/basics/coin.md
"""

from fractions import Fraction
from random import Random


def coin(numerator: float | Fraction, denominator: float | Fraction, *, rng: Random) -> bool:
    """Come up true with probability numerator / denominator, without rounding that quotient."""
    return rng.random() * denominator < numerator
