"""What the hash tables ask of a hash function, and of a family to draw one from."""

from random import Random
from typing import Protocol, TypeVar

K_contra = TypeVar("K_contra", contravariant=True)


class HashFunction(Protocol[K_contra]):
    """Maps a key into range(buckets), to the same bucket every time."""

    buckets: int

    def __call__(self, key: K_contra) -> int: ...


class HashFamily(Protocol):
    """Draws a function on integer keys, as `CarterWegman` and `RandomFunction` do."""

    def __call__(self, buckets: int, *, rng: Random) -> HashFunction[int]: ...
