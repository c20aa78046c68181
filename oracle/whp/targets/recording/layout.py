"""Telling data from titles, headers and an index column, by the first rows of a recording."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain

from whp.errors import TargetError
from whp.targets.recording.rows import Row, is_integer, shown

_HEAD_ROWS, _HEAD_LABELS = 1_000, 100_000
_HEADINGS = 10
_NO_RESULT = {"none", "null", "nil", "nan", "na", "undefined", "<nil>"}


@dataclass(frozen=True)
class Given:
    """What the user says of the recording."""

    kind: str
    n: int | None = None
    k: int | None = None
    items: tuple[str, ...] | None = None

    @property
    def width(self) -> int | None:
        return {"shuffle": self.n, "sample": self.k, "weighted": 1}[self.kind]


@dataclass(frozen=True)
class Layout:
    head: list[Row]  # the first rows of data
    rows: Iterator[Row]  # all of them
    maybe_header: Row | None  # before them: it counts up, as column numbers or names do
    width: int
    numeric: bool
    notes: list[str]


def lay_out(rows: Iterator[Row], given: Given) -> Layout | None:
    """None if there are no rows."""
    head, notes, header_width = _head(rows), [], 0
    if not any(row.labels for row in head):
        return None
    if _has_index(head, given):
        width = _width(_later(head))
        if len(head[0].labels) == width - 1:
            header_width = width - 1
            notes.append(_skipped(head.pop(0)))
        notes.append("The first column counts the rows, and was left out.")
        head, rows = list(_without_index(head, width)), _without_index(rows, width)
    later = _later(head)
    numeric = 2 * sum(all(map(is_integer, row.labels)) for row in later) >= len(later)
    for _ in range(_HEADINGS):
        if len(head) > 1 and _is_heading(head, given, numeric):
            header_width = len(head[0].labels)
            notes.append(_skipped(head.pop(0)))
    if given.kind == "weighted" and len(head) == 1:  # one list of all the picks
        header_width = 1
        head = [head[0]._replace(labels=(pick,)) for pick in head[0].labels]
    if not any(row.labels for row in head):
        return None
    _refuse_extra_column(head, given)
    width, first = _width(head), head[0].labels
    numbered = [tuple(map(str, range(base, base + width))) for base in (0, 1)]
    lettered = not numeric and width > 1 and first in (given.items, tuple(sorted(first)))
    in_doubt = len(head) > 1 and header_width != width and (first in numbered or lettered)
    maybe_header = head.pop(0) if in_doubt else None
    return Layout(head, chain(head, rows), maybe_header, width, numeric, notes)


def _head(rows: Iterator[Row]) -> list[Row]:
    head, labels = [], 0
    for row in rows:
        head.append(row)
        labels += min(len(row.labels), _HEAD_LABELS // 8)  # so that long rows outnumber titles
        if len(head) == _HEAD_ROWS or labels >= _HEAD_LABELS:
            break
    return head


def _later(head: Sequence[Row]) -> Sequence[Row]:
    return head[len(head) // 2 :]


def _width(rows: Sequence[Row]) -> int:
    """The usual number of labels. A tie goes to the longer rows, since items are oftener lost."""
    widths = Counter(len(row.labels) for row in rows if row.labels)
    return max(widths, key=lambda width: (widths[width], width), default=0)


def _skipped(row: Row) -> str:
    return f"Line {row.line:,}, {shown(row.labels)}, was skipped as a title or header."


def _is_heading(head: Sequence[Row], given: Given, numeric: bool) -> bool:
    """A line with none of the items, or a title that happens to mention a few."""
    labels, later = head[0].labels, _later(head)
    if not labels or all(label.lower() in _NO_RESULT for label in labels):
        return False
    same_width = len(labels) == _width(later)
    if numeric:
        items = [is_integer(label) for label in labels]
    elif given.items:
        items = [label in given.items for label in labels]
    else:
        seen = Counter(label for row in head[1:] for label in row.labels)
        items = [label in seen for label in labels]
        seen_once = sum(count == 1 for count in seen.values())
        if given.kind == "sample" and same_width and 100 * seen_once > seen.total():
            return False  # new labels still turn up, so these may be items too
    return not any(items) or not (same_width or items[0] or 2 * sum(items) > len(items))


def _counts_up(rows: Sequence[Row]) -> bool:
    firsts = [row.labels[0] for row in rows if len(row.labels) > 1]
    if len(firsts) < max(2, len(rows) - 1) or not all(map(is_integer, firsts)):
        return False
    return all(int(first) == int(firsts[0]) + step for step, first in enumerate(firsts))


def _has_index(head: Sequence[Row], given: Given) -> bool:
    """Raises if the first column counts the rows and nothing else shows that it is not data."""
    rows = [row for row in head if row.labels and is_integer(row.labels[0])]
    width = _width(_later(head))
    short_header = len(head[0].labels) == width - 1  # as pandas and R write it
    if len(rows) < len(head) - _HEADINGS or not _counts_up(_later(rows) if rows[15:] else rows):
        if not (short_header and _counts_up(head[1:])):
            return False
        rows = list(head[1:])
    # A few sound rows can count up by chance.
    if len(rows) < 8 and not short_header and _well_formed([row.labels for row in rows], given):
        return False
    rest = [row.labels[1:] for row in _later(rows)]
    if given.kind == "shuffle" and given.n is None and _well_formed(rest, given):
        return True
    if given.width == width - 1 or (short_header and given.width is None):
        return True
    if given.width == width and given.kind == "sample":
        return False
    raise TargetError(
        "the first column counts up from row to row, as an index does. If it is one, remove it"
        + (f" or add --set k={width - 1}; if not, add --set k={width}" * (given.kind == "sample"))
    )


def _well_formed(rows: Sequence[tuple[str, ...]], given: Given) -> bool:
    if given.kind == "shuffle" and any(set(row) != set(rows[0]) for row in rows):
        return False
    return all(len(set(row)) == len(row) == (given.width or len(row)) for row in rows)


def _without_index(rows: Iterable[Row], width: int) -> Iterator[Row]:
    for row in rows:
        if len(row.labels) == width or (row.labels and is_integer(row.labels[0])):
            yield row._replace(labels=row.labels[1:])
        else:
            yield row


def _refuse_extra_column(head: Sequence[Row], given: Given) -> None:
    """A time or a seed beside each result is no item, and must not pass for an invented one."""
    width = _width(head)
    rows = [row.labels for row in head if len(row.labels) == width]
    if width < 2 or len(rows) < 3:
        return
    counts = Counter(label for row in rows for label in row)
    items = set(given.items or ())
    for place in sorted({*range(width)[:4], *range(width)[-4:]}):
        if items:
            foreign = not any(row[place] in items for row in rows) and bool(items & set(rows[-1]))
        elif all(is_integer(x) != (i == place) for row in rows for i, x in enumerate(row)):
            foreign = True
        else:
            foreign = given.kind == "shuffle" and all(
                counts[row[place]] < len(rows) / 2 and not _elsewhere(row[place], place, rows)
                for row in rows[:3]
            )
        if foreign and _well_formed([r[:place] + r[place + 1 :] for r in rows], Given(given.kind)):
            raise TargetError(
                f"column {place + 1} holds values such as {shown([rows[-1][place]])} that are not "
                "items: remove it, so that a row holds the result and nothing else"
            )


def _elsewhere(label: str, place: int, rows: Sequence[tuple[str, ...]]) -> bool:
    return any(label in row and row[place] != label for row in rows)
