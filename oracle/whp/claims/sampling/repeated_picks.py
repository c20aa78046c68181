"""Repeated picks: a sample with replacement, and a random string."""

from collections.abc import Callable, Iterator, Sequence
from random import Random
from string import ascii_letters, digits
from typing import Any

from whp.claims.model import Claim
from whp.claims.vectors import Example, VectorSet
from whp.kinds.choices import CHOICES, exact_choices, sampled_choices
from whp.kinds.common.cases import Case
from whp.kinds.string import STRING, exact_strings, sampled_strings
from whp.targets import PythonTarget
from whp_reference.sampling.repeated_picks import random_string, repeated_picks

Picker = Callable[..., Any]


def _uniform(pick: Picker) -> Iterator[Case | None]:
    target = PythonTarget(CHOICES, pick)
    yield from (exact_choices(target, n, k) for n, k in ((3, 1), (3, 2), (2, 4), (4, 3)))
    yield sampled_choices(target, 20, 12)


def _string(make: Picker) -> Iterator[Case | None]:
    target = PythonTarget(STRING, make)
    yield from (exact_strings(target, *input) for input in (("xyz", 1), ("abc", 2), ("01", 5)))
    yield sampled_strings(target, digits + ascii_letters, 12)


def _each_at(index: Callable[[int, Random], int]) -> Picker:
    return lambda items, k, rng: [items[index(len(items), rng)] for _ in range(k)]


def _dealt(items: Sequence[Any], k: int, rng: Random) -> list[Any]:
    dealt: list[Any] = []
    while len(dealt) < k:
        dealt += rng.sample(items, min(len(items), k - len(dealt)))
    return dealt


_EITHER: dict[str, Picker] = {
    "never picks the last": _each_at(lambda n, rng: rng.randrange(max(1, n - 1))),
    "rounds a scaled real to the nearest index": _each_at(
        lambda n, rng: round(rng.random() * (n - 1))
    ),
    "takes a random byte modulo n": _each_at(lambda n, rng: rng.getrandbits(8) % n),
    "repeats nothing until all are used": _dealt,
    "picks once and repeats that": lambda items, k, rng: [rng.choice(items)] * k,
}


def _joined(pick: Picker) -> Picker:
    return lambda alphabet, length, rng: "".join(pick(alphabet, length, rng))


CLAIMS = [
    Claim(
        "repeated-picks.uniform",
        "each of the nᵏ sequences of k positions has probability 1/nᵏ",
        repeated_picks,
        _uniform,
        mutants={
            **_EITHER,
            "sorts its picks": lambda items, k, rng: sorted(rng.choices(items, k=k)),
            "picks among its own picks": lambda items, k, rng: rng.choices(
                rng.choices(items, k=k), k=k
            ),
        },
    ),
    Claim(
        "repeated-picks.string",
        "each of the nᵏ strings of k characters from an alphabet of n has probability 1/nᵏ",
        random_string,
        _string,
        mutants={name: _joined(pick) for name, pick in _EITHER.items()},
    ),
]

VECTORS = [
    VectorSet(
        repeated_picks,
        "the picks, in order",
        [Example("drops a repeated pick", first_draws=[2, 0, 2], items=[10, 20, 30], k=4)],
    ),
    VectorSet(
        random_string,
        "the string",
        [
            Example("never takes the last character", first_draws=[4], alphabet="abcde", length=6),
            Example("sorts the alphabet", first_draws=[0], alphabet="zyx", length=3),
        ],
    ),
]
