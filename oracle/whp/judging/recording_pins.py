"""What `--set` says of a recording: the sweep's parameters, and the names of the items."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from whp.errors import UsageError
from whp.judging.request import parse_pins
from whp.kinds.weighted.weights import listed
from whp.targets.recording import Given
from whp.targets.recording.rows import label, shown
from whp.targets.recording.target import MOST_ITEMS


def read_pins(kind: str, pins: Mapping[str, str]) -> tuple[Given, dict[str, Any], Sequence[float]]:
    """What the reader is told, the pins of the sweep, and the weights if the kind has them."""
    raw = dict(pins)
    items = _items(raw.pop("items")) if "items" in raw else None
    if kind == "weighted" and ":" in raw.get("weights", ""):
        if items:
            raise UsageError("name the items once: in --set items=, or in --set weights=a:1,b:2")
        pairs = [pair.rpartition(":") for pair in raw["weights"].split(",")]
        items = _labels([name for name, _, _ in pairs])
        raw["weights"] = ",".join(weight for _, _, weight in pairs)
    point = parse_pins(kind, raw)
    if kind == "weighted" and "weights" not in point:
        raise UsageError("recorded picks need their weights: add --set weights=1,2,3 or =a:1,b:2")
    weights = listed(point.get("weights", ()))
    n = len(weights) or point.get("n")
    if items and n not in (None, len(items)):
        other = f"{n:,} weights" if weights else f"n={n}"
        raise UsageError(f"{len(items):,} items were given, and {other}")
    return Given(kind, len(items) if items else n, point.get("k"), items), point, weights


def _items(text: str) -> tuple[str, ...]:
    if span := re.fullmatch(r"(-?[0-9]{1,18})\.\.(-?[0-9]{1,18})", text):
        if not 0 <= int(span[2]) - int(span[1]) < MOST_ITEMS:
            raise UsageError(f"items must be a range of 1 to {MOST_ITEMS:,} integers, got {text}")
        return tuple(map(str, range(int(span[1]), int(span[2]) + 1)))
    return _labels(text.split(","))


def _labels(names: Sequence[str]) -> tuple[str, ...]:
    try:
        labels = tuple(map(label, names))
    except ValueError as error:
        raise UsageError(f"the list of items cannot be read: {error}") from None
    if "" in labels:
        raise UsageError(f"an item has no name in {shown(labels)}")
    ((commonest, count),) = Counter(labels).most_common(1)
    if count > 1:
        raise UsageError(f"the items must be distinct, and {shown([commonest])} is given twice")
    return labels
