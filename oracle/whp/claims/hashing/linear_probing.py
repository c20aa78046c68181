"""Linear probing."""

from collections.abc import Iterator

from whp.claims.hashing.open_addressing import reachable, shared_claims
from whp.claims.model import Claim
from whp_reference.hashing.linear_probing import LinearProbingTable


class _NoWrap(LinearProbingTable[int]):
    def probes(self, key: int) -> Iterator[int]:
        return iter(range(self.hash(key), len(self.slots)))


class _Squares(LinearProbingTable[int]):
    def probes(self, key: int) -> Iterator[int]:
        return ((self.hash(key) + i * i) % len(self.slots) for i in range(len(self.slots)))


CLAIMS = [
    Claim(
        "linear-probing.reachable",
        "the probes of a key visit each slot exactly once",
        LinearProbingTable,
        reachable,
        mutants={"stops at the end of the array": _NoWrap, "steps by squares": _Squares},
    ),
    *shared_claims("linear-probing", LinearProbingTable),
]
