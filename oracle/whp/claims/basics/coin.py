"""The biased coin."""

from collections.abc import Callable, Iterator
from random import Random

from whp.claims.model import Claim
from whp.claims.vectors import Example, VectorSet
from whp.kinds.bernoulli import BERNOULLI, exact_tosses, sampled_tosses
from whp.kinds.common.cases import Case
from whp.targets import PythonTarget
from whp_reference.basics.coin import coin


def _toss(p: float, *, rng: Random) -> bool:
    return coin(*p.as_integer_ratio(), rng=rng)


def _bias(toss: Callable[..., bool]) -> Iterator[Case]:
    target = PythonTarget(BERNOULLI, toss)
    yield from (exact_tosses(target, p) for p in (0.0, 1.0, 0.5, 1 / 3, 1e-4, 1 - 1e-4))
    yield from (sampled_tosses(target, p) for p in (0.3, 0.004))


CLAIMS = [
    Claim(
        "coin.bias",
        "the coin is true with probability p, for every p from 0 to 1",
        _toss,
        _bias,
        mutants={
            "compares the wrong way round": lambda p, rng: rng.random() > p,
            "rounds p to a whole percent": lambda p, rng: rng.randrange(100) < round(100 * p),
            "counts a tie of whole percents as true": lambda p, rng: rng.randrange(100) <= 100 * p,
            "rounds p down to 8 bits": lambda p, rng: rng.getrandbits(8) < int(256 * p),
            "is true once in the whole number nearest to 1/p": lambda p, rng: (
                p > 0 and rng.randrange(round(1 / p)) == 0
            ),
        },
    )
]

VECTORS = [
    VectorSet(
        coin,
        "whether it came up",
        [
            Example("counts a tie as true", first_draws=[0], numerator=0, denominator=1),
            Example("divides in integers", first_draws=[0.25], numerator=1, denominator=3),
        ],
    )
]
