"""Some columns of a delimited table. The others may hold anything, line breaks included."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice

from whp.errors import TargetError
from whp.targets.forms import Form
from whp.targets.recording.columns import Columns, listing
from whp.targets.recording.lines import Piece
from whp.targets.recording.rows import split_cell
from whp.targets.recording.source import (
    COMMENT,
    ROW_LIMIT,
    Row,
    Source,
    later_half,
    shown,
    unreadable,
    usual_width,
    whole_lines,
)

PEEK = 100  # lines
_MOST_TITLES = 10
_TOTALS = re.compile(r"\s*(?:grand |sub)?(?:total|sum)s?:?\s*", re.IGNORECASE)
_RULE = re.compile(r"[-=+:| \t]*[-=]{3}[-=+:| \t]*")


class Table(Source):
    def __init__(self, source: Iterator[Piece], form: Form, columns: Columns) -> None:
        super().__init__(form)
        lines = whole_lines(source)
        first = list(islice(lines, PEEK))
        delimiter, self._peeked = _dialect(first, columns)
        self._records = _records(chain(first, lines), delimiter)
        self._columns, self._width = columns, usual_width(later_half(self._peeked))
        self._totals_stand_out = sum(bool(_TOTALS.fullmatch(r.labels[0])) for r in self._peeked) < 2
        self.headed = bool(columns.names)

    def rows(self) -> Iterator[Row | int]:
        if not self._peeked:
            yield from (record.line for record in self._records)  # or the reason why it has none
            return
        start = self._header() if self.headed else _first_full_row(self._peeked)
        header = start.labels if self.headed else ()
        try:
            places = self._columns.places(header)
        except ValueError as error:
            raise TargetError(str(error)) from None
        if (last := max(places)) >= max(self._width, len(start.labels)):
            raise TargetError(
                f"there is no column {last + 1:,}. The columns are {listing(start.labels)}"
            )
        for record in self._records:
            line, cells, _ = record
            if not any(map(str.strip, cells)) and cells != ("",):
                yield line
            elif cells == header or (line == start.line and header):
                continue  # files that were joined repeat their header
            elif line <= start.line + 1 and _RULE.fullmatch("".join(cells)):
                continue
            elif line != start.line and _is_comment(cells, self._width):
                self.comments.add(line)
            elif line < start.line:
                self.titles.append(record._replace(labels=tuple(filter(None, cells))))
            elif cells == ("",) and self._width > 1:
                yield line
            else:
                try:
                    labels = self._picked(cells, places, header)
                except (ValueError, TargetError) as error:
                    raise unreadable(line, error) from None
                yield Row(line, labels, record.complete or last < len(cells) - 1)

    def _header(self) -> Row:
        """A name that fills many rows is a value."""
        found = [row for row in self._peeked if not self._columns.missing(row.labels)]
        if not 0 < len(found) <= max(2, len(self._peeked) // 10):
            cells = _first_full_row(self._peeked).labels
            missing = self._columns.missing(cells) or self._columns.names
            raise TargetError(
                f"no column is called {shown(missing[:1])}. The columns are {listing(cells)}"
            )
        return next((row for row in found if len(row.labels) >= self._width), found[0])

    def _picked(
        self, cells: Sequence[str], places: Sequence[int], header: Sequence[str]
    ) -> tuple[str, ...]:
        if header and any(map(str.strip, cells[len(header) :])):
            raise ValueError(
                f"it has {len(cells):,} cells and the header {len(header):,}, so the names may "
                "not fit. Put quotes around a cell that holds the separator, or pick by number"
            )
        if self._totals_stand_out and 0 not in places and _TOTALS.fullmatch(cells[0]):
            raise ValueError(f"{shown(cells)} seems to hold totals. Remove it")
        for place in places:
            if place >= len(cells):
                raise ValueError(f"{shown(cells)} ends before column {place + 1:,}")
        if self.several and len(places) == 1 and cells[places[0]].strip():
            return split_cell(cells[places[0]], self)
        return tuple(self.spell(cells[place]) for place in places)


def column_heads(first: Sequence[Piece]) -> tuple[Sequence[str], bool]:
    """The first full row of what seems to be a table, and whether it seems to be a header."""
    _, records = _dialect([piece for piece in first if not piece.more], Columns(()))
    width = usual_width(later_half(records))
    if width < 2 or 4 * sum(len(record.labels) == width for record in records) < 3 * len(records):
        return (), False
    top = _first_full_row(records)
    below = {cell.strip() for row in records if row.line > top.line for cell in row.labels}
    names = [cell.strip() for cell in top.labels if cell.strip()]
    worded = all(re.search(r"[^\W\d]", name) for name in names)
    return top.labels, worded and below.isdisjoint(names)


def _records(lines: Iterable[Piece], delimiter: str) -> Iterator[Row]:
    """Rows whose labels are the cells as they stand."""
    last = Piece(0, "")
    padding = re.compile(rf'" +(?={re.escape(delimiter)}|$)')

    def texts() -> Iterator[str]:
        nonlocal last
        for last in lines:
            text = last.text
            if delimiter == " ":
                yield text.replace("\t", " ").strip() + "\n"
            else:
                yield padding.sub('"', text) if '" ' in text else text

    csv.field_size_limit(ROW_LIMIT)
    line = 1
    try:
        for cells in csv.reader(texts(), delimiter=delimiter, skipinitialspace=True, strict=True):
            blank = not last.text.strip() and last.line == line
            yield Row(line, () if blank else tuple(cells), last.text.endswith("\n"))
            line = last.line + 1
    except csv.Error:
        raise unreadable(line, "a quote is not closed, or text follows it in its cell") from None


def _dialect(first: Sequence[Piece], columns: Columns) -> tuple[str, list[Row]]:
    """The separator that shows the names, and cuts most lines alike; and those lines."""

    def records(delimiter: str) -> list[Row]:
        found: list[Row] = []
        with suppress(TargetError):  # the last of them may end inside a cell
            found.extend(r for r in _records(first, delimiter) if any(map(str.strip, r.labels)))
        return found

    def merit(dialect: tuple[str, list[Row]]) -> tuple[int, ...]:
        delimiter, rows = dialect
        width = usual_width(later_half(rows))
        headers = [len(row.labels) for row in rows if not columns.missing(row.labels)]
        if headers and columns.names:
            return 2, width in headers, max(headers) > 1, delimiter != " "
        places = [place for place in columns.wanted if isinstance(place, int)]
        if width <= max([1, *places]) or (places == [0] and delimiter == " "):
            return (0,)  # one column, which may hold a whole row
        return 1, delimiter != " ", sum(len(row.labels) == width for row in rows)

    return max(((delimiter, records(delimiter)) for delimiter in "\t;,| "), key=merit)


def _first_full_row(records: Sequence[Row]) -> Row:
    """A title has fewer cells than the rows, or only one that is filled."""
    width = usual_width(later_half(records))

    def filled(record: Row) -> int:
        return sum(bool(cell.strip()) for cell in record.labels)

    rows = [record for record in records if not _is_comment(record.labels, width)] or records
    least = min(2, *map(filled, later_half(rows)))
    full = (r for r in rows[: _MOST_TITLES + 1] if len(r.labels) >= width and filled(r) >= least)
    return next(full, rows[0])


def _is_comment(cells: Sequence[str], width: int) -> bool:
    """A full row may well start with a cell such as #17."""
    mark = COMMENT.match(cells[0])
    return mark is not None and (len(cells) != width or cells[0][mark.end() :].startswith(" "))
