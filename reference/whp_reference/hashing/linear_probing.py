"""Linear probing, with growth: try h(key), h(key) + 1, h(key) + 2, …

Guarantee: agrees with a dict, deletions included; the probes of a key visit every slot.
Cost: at most one probe more than there are slots in use, so inserting keys that all hash alike
    takes quadratic time. Rebuilds move at most two keys for each insertion.
Proof: proofs/hashing/linear-probing.md
"""

from collections.abc import Iterator
from typing import TypeVar

from whp_reference.hashing.open_addressing import OpenAddressTable, probe_sequence

V = TypeVar("V")


class LinearProbingTable(OpenAddressTable[V]):
    def draw_hashes(self) -> None:
        self.hash = self.family(len(self.slots), rng=self.rng)

    def probes(self, key: int) -> Iterator[int]:
        return probe_sequence(self.hash(key), 1, len(self.slots))
