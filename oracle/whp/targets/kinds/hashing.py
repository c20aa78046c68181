"""Families of hash functions."""

from collections.abc import Callable
from typing import Any

from whp.targets.answers import integer, sequence
from whp.targets.base import Args, Kind


def _hash_family(f: Callable[..., Any], args: Args) -> list[Any]:
    h = f(args["buckets"])
    return [h(key) for key in args["keys"]]


def _integers(result: Any) -> tuple[int, ...]:
    return tuple(answer if type(answer) is int else integer(answer) for answer in sequence(result))


HASH_FAMILY = Kind(
    "hash-family",
    "f(buckets) returns a freshly drawn function from a key to a bucket in range(buckets)",
    _hash_family,
    _integers,
)
