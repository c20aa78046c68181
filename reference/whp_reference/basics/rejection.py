"""A uniform integer in a range, by rejection from random bits.

Guarantee: each of the n values from low to high has probability 1/n.
Cost: fewer than 2 rounds expected, each of ⌈log₂ n⌉ random bits.
Proof: proofs/basics/rejection.md
"""

from random import Random


def uniform_integer(low: int, high: int, *, rng: Random) -> int:
    if low > high:
        raise ValueError(f"there is no integer from {low} to {high}")
    bits = (high - low).bit_length()
    while True:
        offset = rng.randrange(2**bits)  # that many random bits, read as a number
        if low + offset <= high:
            return low + offset
