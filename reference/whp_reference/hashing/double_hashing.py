"""Double hashing, with growth: a second hash function gives each key a step of its own.

Guarantee: agrees with a dict, deletions included; the probes of a key visit every slot. With a
    universal family and m slots, two keys have the same probes with probability at most 2/m².
Cost: at most one probe more than there are slots in use, so inserting keys that all hash alike
    takes quadratic time. Rebuilds move at most two keys for each insertion.
Proof: proofs/hashing/double-hashing.md
"""

from collections.abc import Iterator
from typing import TypeVar

from whp_reference.hashing.open_addressing import OpenAddressTable, probe_sequence

V = TypeVar("V")


class DoubleHashingTable(OpenAddressTable[V]):
    def draw_hashes(self) -> None:
        self.hash = self.family(len(self.slots), rng=self.rng)
        self.step_hash = self.family(len(self.slots) // 2, rng=self.rng)

    def probes(self, key: int) -> Iterator[int]:
        step = 2 * self.step_hash(key) + 1  # odd, hence coprime to the size, a power of two
        return probe_sequence(self.hash(key), step, len(self.slots))
