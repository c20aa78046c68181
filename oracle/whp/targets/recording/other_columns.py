"""Noticing a column that is no part of the result, so that it is not judged as a fault.

Nothing here picks columns: it only stops the run, and the user picks them.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from whp.targets.forms import Items
from whp.targets.recording.layout import Layout, well_formed
from whp.targets.recording.source import OtherColumns, is_integer, shown

_REMARK = re.compile(r"^(?:note|remark|comment|status)s?$", re.IGNORECASE)

Cells = Sequence[tuple[str, ...]]


def refuse_other_columns(layout: Layout, form: Items) -> None:
    # Among other columns, the header may have been taken for the first row.
    rows = [row.labels for row in layout.head[1:] if len(row.labels) == layout.width]
    if layout.width < 2 or len(rows) < 3:
        return
    header = layout.header.labels if layout.header else ()
    names = header if len(header) == layout.width else ()
    form = replace(form, n=None, k=None) if form.every else replace(form, k=None)
    for others in _suspects(rows, form, names):
        kept = [place for place in range(layout.width) if place not in others]
        if others and kept and well_formed([tuple(row[p] for p in kept) for row in rows], form):
            place = min(others)
            raise OtherColumns(
                f"column {place + 1 + layout.indexed} holds values such as "
                f"{shown([rows[-1][place]])} that seem to be no part of the result"
            )


def _suspects(rows: Cells, form: Items, names: Sequence[str]) -> Iterator[set[int]]:
    """Sets of columns without which the rows may be sound."""
    columns = [set(column) for column in zip(*rows, strict=True)]
    places = set(range(len(columns)))
    if form.names:
        items = set(form.names)
        yield {p for p in places if 2 * sum(row[p] in items for row in rows) < len(rows)}
    elif form.n and any(all(_within(label, form.n) for label in column) for column in columns):
        yield {p for p in places if 2 * sum(_within(row[p], form.n) for row in rows) < len(rows)}
    else:
        yield _apart(columns, len(rows))
    if form.every and 1 < len(common := set(rows[0]).intersection(*rows)) < len(places):
        yield {place for place in places if not columns[place] <= common}
        if names:
            yield set(range(len(common), len(places)))
            yield set(range(len(places) - len(common)))
    yield {place for place, name in enumerate(names) if _REMARK.search(name)}
    stems = [re.sub(r"\d+", "", name) for name in names]
    for stem, count in Counter(stems).most_common(1):  # ball 1, ball 2, ball 3 and bonus
        odd = {place for place in places if stems[place] != stem}
        if count > 1 and (not well_formed(rows, form) or any(len(columns[p]) == 1 for p in odd)):
            yield odd


def _within(label: str, n: int) -> bool:
    return is_integer(label) and 0 <= int(label) <= n


def _apart(columns: Sequence[set[str]], rows: int) -> set[int]:
    """Columns that share no label with another. An item that never moves is not among them."""
    homes = Counter(label for column in columns for label in column)
    shared = [sum(homes[label] > 1 for label in column) / len(column) for column in columns]
    apart = {place for place, share in enumerate(shared) if not share}
    numbers = {place for place, column in enumerate(columns) if all(map(is_integer, column))}
    words = {place for place in apart if not any(map(is_integer, columns[place]))}
    if words and len(numbers) >= min(2, len(columns) - 1):
        return words
    if rows < 30 or max(shared) < 0.9:  # too few rows for the items to meet
        return set()
    longest = max(len(label) for label, count in homes.items() if count > 1)

    def like_an_item(label: str) -> bool:
        return bool(numbers) or longest > 3 or len(label) <= longest

    return {p for p in apart if len(columns[p]) > 1 or not like_an_item(min(columns[p]))}
