"""Find the index of a 1 among n bits, of which a share p are ones.

Guarantee: Monte Carlo is right with probability p, or 1 - (1 - p)^t when it may probe t times.
    The scan and Las Vegas are always right.
Cost: the scan probes up to (1 - p)n + 1 bits; Las Vegas probes 1/p expected.
Proof: proofs/basics/find-one.md
"""

from collections.abc import Callable, Sequence
from random import Random
from typing import TypeVar

T = TypeVar("T")


def find_one_scan(bits: Sequence[int]) -> int:
    for index in range(len(bits)):
        if bits[index] == 1:
            return index
    raise ValueError(f"none of the {len(bits)} bits is 1")


def find_one_monte_carlo(bits: Sequence[int], *, rng: Random) -> int:
    """Guess, without looking: the bit at the index may be 0."""
    if len(bits) == 0:
        raise ValueError("need at least 1 bit, got 0")
    return rng.randrange(len(bits))


def find_one_las_vegas(bits: Sequence[int], *, rng: Random) -> int:
    zeros: set[int] = set()  # only to end the loop when there is no 1
    while len(zeros) < len(bits):
        index = rng.randrange(len(bits))
        if bits[index] == 1:
            return index
        zeros.add(index)
    raise ValueError(f"none of the {len(bits)} bits is 1")


def find_one_cut_off(bits: Sequence[int], probes: int, *, rng: Random) -> int | None:
    """Las Vegas turned into Monte Carlo: give up, with None, after this many probes."""
    if probes < 0:
        raise ValueError(f"probes must not be negative, got {probes}")
    for _ in range(probes):
        index = find_one_monte_carlo(bits, rng=rng)
        if bits[index] == 1:
            return index
    return None


def repeat_until_verified(attempt: Callable[[], T], verify: Callable[[T], bool]) -> T:
    """Monte Carlo turned into Las Vegas. Never ends if no attempt can pass."""
    while True:
        answer = attempt()
        if verify(answer):
            return answer
