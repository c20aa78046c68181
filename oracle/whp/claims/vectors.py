"""The inputs of known-answer vectors. A claims module lists its variants in `VECTORS`."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass
from random import Random
from typing import Any

from whp.claims.registry import declared


class Example:
    """An input that shows up code that makes the mistake `catches`.

    The draws are pseudorandom, after the values in `first_draws`: give those where the mistake
    shows only on a rare outcome.
    """

    def __init__(self, catches: str, *, first_draws: Sequence[float] = (), **input: Any) -> None:
        self.catches = catches
        self.first_draws = first_draws
        self.input = input


@dataclass(frozen=True)
class VectorSet:
    """A function or class of the reference. `output` tells a porter what to compare.

    `drive(subject, **input)` makes the output; `subject` is the reference with its `rng` bound.
    """

    reference: Any
    output: str
    examples: Sequence[Example]
    drive: Callable[..., Any] = lambda subject, **input: subject(**input)

    @property
    def algorithm(self) -> str:
        module: str = self.reference.__module__
        return module.rpartition(".")[2].replace("_", "-")

    def run(self, input: Mapping[str, Any], rng: Random) -> Any:
        bound = {"rng": rng} if "rng" in inspect.signature(self.reference).parameters else {}

        def subject(*args: Any, **kwargs: Any) -> Any:
            return self.reference(*args, **kwargs, **bound)

        return self.drive(subject, **deepcopy(input))


def in_place(subject: Callable[..., Any], items: list[Any]) -> list[Any]:
    subject(items)
    return items


def hashing(make: Callable[..., Any], keys: list[Any], **parameters: Any) -> list[int]:
    h = make(**parameters)
    return [h(key) for key in keys]


def counting(make: Callable[..., Any], increments: int, **parameters: Any) -> list[float]:
    counter, estimates = make(**parameters), []
    for _ in range(increments):
        counter.increment()
        estimates.append(float(counter.estimate()))
    return estimates


def replaying_operations(**state: Callable[[Any], Any]) -> Callable[..., dict[str, Any]]:
    """Drive a structure through the input's `operations`, then read each part of its `state`."""

    def drive(make: Callable[..., Any], operations: list[Any], **parameters: Any) -> dict[str, Any]:
        structure = make(**parameters)
        answers = [
            getattr(structure, "__contains__" if method == "contains" else method)(*arguments)
            for method, *arguments in operations
        ]
        return {"answers": answers, **{name: read(structure) for name, read in state.items()}}

    return drive


def each(method: str, *calls: Any) -> list[list[Any]]:
    """One operation for each argument, or tuple of arguments."""
    return [[method, *call] if isinstance(call, tuple) else [method, call] for call in calls]


def vector_sets_by_algorithm() -> dict[str, list[VectorSet]]:
    variants: dict[str, list[VectorSet]] = {}
    for _, variant in declared("VECTORS"):
        variants.setdefault(variant.algorithm, []).append(variant)
    return dict(sorted(variants.items()))
