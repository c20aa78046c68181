"""A large cut by coin tosses: one try, and the best of k.

Guarantee: let m > 0 be the weight of all edges but self-loops. One try has mean size m/2, and
    the best of k has size at most m/4 with probability at most (2/3)^k. A side may be empty.
Cost: n random bits a try, and one pass over the edges to measure it.
Proof: proofs/graphs/max-cut.md
"""

from random import Random

from whp_reference.graphs.cuts import Edges, cut_size


def random_cut(n: int, *, rng: Random) -> list[int]:
    if n < 0:
        raise ValueError(f"n must not be negative, got {n}")
    return [vertex for vertex in range(n) if rng.randrange(2)]


def best_random_cut(n: int, edges: Edges, k: int, *, rng: Random) -> list[int]:
    if k < 1:
        raise ValueError(f"k must be at least 1, got {k}")
    tries = (random_cut(n, rng=rng) for _ in range(k))
    return max(tries, key=lambda side: cut_size(n, edges, side))


def max_cut_tries(m: int) -> int:
    """The least k ≥ 1 with (2/3)^k ≤ 1/m."""
    if m < 1:
        raise ValueError(f"m must be at least 1, got {m}")
    k = 1
    while m * 2**k > 3**k:
        k += 1
    return k
