"""Direct addressing: the table and the bit vector."""

from collections.abc import Iterator
from functools import partial
from random import Random
from typing import Any

from whp.claims.hashing.dictionary import AGREES, Factory, follow, history, spell
from whp.claims.model import Claim
from whp.claims.vectors import Example, VectorSet, each, replaying_operations
from whp.errors import Violation
from whp.kinds.common.cases import Case, always
from whp_reference.hashing.direct_address import BitVector, DirectAddressTable


def _items(table: Any) -> list[tuple[int, int]]:
    return [(key, value) for key, value in enumerate(table.slots) if value is not None]


def _dictionary(make: Factory) -> Iterator[Case]:
    def trial(universe: int, length: int, rng: Random) -> None:
        table = make(universe)
        follow(table, history(rng, range(universe), length), range(universe), _items)
        if len(table.slots) != universe:
            raise Violation("the table has the wrong size", f"{len(table.slots)} for {universe}")

    promise = f"{AGREES}, in exactly u slots"
    yield always("u=3, any 4 operations", promise, partial(trial, 3, 4), tolerance=None)
    large = partial(trial, 100, 200)
    yield always("u=100, 200 operations", promise, large, tolerance=0.1, cost=1_000)


def _bit_vector(make: Factory) -> Iterator[Case]:
    def trial(universe: int, length: int, rng: Random) -> None:
        vector, model, steps = make(universe), set(), history(rng, range(universe), length)
        for operation, key in steps:
            if operation == "insert":
                vector.add(key)
                model.add(key)
            else:
                vector.delete(key)
                model.discard(key)
        if wrong := model ^ {key for key in range(universe) if key in vector}:
            witness = f"on key {min(wrong)}, after {spell(steps)}"
            raise Violation("the bit vector disagrees with a set", witness)
        if len(vector.bytes) != -(-universe // 8):
            raise Violation("the vector has the wrong size", f"{len(vector.bytes)} for {universe}")

    promise = "it has the keys of a set, in exactly ceil(u/8) bytes"
    for universe in (8, 17):
        small = partial(trial, universe, 2)
        yield always(f"u={universe}, any 2 operations", promise, small, tolerance=None)
    large = partial(trial, 100, 200)
    yield always("u=100, 200 operations", promise, large, tolerance=0.1, cost=1_000)


class _KeepsTheFirst(DirectAddressTable[int]):
    def insert(self, key: int, value: int) -> None:
        if self.find(key) is None:
            super().insert(key, value)


class _ClosesTheGap(DirectAddressTable[int]):
    def delete(self, key: int) -> None:
        del self.slots[key]
        self.slots.append(None)


class _Flips(BitVector):
    def delete(self, key: int) -> None:
        self.bytes[key // 8] ^= 1 << (key % 8)


class _Overwrites(BitVector):
    def add(self, key: int) -> None:
        self.bytes[key // 8] = 1 << (key % 8)


CLAIMS = [
    Claim(
        "direct-address.dictionary",
        "a table of exactly u slots agrees with a dict on the keys below u",
        DirectAddressTable,
        _dictionary,
        mutants={
            "keeps the first value of a key": _KeepsTheFirst,
            "removes the slot of a deleted key": _ClosesTheGap,
        },
    ),
    Claim(
        "direct-address.bit-vector",
        "a vector of exactly ceil(u/8) bytes agrees with a set on the keys below u",
        BitVector,
        _bit_vector,
        mutants={"deletes by flipping the bit": _Flips, "overwrites the whole byte": _Overwrites},
    ),
]

_USE = [*each("insert", (0, 10), (4, 40), (0, 11)), ["delete", 4], *each("find", 0, 1, 4)]
_BIT_USE = [*each("add", 1, 7, 9), *each("delete", 7, 2), *each("contains", 1, 2, 7, 9)]

VECTORS = [
    VectorSet(
        DirectAddressTable,
        "the answers and the slots",
        [Example("keeps the old value of a key", universe=5, operations=_USE)],
        replaying_operations(slots=lambda table: table.slots),
    ),
    VectorSet(
        BitVector,
        "the answers and the bytes",
        [
            Example("deletes by flipping the bit", universe=16, operations=_BIT_USE),
            Example("rounds the number of bytes down", universe=10, operations=_BIT_USE),
        ],
        replaying_operations(bytes=lambda vector: list(vector.bytes)),
    ),
]
