"""Direct addressing: a key is its own position.

Guarantee: the table agrees with a dict, and the bit vector with a set.
Cost: one slot an operation; a slot, or a bit, for every key of the universe, stored or not.
Proof: proofs/hashing/direct-address.md
"""

from typing import Generic, TypeVar

V = TypeVar("V")


class DirectAddressTable(Generic[V]):
    def __init__(self, universe: int) -> None:
        if universe < 0:
            raise ValueError(f"universe must not be negative, got {universe}")
        self.slots: list[V | None] = [None] * universe

    def insert(self, key: int, value: V) -> None:
        _check_key(key, len(self.slots))
        self.slots[key] = value

    def find(self, key: int) -> V | None:
        _check_key(key, len(self.slots))
        return self.slots[key]

    def delete(self, key: int) -> None:
        _check_key(key, len(self.slots))
        self.slots[key] = None


class BitVector:
    """For keys without values: eight keys to a byte."""

    def __init__(self, universe: int) -> None:
        if universe < 0:
            raise ValueError(f"universe must not be negative, got {universe}")
        self.universe = universe
        self.bytes = bytearray((universe + 7) // 8)

    def add(self, key: int) -> None:
        _check_key(key, self.universe)
        self.bytes[key // 8] |= 1 << (key % 8)

    def __contains__(self, key: int) -> bool:
        _check_key(key, self.universe)
        return self.bytes[key // 8] & (1 << (key % 8)) != 0

    def delete(self, key: int) -> None:
        _check_key(key, self.universe)
        self.bytes[key // 8] &= ~(1 << (key % 8))


def _check_key(key: int, universe: int) -> None:
    if not 0 <= key < universe:
        raise ValueError(f"key must be in [0, {universe}), got {key}")
