"""Fixed hash functions: the division and multiplication methods, and text as a number.

Guarantee: each computes its formula exactly, for keys of any size. None bounds collisions.
Cost: O(1) operations on integers for a hash, and for each character of a text. The number
    grows with the text, so `radix_128` takes quadratic time in bits.
Proof: proofs/hashing/heuristic-hash.md
"""

from fractions import Fraction
from math import floor, isqrt


def radix_128(text: str) -> int:
    if not text.isascii():
        raise ValueError(f"text must be ASCII, got {text!r}")
    number = 0
    for character in text:
        number = number * 128 + ord(character)
    return number


class DivisionHash:
    def __init__(self, buckets: int) -> None:
        if buckets < 1:
            raise ValueError(f"buckets must be at least 1, got {buckets}")
        self.buckets = buckets

    def __call__(self, key: int) -> int:
        _check_key(key)
        return key % self.buckets


class MultiplicationHash:
    """⌊buckets · (key·A mod 1)⌋ for a rational A, the `multiplier`."""

    def __init__(self, buckets: int, multiplier: Fraction) -> None:
        if buckets < 1:
            raise ValueError(f"buckets must be at least 1, got {buckets}")
        if not 0 < multiplier < 1:
            raise ValueError(f"multiplier must be strictly between 0 and 1, got {multiplier}")
        self.buckets = buckets
        self.multiplier = Fraction(multiplier)  # a float would round the product

    def __call__(self, key: int) -> int:
        _check_key(key)
        return floor(self.buckets * (key * self.multiplier % 1))


class GoldenRatioHash:
    """The multiplication method with A = (√5 - 1)/2, in integers."""

    def __init__(self, buckets: int) -> None:
        if buckets < 1:
            raise ValueError(f"buckets must be at least 1, got {buckets}")
        self.buckets = buckets

    def __call__(self, key: int) -> int:
        _check_key(key)
        scaled = self.buckets * key
        return (isqrt(5 * scaled**2) - scaled) // 2 % self.buckets  # ⌊scaled·A⌋ mod buckets


def _check_key(key: int) -> None:
    if key < 0:
        raise ValueError(f"key must not be negative, got {key}")
