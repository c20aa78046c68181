"""Released quantile and similarity sketches: whp check KIND examples/libraries/sketches.py:NAME

Each imports its package when it is called, so that only the one under test need be installed.
"""

from functools import cache


@cache
def _least_k(epsilon):
    from datasketches import kll_doubles_sketch

    error = kll_doubles_sketch.get_normalized_rank_error
    return next(k for k in range(8, 2**16) if error(k, False) <= epsilon)


class Kll:
    def __init__(self, epsilon):
        from datasketches import kll_doubles_sketch

        self.sketch = kll_doubles_sketch(_least_k(epsilon))
        self.add, self.quantile = self.sketch.update, self.sketch.get_quantile

    def merge(self, other):
        self.sketch.merge(other.sketch)


class DDSketch:
    def __init__(self, epsilon):
        import ddsketch

        self.sketch = ddsketch.DDSketch(epsilon)

    def add(self, x):
        self.sketch.add(x)

    def merge(self, other):
        self.sketch.merge(other.sketch)

    def quantile(self, q):
        return self.sketch.get_quantile_value(q)


class DatasketchMinHash:
    def __init__(self, hashes, seed):
        from datasketch import MinHash

        self.sketch = MinHash(hashes, seed)

    def add(self, key):
        self.sketch.update(key.encode())

    def merge(self, other):
        self.sketch.merge(other.sketch)

    def similarity(self, other):
        return self.sketch.jaccard(other.sketch)


class RensaRMinHash:
    name = "RMinHash"

    def __init__(self, hashes, seed):
        import rensa

        self.sketch = getattr(rensa, self.name)(hashes, seed)

    def add(self, key):
        self.sketch.update([key])

    def similarity(self, other):
        return self.sketch.jaccard(other.sketch)


class RensaCMinHash(RensaRMinHash):
    name = "CMinHash"
