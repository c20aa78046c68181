"""Linear probing."""

from collections.abc import Iterator
from typing import Any

from whp.claims.hashing.open_addressing import reachable, shared_claims
from whp.claims.model import Claim
from whp.claims.vectors import Example, VectorSet, each, replaying_operations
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


def _slots(table: Any) -> list[Any]:
    return [slot if isinstance(slot, tuple) else slot.value for slot in table.slots]


def table_vectors(table: type, examples: list[Example]) -> VectorSet:
    """First draws of a = 1 and b = 0 make a hash function the key modulo its range."""
    output = "the answers, and each slot as [key, value], empty or deleted"
    return VectorSet(table, output, examples, replaying_operations(slots=_slots))


_COLLIDING = each("insert", (7, 70), (15, 150))

VECTORS = [
    table_vectors(
        LinearProbingTable,
        [
            Example("does not wrap around", first_draws=[1, 0], size=8, operations=_COLLIDING),
            Example(
                "empties the slot of a deleted key",
                first_draws=[1, 0],
                size=8,
                operations=[*_COLLIDING, ["delete", 7], *each("find", 7, 15)],
            ),
            Example(
                "grows only when more than half full",
                size=4,
                operations=each("insert", (1, 10), (2, 20), (3, 30), (4, 40)),
            ),
            Example(
                "doubles a table that is full of deleted keys",
                size=4,
                operations=[["insert", 1, 10], ["delete", 1], ["insert", 2, 20]],
            ),
        ],
    )
]
