"""Fresh keys for each trial, in the styles that trip weak hash functions."""

from random import Random
from string import ascii_lowercase
from typing import Any

from whp.kinds.common.parameters import choice

STYLES = ("random", "short", "decimal", "long")
KEY_PARAMETERS = {"keys": choice("str", "int"), "style": choice(*STYLES)}
MOST_SHORT = 5_000  # more would be so many of all short keys that trials share a fixed hash's luck
FRESH_KEYS = (
    "Each trial uses a new structure and fresh random keys. If the hash function is fixed, the "
    "keys are the only randomness, and the verdict is about such keys, not about the worst ones."
)

_PAIRS = [a + b for a in ascii_lowercase for b in ascii_lowercase]
_PADDING = "/a/long/stretch/that/all/the/keys/have/in/common" * 2


def fresh_keys(rng: Random, count: int, keys: str = "str", style: str = "random") -> list[Any]:
    """Distinct keys. Integers stay below 2^53, which every JSON reader holds exactly."""
    if style == "decimal":
        start = rng.randrange(10**9)
        numbers = list(range(start, start + count))
    else:
        numbers = rng.sample(range(max(26**4, 4 * count) if style == "short" else 2**31), count)
    if keys == "int":
        return [number << 20 for number in numbers] if style == "long" else numbers
    if style == "short":
        return [f"{_PAIRS[n % 676]}{_PAIRS[n // 676 % 676]}{n // 26**4 or ''}" for n in numbers]
    template = {"random": "k{:08x}", "decimal": "{}", "long": f"{_PADDING}/{{:x}}{_PADDING}"}[style]
    return list(map(template.format, numbers))


def keys_label(keys: str, style: str) -> str:
    return f"{style} {'integer ' if keys == 'int' else ''}keys"
