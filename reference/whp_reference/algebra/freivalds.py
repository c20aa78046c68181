"""Freivalds' check of a matrix product.

Guarantee: accepts if ab = c; otherwise accepts with probability at most 2^-rounds.
Cost: 3n² multiplications a round. The entries must be exact: floats can reject a right product.
Proof: proofs/algebra/freivalds.md
"""

from collections.abc import Sequence
from fractions import Fraction
from random import Random

Vector = Sequence[int | Fraction]
Matrix = Sequence[Vector]


def freivalds(a: Matrix, b: Matrix, c: Matrix, rounds: int, *, rng: Random) -> bool:
    n = len(a)
    if rounds < 1:
        raise ValueError(f"rounds must be at least 1, got {rounds}")
    if any(len(part) != n for part in (b, c, *a, *b, *c)):
        raise ValueError(f"a, b and c must all be {n} by {n}")
    for _ in range(rounds):
        x = [rng.randrange(2) for _ in range(n)]
        if times(a, times(b, x)) != times(c, x):
            return False
    return True


def times(matrix: Matrix, vector: Vector) -> Vector:
    return [sum(entry * x for entry, x in zip(row, vector, strict=True)) for row in matrix]
