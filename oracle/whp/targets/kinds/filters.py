"""Approximate sets."""

from collections.abc import Callable
from typing import Any

from whp.targets.answers import boolean, list_of
from whp.targets.base import Args, Kind


def _bloom(f: Callable[..., Any], args: Args) -> list[bool]:
    bloom = f(args["capacity"], args["error_rate"])
    for key in args["add"]:
        bloom.add(key)
    return [key in bloom for key in args["query"]]


def _counting_bloom(f: Callable[..., Any], args: Args) -> list[bool]:
    bloom = f(args["capacity"], args["error_rate"])
    answers = []
    for operation, keys in args["steps"]:
        for key in keys:
            if operation == "add":
                bloom.add(key)
            elif operation == "query":
                answers.append(key in bloom)
            elif key in bloom:  # an exact set keeps one copy, and refuses a second removal
                bloom.remove(key)
    return answers


BLOOM = Kind(
    "bloom",
    "f(capacity, error_rate) returns an object with add(key) and `in`",
    _bloom,
    list_of(boolean),
)

COUNTING_BLOOM = Kind(
    "counting-bloom",
    "f(capacity, error_rate) returns an object with add(key), remove(key) and `in`",
    _counting_bloom,
    list_of(boolean),
)
