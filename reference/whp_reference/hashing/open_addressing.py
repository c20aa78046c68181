"""Open addressing with growth: what linear probing and double hashing share.

Guarantee: agrees with a dict if the probes of each key visit every slot. Fewer than half of
    the slots are ever in use between operations.
Cost: at most one probe more than there are slots in use. Rebuilds move at most two keys for
    each insertion.
Proof: proofs/hashing/linear-probing.md
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from enum import Enum
from random import Random
from typing import Generic, TypeVar

from whp_reference.hashing.carter_wegman import CarterWegman
from whp_reference.hashing.family import HashFamily

V = TypeVar("V")


class Slot(Enum):
    EMPTY = "empty"
    DELETED = "deleted"  # a search must go on past it


def probe_sequence(start: int, step: int, size: int) -> Iterator[int]:
    return ((start + i * step) % size for i in range(size))


class OpenAddressTable(ABC, Generic[V]):
    def __init__(self, size: int = 8, family: HashFamily = CarterWegman, *, rng: Random) -> None:
        if size < 2 or size.bit_count() != 1:
            raise ValueError(f"size must be a power of two and at least 2, got {size}")
        self.family = family
        self.rng = rng
        self.clear(size)

    @abstractmethod
    def draw_hashes(self) -> None: ...

    @abstractmethod
    def probes(self, key: int) -> Iterator[int]: ...

    def clear(self, size: int) -> None:
        self.slots: list[tuple[int, V] | Slot] = [Slot.EMPTY] * size
        self.used = 0  # slots that are not EMPTY
        self.draw_hashes()

    def locate(self, key: int) -> int:
        """The slot that holds `key`, or else the first empty one among its probes."""
        for index in self.probes(key):
            slot = self.slots[index]
            if slot is Slot.EMPTY or (slot is not Slot.DELETED and slot[0] == key):
                return index
        raise RuntimeError(f"the probes of key {key} reach no empty slot")

    def insert(self, key: int, value: V) -> None:
        index = self.locate(key)
        if self.slots[index] is Slot.EMPTY:
            self.used += 1
        self.slots[index] = (key, value)
        if 2 * self.used >= len(self.slots):
            self.rebuild()

    def find(self, key: int) -> V | None:
        slot = self.slots[self.locate(key)]
        return None if isinstance(slot, Slot) else slot[1]

    def delete(self, key: int) -> None:
        index = self.locate(key)
        if self.slots[index] is not Slot.EMPTY:
            self.slots[index] = Slot.DELETED

    def rebuild(self) -> None:
        items = [slot for slot in self.slots if not isinstance(slot, Slot)]
        size = len(self.slots)
        self.clear(2 * size if 4 * len(items) > size else size)
        for key, value in items:
            self.insert(key, value)
