"""Hash table with chaining: n keys in m lists.

Guarantee: agrees with a dict. If `h` was drawn from a universal family, the chain of an absent
    key holds at most n/m keys on average, and that of a stored key at most 1 + (n - 1)/m.
Cost: one hash and one pass over a chain an operation. A fixed `h` has keys that share a chain,
    and inserting those takes quadratic time.
Proof: proofs/hashing/chaining.md
"""

from typing import Generic, TypeVar

from whp_reference.hashing.family import HashFunction

K = TypeVar("K")
V = TypeVar("V")


class ChainedTable(Generic[K, V]):
    def __init__(self, h: HashFunction[K]) -> None:
        self.hash = h
        self.chains: list[list[tuple[K, V]]] = [[] for _ in range(h.buckets)]

    def insert(self, key: K, value: V) -> None:
        chain = self.chains[self.hash(key)]
        for position, (stored, _) in enumerate(chain):
            if stored == key:
                chain[position] = (key, value)
                return
        chain.append((key, value))

    def find(self, key: K) -> V | None:
        for stored, value in self.chains[self.hash(key)]:
            if stored == key:
                return value
        return None

    def delete(self, key: K) -> None:
        chain = self.chains[self.hash(key)]
        for position, (stored, _) in enumerate(chain):
            if stored == key:
                del chain[position]
                return
