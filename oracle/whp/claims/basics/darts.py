"""Area by darts."""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from random import Random
from typing import Any, NamedTuple

from whp.claims.model import Claim
from whp.claims.vectors import Example, VectorSet
from whp.kinds.common.cases import Case, exact, sampled
from whp.statistics import BoundedMean, Probability
from whp_reference.basics.darts import darts_area

Estimator = Callable[..., Any]


class _Shape(NamedTuple):
    name: str
    inside: Callable[[Any, Any], bool]
    width: Any
    height: Any
    area: Any

    @property
    def sheet(self) -> Any:
        return self.width * self.height

    def label(self, darts: int) -> str:
        return f"{self.name}, {darts} dart{'s' * (darts != 1)}"

    def estimate(self, estimator: Estimator, darts: int, rng: Random) -> Any:
        return estimator(self.inside, self.width, self.height, darts, rng=rng)


# Sides that are parallel to the axes can be enumerated, and fractions keep the estimate exact.
_ELL = _Shape("an L on 3 x 2", lambda x, y: x < 1 or y < 1, Fraction(3), Fraction(2), 4)
_HALF = _Shape("half of 3 x 2", lambda x, y: y < 1, Fraction(3), Fraction(2), 3)
_DISC = _Shape("a quarter disc on 1.5 x 1", lambda x, y: x * x + y * y < 1, 1.5, 1, math.pi / 4)


def _unbiased(estimator: Estimator) -> Iterator[Case]:
    for darts in (1, 3):
        trial = partial(_ELL.estimate, estimator, darts)
        yield exact(_ELL.label(darts), "the estimate has mean 4", trial, equals=_ELL.area)
    test = BoundedMean(equals=_DISC.area, bounds=(0, _DISC.sheet), tolerance=0.02)
    trial = partial(_DISC.estimate, estimator, 100)
    yield sampled(_DISC.label(100), "the estimate has mean pi/4", trial, test, cost=100)


def _variance(estimator: Estimator) -> Iterator[Case]:
    def squared_error(shape: _Shape, darts: int, rng: Random) -> Any:
        return (shape.estimate(estimator, darts, rng) - shape.area) ** 2

    def variance(shape: _Shape, darts: int) -> Any:
        return shape.area * (shape.sheet - shape.area) / darts

    for darts in (1, 2, 5):
        due, trial = variance(_ELL, darts), partial(squared_error, _ELL, darts)
        yield exact(_ELL.label(darts), f"the variance is {due}", trial, equals=due)
    for darts in (4, 32):
        due, trial = variance(_DISC, darts), partial(squared_error, _DISC, darts)
        test = BoundedMean(equals=due, bounds=(0, _DISC.sheet**2), tolerance=due / 2)
        yield sampled(_DISC.label(darts), f"the variance is {due:.3g}", trial, test, cost=darts)


def _error(estimator: Estimator) -> Iterator[Case]:
    def case(shape: _Shape, darts: int, epsilon: Fraction) -> Case:
        def off(rng: Random) -> bool:
            error = abs(shape.estimate(estimator, darts, rng) - shape.area)
            return bool(error >= epsilon * shape.sheet)

        spread = darts * epsilon**2
        bound = min(float(1 / (4 * spread)), 2 * math.exp(-2 * spread))
        promise = f"it is off by {epsilon} of the sheet with probability at most {bound:.3g}"
        if shape is _HALF:
            return exact(shape.label(darts), promise, off, at_most=bound)
        test = Probability(at_most=bound, tolerance=bound / 2)
        return sampled(shape.label(darts), promise, off, test, cost=darts)

    yield case(_HALF, 2, Fraction(1, 2))  # Chebyshev's bound is met
    yield case(_HALF, 10, Fraction(1, 2))
    yield case(_DISC, 200, Fraction(1, 10))


def _on_the_diagonal(inside: Any, width: Any, height: Any, darts: int, *, rng: Random) -> Any:
    return darts_area(lambda x, _: inside(x, x / width * height), width, height, darts, rng=rng)


def _share(inside: Any, width: Any, height: Any, darts: int, *, rng: Random) -> Any:
    return darts_area(inside, width, height, darts, rng=rng) / (width * height)


def _throwing(distinct: Callable[[int], int]) -> Estimator:
    return lambda inside, width, height, darts, rng: darts_area(
        inside, width, height, distinct(darts), rng=rng
    )


_ONE_DART = {"throws the same dart every time": _throwing(lambda darts: 1)}

CLAIMS = [
    Claim(
        "darts.unbiased",
        "the estimate has the area A of the shape as its mean",
        darts_area,
        _unbiased,
        mutants={
            "uses one draw for both coordinates": _on_the_diagonal,
            "does not scale by the area of the sheet": _share,
        },
    ),
    Claim(
        "darts.variance",
        "with d darts on a sheet of area S, the estimate has variance A(S-A)/d",
        darts_area,
        _variance,
        mutants={**_ONE_DART, "counts each dart twice": _throwing(lambda darts: (darts + 1) // 2)},
    ),
    Claim(
        "darts.error",
        "it is off by εS or more with probability at most 1/(4dε²), and at most 2e^(-2dε²)",
        darts_area,
        _error,
        mutants=_ONE_DART,
    ),
]

VECTORS = [
    VectorSet(
        darts_area,
        "the estimated area of the shape x² + y² < radius²",
        [
            Example("returns the share of hits", radius=2, width=2, height=3, darts=10),
            Example(
                "draws y before x", first_draws=[0.125, 0.75], radius=1, width=4, height=1, darts=1
            ),
        ],
        lambda area, radius, **sheet: area(lambda x, y: x * x + y * y < radius**2, **sheet),
    )
]
