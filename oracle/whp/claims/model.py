"""A claim, and the sweep that takes it to other people's code."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from whp.claims.cases import Case, Point
from whp.claims.parameters import Parameter
from whp.targets import Kind, Target


@dataclass(frozen=True)
class Sweep:
    """Each builder is called as `builder(target, **point)`; None means it does not apply."""

    kind: Kind
    builders: Sequence[Callable[..., Case | None]]
    parameters: Mapping[str, Parameter]
    points: Sequence[Point]

    def pinned(self, pins: Point) -> list[Point]:
        """The distinct points that remain when `pins` overrule them."""
        ours = {name: value for name, value in pins.items() if name in self.parameters}
        points = [{**point, **ours} for point in self.points]
        return [point for index, point in enumerate(points) if point not in points[:index]]

    def cases(self, target: Target, point: Point) -> list[Case]:
        built = (builder(target, **point) for builder in self.builders)
        return [replace(case, params=point) for case in built if case is not None]


@dataclass(frozen=True)
class Claim:
    """`cases(subject)` is called with the reference or with a mutant, which has the same shape.

    List the cases from cheap to dear: a mutant meets them in order, until one fails it. With a
    sweep, that shape is the kind's, and a mutant's name is offered as the likely cause of a like
    failure.
    """

    id: str
    statement: str
    reference: Any
    cases: Callable[[Any], Iterable[Case | None]]
    mutants: Mapping[str, Any]
    sweep: Sweep | None = None
    topic: str = ""  # set by the registry

    @property
    def algorithm(self) -> str:
        return self.id.partition(".")[0]

    @property
    def proof(self) -> str:
        return f"proofs/{self.topic}/{self.algorithm}.md"

    def cases_for(self, subject: Any) -> list[Case]:
        return [case for case in self.cases(subject) if case is not None]
