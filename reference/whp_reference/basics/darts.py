"""Estimate the area A of a shape by throwing darts at a sheet of area S that holds it.

Guarantee: the estimate has mean A and variance A(S - A)/darts.
Cost: two random reals and one call of `inside` a dart.
Proof: proofs/basics/darts.md
"""

from collections.abc import Callable
from math import inf
from random import Random


def darts_area(
    inside: Callable[[float, float], bool], width: float, height: float, darts: int, *, rng: Random
) -> float:
    """The sheet is [0, width) × [0, height); `inside(x, y)` tells a point of the shape."""
    if not (0 < width < inf and 0 < height < inf):
        raise ValueError(f"width and height must be positive and finite, got {width} and {height}")
    if darts < 1:
        raise ValueError(f"darts must be at least 1, got {darts}")
    hits = sum(1 for _ in range(darts) if inside(rng.random() * width, rng.random() * height))
    return width * height * hits / darts
