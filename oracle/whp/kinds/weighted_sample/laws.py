"""The two promises of a weighted sample, and what follows from each."""

from collections import defaultdict
from fractions import Fraction
from functools import lru_cache
from random import Random
from typing import Any

import numpy as np

from whp.kinds.common.cells import Integers
from whp.kinds.weighted.weights import Numbers

Subset = tuple[int, ...]


def obstacle(weights: Numbers, k: int, law: str) -> str | None:
    """Why no sample of k can have that distribution, if none can."""
    if (positive := sum(weight > 0 for weight in weights)) < k:
        return f"k={k} needs {k} positive weights, and there are {positive}"
    if law == "inclusion" and (most := k * (max(weights) / sum(weights))) > 1 + 1e-15:
        return f"with law=inclusion and k={k}, the heaviest item's probability would be {most:.4g}"
    return None


@lru_cache(maxsize=64)
def successive_subsets(weights: Numbers, k: int, number: type = float) -> dict[Subset, Any]:
    """The probability of each subset after k draws, summed over the orders that give it.

    Ask for a `Fraction` only of a few weights, since the denominators multiply.
    """
    exact = {item: Fraction(weight) for item, weight in enumerate(weights) if weight}
    law: dict[Subset, Any] = {(): number(1)}
    for _ in range(k):
        before, law = law, defaultdict(number)
        for subset, mass in before.items():
            left = {item: weight for item, weight in exact.items() if item not in subset}
            total = sum(left.values())
            for item, weight in left.items():
                law[tuple(sorted((*subset, item)))] += mass * number(weight / total)
    return {subset: min(mass, number(1)) for subset, mass in law.items()}


def successive_samples(weights: Any, k: int, trials: int, rng: Random) -> Integers:
    """Ideal samples: the k items that come first, after exponential waits at their weights."""
    waits = np.random.default_rng(rng.getrandbits(128)).standard_exponential((trials, len(weights)))
    with np.errstate(divide="ignore"):
        keys = np.log(waits) - np.log(weights)
    return np.argpartition(keys, k - 1, axis=1)[:, :k]
