"""The inverse transform, through the exponential and the geometric distribution."""

import math
from collections.abc import Callable, Iterator
from random import Random
from typing import Any

from whp.claims.model import Claim
from whp.claims.vectors import Example, VectorSet
from whp.kinds.common.cases import Case
from whp.kinds.variate import VARIATE, sampled_variates
from whp.targets import PythonTarget
from whp_reference.sampling.inverse_transform import exponential, geometric, inverse_transform


def _cases(law: str, *values: float) -> Callable[[Any], Iterator[Case]]:
    def cases(subject: Any) -> Iterator[Case]:
        return (sampled_variates(PythonTarget(VARIATE, subject), law, (x,)) for x in values)

    return cases


def _from_12_bits(scale: float, rng: Random) -> float:
    return -scale * math.log1p(-rng.getrandbits(12) / 2**12)


CLAIMS = [
    Claim(
        "inverse-transform.distribution",
        "the result is at most x with probability F(x); for the exponential, 1 - e^(-x/scale)",
        exponential,
        _cases("exponential", 1, 40),
        mutants={
            "takes the scale for a rate": lambda scale, rng: exponential(1 / scale, rng=rng),
            "makes its uniform real from 12 bits": _from_12_bits,
            "cuts off the tail": lambda scale, rng: min(exponential(scale, rng=rng), 5 * scale),
        },
    ),
    Claim(
        "inverse-transform.geometric",
        "the geometric result is k = 1, 2, ... with probability p(1-p)^(k-1)",
        geometric,
        _cases("geometric", 0.5, 0.002),
        mutants={
            "counts only the tails": lambda p, rng: geometric(p, rng=rng) - 1,
            "takes -p for ln(1-p)": lambda p, rng: 1 + int(exponential(1 / p, rng=rng)),
        },
    ),
]

VECTORS = [
    VectorSet(
        inverse_transform,
        "the result, for the quantile function u ↦ u^power",
        [Example("uses 1 - u", first_draws=[0.25], power=2)],
        lambda draw, power: draw(lambda u: u**power),
    ),
    VectorSet(
        exponential,
        "the waiting time",
        [
            Example("takes the scale for a rate", scale=4),
            Example("takes the logarithm of u, which may be 0", first_draws=[0.0], scale=1),
        ],
    ),
    VectorSet(
        geometric,
        "the number of tosses",
        [
            Example("counts only the tails", first_draws=[0.125], p=0.25),
            Example("takes -p for ln(1-p)", first_draws=[0.90625], p=0.5),
        ],
    ),
]
