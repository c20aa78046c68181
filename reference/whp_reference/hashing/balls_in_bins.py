"""Balls in bins: the loads of m buckets when a truly random function hashes n keys.

Guarantee: on average m·C(n, i)·(1/m)^i·(1 - 1/m)^(n - i) bins hold exactly i balls.
Cost: n random integers, O(n + m) time.
Proof: proofs/hashing/balls-in-bins.md
"""

from random import Random

from whp_reference.hashing.random_function import RandomFunction


def balls_in_bins(balls: int, bins: int, *, rng: Random) -> list[int]:
    if balls < 0:
        raise ValueError(f"balls must not be negative, got {balls}")
    if bins < 1:
        raise ValueError(f"bins must be at least 1, got {bins}")
    h = RandomFunction(bins, rng=rng)
    loads = [0] * bins
    for ball in range(balls):
        loads[h(ball)] += 1
    return loads
