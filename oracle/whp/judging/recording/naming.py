"""A verdict in the file's own labels.

The kinds number the items from 0, and speak of `item 3`, `items 3-7` and rows such as `(2, 0, 1)`.
"""

import re
from collections.abc import Sequence
from dataclasses import replace

from whp.kinds.common.cases import View
from whp.targets.recording.source import is_integer, shown
from whp.verdict import Series, Verdict

_MENTION = re.compile(
    r"\b(items? |item among )(\d++)(?:(?:-| to )(\d++))?(?! apart)"
    r"|(\(\d+,(?: \d+,?)*\)|\[\d+(?:, \d+)*\])"
)


def in_labels(verdict: Verdict, views: Sequence[View], items: Sequence[str]) -> Verdict:
    if all(label == str(number) for number, label in enumerate(items)):
        return verdict
    of_items = {view.name for view in views if view.cell == "item {}"}

    def series(one: Series) -> Series:
        prefix = "item " * (one.name in of_items)
        labels = (_renamed(prefix + label, items).removeprefix(prefix) for label in one.labels)
        return replace(one, name=_renamed(one.name, items), labels=tuple(labels))

    return replace(
        verdict,
        promise=_renamed(verdict.promise, items),
        finding=_renamed(verdict.finding, items),
        measure=verdict.measure and _renamed(verdict.measure, items),
        evidence=tuple(map(series, verdict.evidence)),
    )


def numbering(items: Sequence[str], *, given: bool) -> list[str]:
    """For what has no label: remainders, and the axis of a heat map."""
    if all(label == str(number) for number, label in enumerate(items)):
        return []
    numbers = dict.fromkeys([*range(min(3, len(items))), len(items) - 1])
    pairs = ", ".join(f"{shown([items[number]])} is {number}" for number in numbers)
    order = "the order given" if given else "natural order"
    return [f"Remainders and heat maps number the items from 0, in {order}: {pairs}."]


def _renamed(text: str, items: Sequence[str]) -> str:
    def name(number: str) -> str:
        label = items[int(number)] if int(number) < len(items) else number
        return label if is_integer(label) else shown([label])

    def mention(found: re.Match[str]) -> str:
        word, first, last, row = found.groups()
        if row:
            return row[0] + ", ".join(map(name, re.findall(r"\d+", row))) + row[-1]
        return word + name(first) + (f" to {name(last)}" if last else "")

    return _MENTION.sub(mention, text)
