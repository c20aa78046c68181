"""The `weights` parameter: a list of numbers or the name of a long one, and the lists to try."""

import math
from collections.abc import Callable
from functools import cache

from whp.kinds.common.parameters import Parameter, as_text

Numbers = tuple[float, ...]
Weights = Numbers | str

_PRESETS: dict[str, tuple[int, Callable[[int], float]]] = {
    "ramp-100": (100, lambda i: i + 1),
    "rugged-1000": (1_000, lambda i: (i * i * 7 + i) % 23 * (i % 3)),  # unsorted, with zeros
    "dust-1000": (1_000, lambda i: 0.32 if i in (0, 500, 999) else 4e-5),
    "zipf-2000": (2_000, lambda i: 1 / (i * 773 % 2_000 + 1)),
    "ramp-100000": (100_000, lambda i: i + 1),  # most of the weight lies past a 16-bit index
}

HARD: list[Weights] = [
    (2.5,),
    (1, 1),  # with small integers, an error of one at either end is large
    (1, 2, 3),
    (5, 1, 4, 2, 3),
    (0, 1, 2),
    (2, 0, 0, 1),
    (1, 2, 0),
    (0.0, 0.2, 0.0, 0.7, 0.1, 0.0),
    (0.1, 0.3, 0.2),
    (1.4, 0.4, 2.6),  # rounding to 0, 2, 6 or 9 digits distorts one of these four
    (0.014, 0.004, 0.026),
    (1.4e-6, 4e-7, 2.6e-6),
    (1.4e-9, 4e-10, 2.6e-9),
    (3e-300, 1e-300, 2e-300),
    (2**31 - 1, 2**30, 2**31 - 2),  # each fits in 32 bits, and the sum does not
    (2**50, 3 * 2**50, 2**51),
    (2e300, 3e300, 1e300),
    (1e-20, 1.0, 1e-12, 2.0),
    (0.7, 0.29, 0.01),
    (250, 1, 100, 149),
    *_PRESETS,
]


@cache
def _preset(name: str) -> Numbers:
    n, weight = _PRESETS[name]
    return tuple(map(weight, range(n)))


def listed(weights: Weights) -> Numbers:
    return _preset(weights) if isinstance(weights, str) else weights


def label(weights: Weights) -> str:
    text = as_text(weights)
    return f"weights {text}" if len(text) <= 60 else f"{len(weights):,} weights {text[:30]}..."


def _number(text: str) -> float:
    """An integer stays one, as far as JSON carries it: some code treats the two types apart."""
    value = float(text)
    return int(value) if text.strip().isdecimal() and value < 2**53 else value


def _convert(text: str) -> Weights:
    return text if text in _PRESETS else tuple(map(_number, text.split(",")))


def _allows(weights: Weights) -> bool:
    return isinstance(weights, str) or (min(weights) >= 0 and 0 < sum(weights) < math.inf)


WEIGHTS = Parameter(
    "numbers such as 1,0,2.5, none negative and with a positive finite sum, or one of "
    + ", ".join(_PRESETS),
    _convert,
    _allows,
)
