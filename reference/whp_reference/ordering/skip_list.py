"""Skip list: a sorted set in linked lists, each of which keeps a share p of the one below.

Guarantee: the answers are those of a sorted list, whatever the random draws.
Cost: n/(1 - p) nodes expected, and at most log_{1/p}(n)/p + 1/(1 - p) moves expected in a search.
Proof: proofs/ordering/skip-list.md
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from random import Random
from typing import Generic

from whp_reference.basics.coin import coin
from whp_reference.ordering.partition import K


class Tower(Generic[K]):
    """The nodes of one key, one a level. `right[level]` is the next tower on that level."""

    key: K  # unset in the head, which stands for minus infinity

    def __init__(self, height: int) -> None:
        self.right: list[Tower[K] | None] = [None] * height


class SkipList(Generic[K]):
    def __init__(self, p: float | Fraction = 0.5, *, rng: Random) -> None:
        if not 0 < p < 1:
            raise ValueError(f"p must be between 0 and 1, got {p}")
        self.p = p
        self.rng = rng
        self.head: Tower[K] = Tower(1)

    def draw_height(self) -> int:
        height = 1
        while coin(self.p, 1, rng=self.rng):
            height += 1
        return height

    def search(self, may_pass: Callable[[K], bool]) -> list[Tower[K]]:
        """For each level, bottom first, the last tower whose key may be passed, or the head."""
        tower, path = self.head, []
        for level in reversed(range(len(self.head.right))):
            while (ahead := tower.right[level]) is not None and may_pass(ahead.key):
                tower = ahead
            path.append(tower)
        return path[::-1]

    def predecessor(self, key: K) -> K | None:
        """The largest stored key that is at most `key`, or None."""
        tower = self.search(lambda stored: not key < stored)[0]
        return None if tower is self.head else tower.key

    def insert(self, key: K) -> None:
        """Do nothing if the key is already stored."""
        path = self.search(lambda stored: stored < key)
        found = path[0].right[0]
        if found is not None and not key < found.key:
            return
        tower: Tower[K] = Tower(self.draw_height())
        tower.key = key
        for level in range(len(tower.right)):
            if level == len(path):
                self.head.right.append(None)
                path.append(self.head)
            tower.right[level], path[level].right[level] = path[level].right[level], tower

    def delete(self, key: K) -> None:
        """Do nothing if the key is not stored."""
        path = self.search(lambda stored: stored < key)
        found = path[0].right[0]
        if found is None or key < found.key:
            return
        for level, ahead in enumerate(found.right):
            path[level].right[level] = ahead
        while len(self.head.right) > 1 and self.head.right[-1] is None:
            self.head.right.pop()

    def __iter__(self) -> Iterator[K]:
        tower = self.head.right[0]
        while tower is not None:
            yield tower.key
            tower = tower.right[0]
