"""Double hashing."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from random import Random

from whp.claims.hashing.dictionary import Factory
from whp.claims.hashing.linear_probing import table_vectors
from whp.claims.hashing.open_addressing import reachable, shared_claims
from whp.claims.model import Claim
from whp.claims.vectors import Example, each
from whp.kinds.common.cases import Case, exact, sampled
from whp.statistics import Probability
from whp_reference.hashing.carter_wegman import CarterWegman
from whp_reference.hashing.double_hashing import DoubleHashingTable
from whp_reference.hashing.open_addressing import probe_sequence
from whp_reference.hashing.random_function import RandomFunction


def _same_probes(make: Factory) -> Iterator[Case]:
    def trial(family: Factory, m: int, rng: Random) -> bool:
        table = make(m, family, rng=rng)
        return list(table.probes(0)) == list(table.probes(m))

    promise = "the keys 0 and m have the same probes with probability at most 2/m^2"
    for name, family, m in (
        ("random functions", RandomFunction, 4),
        ("random functions", RandomFunction, 8),
        ("Carter-Wegman, p=7", partial(CarterWegman, prime=7), 4),
    ):
        yield exact(f"{name}, m={m}", promise, partial(trial, family, m), at_most=Fraction(2, m**2))
    test = Probability(at_most=Fraction(2, 16**2), tolerance=1 / 16**2)
    yield sampled("Carter-Wegman, m=16", promise, partial(trial, CarterWegman, 16), test, cost=40)


class _AnyStep(DoubleHashingTable[int]):
    def probes(self, key: int) -> Iterator[int]:
        return probe_sequence(self.hash(key), self.step_hash(key) + 1, len(self.slots))


class _OneFunction(DoubleHashingTable[int]):
    def probes(self, key: int) -> Iterator[int]:
        return probe_sequence(self.hash(key), self.hash(key) | 1, len(self.slots))


class _LosesABit(DoubleHashingTable[int]):
    def probes(self, key: int) -> Iterator[int]:
        return probe_sequence(self.hash(key), self.step_hash(key) | 1, len(self.slots))


CLAIMS = [
    Claim(
        "double-hashing.reachable",
        "the step is coprime to m, so the probes of a key visit each slot exactly once",
        DoubleHashingTable,
        reachable,
        mutants={"allows an even step": _AnyStep},
    ),
    *shared_claims("double-hashing", DoubleHashingTable),
    Claim(
        "double-hashing.same-probes",
        "under a universal family, two keys have the same probes with probability at most 2/m^2",
        DoubleHashingTable,
        _same_probes,
        mutants={
            "takes the start and the step from one function": _OneFunction,
            "makes the step odd by setting its lowest bit": _LosesABit,
        },
    ),
]

_USE = [*each("insert", (2, 20), (10, 100), (18, 180)), ["delete", 10], *each("find", 10, 18)]

VECTORS = [
    table_vectors(
        DoubleHashingTable,
        [
            Example("takes an even step", first_draws=[1, 0, 1, 0], size=8, operations=_USE),
            Example("keeps its step function when it grows", size=4, operations=_USE),
        ],
    )
]
