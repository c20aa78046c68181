"""A kind, and the sweeps that put its claims to a target."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from whp.kinds.common.cases import Case, Point
from whp.kinds.common.parameters import Parameter
from whp.targets import Shape, Target


@dataclass(frozen=True)
class Sweep:
    """Each builder is called as `builder(target, **point)`; None means it does not apply."""

    claim: str  # the id of the claim that the cases put to a target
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
class Kind:
    shape: Shape
    sweeps: Sequence[Sweep]

    @property
    def name(self) -> str:
        return self.shape.name

    @property
    def parameters(self) -> dict[str, Parameter]:
        return {name: p for sweep in self.sweeps for name, p in sweep.parameters.items()}
