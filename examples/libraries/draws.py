"""Integers, strings, coins and samples: whp check KIND examples/libraries/draws.py:NAME

Each imports its package when it is called, so that only the one under test need be installed.
"""

import secrets

import numpy


def secrets_integer(low, high):
    return low + secrets.randbelow(high - low + 1)


def numpy_integer(low, high, size, rng: numpy.random.Generator):
    return rng.integers(low, high, size, endpoint=True)


def secrets_string(alphabet, length):
    return "".join(secrets.choice(alphabet) for _ in range(length))


def nanoid_string(alphabet, length):
    import nanoid

    return nanoid.generate(alphabet, length)


def numpy_bernoulli(p, size, rng: numpy.random.Generator):
    return rng.binomial(1, p, size)


def more_itertools_choices(items, k):
    import more_itertools

    return more_itertools.random_product(items, repeat=k)


def numpy_weighted_sample(items, weights, k, rng: numpy.random.Generator):
    return rng.choice(items, k, replace=False, p=numpy.divide(weights, sum(weights)))


def more_itertools_weighted_sample(items, weights, k):
    """It divides by the weights, so those of 0 are taken out first."""
    import more_itertools

    kept = [item for item, weight in zip(items, weights, strict=True) if weight]
    return more_itertools.sample(kept, k, weights=filter(None, weights))
