"""One claim over several variants of an algorithm, and faulty partitions for their mutants."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from random import Random
from typing import Any

from whp.kinds.common.cases import Case
from whp_reference.ordering.partition import compare, partition

Algorithm = Callable[..., Any]
Groups = tuple[list[Any], list[Any], list[Any]]
Split = Callable[[Sequence[Any], int], Groups]


@dataclass(frozen=True)
class Implementations:
    """Called, it runs the first of them, so it has the Python shape of their kind."""

    named: dict[str, Algorithm]

    def __call__(self, *args: Any, rng: Random) -> Any:
        return next(iter(self.named.values()))(*args, rng=rng)


def each_implementation(
    cases: Callable[[Algorithm], Iterator[Case]],
) -> Callable[[Any], Iterator[Case]]:
    """The cases of every variant of the reference, or of a mutant, which is one function."""

    def of(subject: Any) -> Iterator[Case]:
        if not isinstance(subject, Implementations):
            yield from cases(subject)
            return
        for name, variant in subject.named.items():
            yield from (replace(case, label=f"{name}: {case.label}") for case in cases(variant))

    return of


def ties_go_above(items: Sequence[Any], pivot_index: int) -> Groups:
    below, equal, above = partition(items, pivot_index)
    return below, equal[:1], equal[1:] + above


def pivot_meets_itself(items: Sequence[Any], pivot_index: int) -> Groups:
    compare(items[pivot_index], items[pivot_index])
    return partition(items, pivot_index)


def a_pass_for_each_side(items: Sequence[Any], pivot_index: int) -> Groups:
    below, equal, _ = partition(items, pivot_index)
    return below, equal, partition(items, pivot_index)[2]
