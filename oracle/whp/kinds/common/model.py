"""A kind, and the sweeps that put its claims to a target."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from random import Random

from whp.kinds.common.cases import Case, Point
from whp.kinds.common.parameters import Parameter
from whp.kinds.common.recorded import Recorded
from whp.targets import Shape, Target


@dataclass(frozen=True)
class Hunt:
    """Inputs that can only refute: `builder` makes a sampled case of each of `points(rng)`.

    Each is screened with `steps` of work, of which a call itself takes 20, but with from `least`
    to `most` trials. A suspect gets up to 40 times as many. Pins overrule the points, so the
    builder takes every parameter of its sweep.
    """

    builder: Callable[..., Case | None]
    points: Callable[[Random], Iterable[Point]]
    steps: int = 60_000
    least: int = 2
    most: int = 1_000_000

    def trials(self, case: Case) -> int:
        return min(max(self.steps // (case.cost + 20), self.least), self.most)


@dataclass(frozen=True)
class Sweep:
    """Each builder is called as `builder(target, **point)`; None means it does not apply."""

    claim: str  # the id of the claim that the cases put to a target
    builders: Sequence[Callable[..., Case | None]]
    parameters: Mapping[str, Parameter]
    points: Sequence[Point]  # the inputs that must pass
    hunts: Sequence[Hunt] = ()
    # A point under the pins. Where parameters depend on each other, it may move others or drop it.
    fit: Callable[[Point, Point], Point | None] = lambda point, pins: {**point, **pins}

    def pinned(self, pins: Point) -> list[Point]:
        """The distinct points that remain when `pins` overrule them."""
        ours = {name: value for name, value in pins.items() if name in self.parameters}
        points = [fitted for point in self.points if (fitted := self.fit(point, ours)) is not None]
        return [point for index, point in enumerate(points) if point not in points[:index]]

    def cases(self, target: Target, point: Point) -> list[Case]:
        built = (builder(target, **point) for builder in self.builders)
        return [replace(case, params=point) for case in built if case is not None]


@dataclass(frozen=True)
class Kind:
    shape: Shape
    sweeps: Sequence[Sweep]
    recorded: Recorded | None = None  # if it can be judged from a file of results

    @property
    def name(self) -> str:
        return self.shape.name

    @property
    def parameters(self) -> dict[str, Parameter]:
        return {name: p for sweep in self.sweeps for name, p in sweep.parameters.items()}
