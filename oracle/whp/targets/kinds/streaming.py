"""Summaries of a stream."""

from collections.abc import Callable
from typing import Any

from whp.targets.answers import number, sequence
from whp.targets.base import Args, Kind


def _count_min(f: Callable[..., Any], args: Args) -> list[Any]:
    sketch = f(args["epsilon"], args["delta"])
    for key, count in args["add"]:
        sketch.add(key, count)
    return [sketch.estimate(key) for key in args["query"]]


def _counter(f: Callable[..., Any], args: Args) -> Any:
    counter = f()
    for _ in range(args["increments"]):
        counter.increment()
    return counter.estimate()


COUNT_MIN = Kind(
    "count-min",
    "f(epsilon, delta) returns an object with add(key, count) and estimate(key)",
    _count_min,
    lambda result: tuple(map(number, sequence(result))),
)

COUNTER = Kind("counter", "f() returns an object with increment() and estimate()", _counter, number)
