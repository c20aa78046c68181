"""Perfect hashing of a fixed set of n keys, with two levels of universal hashing.

Guarantee: `find` and `delete` agree with a dict, and probe two slots at worst.
Cost: n slots at the first level and fewer than 2n on average at the second; expected O(n) time
    to build. With a family that is not universal, building may never end.
Proof: proofs/hashing/perfect-hash.md
"""

from collections.abc import Mapping
from random import Random
from typing import Generic, TypeVar

from whp_reference.hashing.carter_wegman import CarterWegman
from whp_reference.hashing.family import HashFamily

V = TypeVar("V")


class CollisionFreeTable(Generic[V]):
    """One level: n keys in n² slots, so quadratic in space and in the time to build."""

    def __init__(
        self, items: Mapping[int, V], family: HashFamily = CarterWegman, *, rng: Random
    ) -> None:
        size = max(1, len(items) ** 2)
        self.hash = family(size, rng=rng)
        while len({self.hash(key) for key in items}) < len(items):
            self.hash = family(size, rng=rng)
        self.slots: list[tuple[int, V] | None] = [None] * size
        for key, value in items.items():
            self.slots[self.hash(key)] = (key, value)

    def find(self, key: int) -> V | None:
        slot = self.slots[self.hash(key)]
        return slot[1] if slot is not None and slot[0] == key else None

    def delete(self, key: int) -> None:
        index = self.hash(key)
        slot = self.slots[index]
        if slot is not None and slot[0] == key:
            self.slots[index] = None


class PerfectHashTable(Generic[V]):
    def __init__(
        self, items: Mapping[int, V], family: HashFamily = CarterWegman, *, rng: Random
    ) -> None:
        size = max(1, len(items))
        self.hash = family(size, rng=rng)
        groups: list[dict[int, V]] = [{} for _ in range(size)]
        for key, value in items.items():
            groups[self.hash(key)][key] = value
        self.tables = [
            CollisionFreeTable(group, family, rng=rng) if group else None for group in groups
        ]

    def find(self, key: int) -> V | None:
        table = self.tables[self.hash(key)]
        return None if table is None else table.find(key)

    def delete(self, key: int) -> None:
        table = self.tables[self.hash(key)]
        if table is not None:
            table.delete(key)
