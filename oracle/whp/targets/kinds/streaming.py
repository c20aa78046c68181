"""Summaries of a stream."""

from collections.abc import Callable
from typing import Any

from whp.targets.answers import list_of, number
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


def _distinct(f: Callable[..., Any], args: Args) -> list[Any]:
    sketch, estimates = f(args["epsilon"]), []
    for batch in args["batches"]:
        for key in batch:
            sketch.add(key)
        estimates.append(sketch.estimate())
    return estimates


COUNT_MIN = Kind(
    "count-min",
    "f(epsilon, delta) returns an object with add(key, count) and estimate(key)",
    _count_min,
    list_of(number),
)

COUNTER = Kind("counter", "f() returns an object with increment() and estimate()", _counter, number)

DISTINCT = Kind(
    "distinct",
    "f(epsilon) returns an object with add(key) and estimate(), of relative standard error epsilon",
    _distinct,
    list_of(number),
)
