"""Families of hash functions."""

from collections.abc import Callable
from typing import Any

from whp.targets.answers import integer, list_of
from whp.targets.base import Args, Kind


def _hash_family(f: Callable[..., Any], args: Args) -> list[Any]:
    h = f(args["buckets"])
    return [h(key) for key in args["keys"]]


HASH_FAMILY = Kind(
    "hash-family",
    "f(buckets) returns a freshly drawn function from a key to a bucket in range(buckets)",
    _hash_family,
    list_of(integer),
)
