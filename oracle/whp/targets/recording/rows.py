"""From lines to rows of labels: delimited lines, and lists as JSON, Python or NumPy print them."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice

from whp.errors import TargetError
from whp.targets.forms import Form
from whp.targets.recording.lines import Piece
from whp.targets.recording.source import (
    COMMENT,
    LABEL_LIMIT,
    ROW_LIMIT,
    SCALAR,
    OtherColumns,
    Row,
    Source,
    label,
    shown,
    too_long,
    unreadable,
)

_QUOTED = r"""(?<!\w)(?:"(?:[^"\\]|\\.)*+"|'(?:[^'\\]|\\.)*+')"""
_OPENS = re.compile(r"\s*(?:array\(|tensor\(|[\[({])")
_LIST_IN_A_CELL = re.compile(r'"([\[(][^"]*[\])])"(\s*)')
_TOKEN = re.compile(
    rf"{_QUOTED}|{SCALAR}|(?P<open>[\[({{])|(?P<close>[\])}}])|(?P<quote>(?<!\w)[\"'])"
)
_BETWEEN_LISTS = re.compile(r"(?:[\s,;]|array|tensor|dtype=[\w.]+|dtype='[<>]U\d+')*+")
_OBJECT = re.compile(r"""\s*["']?\w[\w -]*["']?\s*:""")
_OPEN_QUOTE = "a quote is not closed on it, so it was cut off or a label holds a line break"
_WORD = re.compile(rf"{_QUOTED}|\S+")
_ELEMENT = re.compile(rf"(?:{_QUOTED}|[^,])++")
_DASHED = re.compile(r"[0-9]+(?: ?- ?[0-9]+)+")


class Scanner(Source):
    """Every field of a line is a label."""

    def __init__(self, source: Iterator[Piece], form: Form) -> None:
        super().__init__(form)
        first = list(islice(source, 40))
        self._source = chain(first, source)
        self._delimiter = _delimiter(piece.text for piece in first)

    def rows(self) -> Iterator[Row | int]:
        lists, parts, length = _Lists(), [], 0
        inside = ""  # what the line is, while more of it is to come
        for line, text, more in self._source:
            if not inside:
                if COMMENT.match(text):
                    self.comments.add(line)
                    inside = "comment"
                elif cell := None if lists.depth else _LIST_IN_A_CELL.fullmatch(text):
                    text, inside = cell[1] + cell[2], "list"
                else:
                    inside = "list" if lists.depth or _OPENS.match(text) else "fields"
            try:
                if inside == "list":
                    yield from lists.feed(line, text, more)
                elif inside == "fields":
                    parts.append(text)
                    if (length := length + len(text)) > ROW_LIMIT:
                        raise too_long(line)
                    if not more:
                        labels, parts, length = self._fields("".join(parts)), [], 0
                        yield Row(line, labels, text.endswith("\n")) if labels else line
            except (ValueError, csv.Error) as error:
                raise unreadable(line, error) from None
            if not more:
                inside = ""
        if lists.depth:
            raise TargetError(
                f"the recording ends inside a list, on line {line:,}: it was cut off, "
                "or a closing bracket is missing"
            )

    def _fields(self, text: str) -> tuple[str, ...]:
        fields: Sequence[str]
        if self._delimiter is None:
            fields = _words(text) if self.spaces else [text]
            self.split_at_spaces |= len(fields) > 1
        elif '"' in text:
            if text.count('"') % 2:
                raise ValueError(_OPEN_QUOTE)
            fields = next(csv.reader([text], delimiter=self._delimiter, skipinitialspace=True))
        else:
            fields = text.split(self._delimiter)
        labels = tuple(map(label, fields))
        if "" not in labels or (len(labels) == 1 and text.strip()):  # `""` is an empty cell
            return labels
        filled = [place for place, each in enumerate(labels) if each]
        return labels[filled[0] : filled[-1] + 1] if filled else ()


def split_cell(cell: str, source: Source) -> tuple[str, ...]:
    """The items of a whole row that stands in one cell."""
    text = cell.strip()
    if _OPENS.match(text):
        lists = _Lists()
        rows = list(lists.feed(1, text, False))
        if len(rows) != 1 or lists.depth:
            raise ValueError(f"{shown([text])} is not one list")
        return rows[0].labels
    if mark := next((mark for mark in "|;\n" if mark in text), None):
        return tuple(map(label, text.strip(mark).split(mark)))
    if _DASHED.fullmatch(text):
        return tuple(map(label, text.split("-")))
    if "," not in text and not source.spaces:
        return (label(text),)
    labels = _elements(text)
    source.split_at_spaces |= "," not in text and len(labels) > 1
    return labels


def _delimiter(texts: Iterable[str]) -> str | None:
    """The mark in most of the later lines, since the first may be a title. None means spaces."""
    lines = [t for t in texts if t.strip() and not COMMENT.match(t)]
    later = [re.sub(r'"[^"]*"', "x", text[:10_000]).strip() for text in lines[len(lines) // 2 :]]
    for mark in "\t;,|":
        inner = sum(mark in text.strip(", \t;|") for text in later)
        if 2 * inner > len(later) or (inner and len(later) == 2):
            return mark
    return next((m for m in ";,|" if 2 * sum(m in text for text in later) > len(later)), None)


def _words(text: str) -> list[str]:
    return _WORD.findall(text) if '"' in text or "'" in text else text.split()


class _Lists:
    """Each innermost pair of brackets is a row, wherever the line ends fall."""

    def __init__(self) -> None:
        self.depth = 0
        self._opened = 0  # the line of the last bracket, if it opened a list
        self._parts: list[str] = []  # the text since that bracket
        self._length = 0
        self._held = ""  # from a quote whose end is in the next piece

    def feed(self, line: int, text: str, more: bool) -> Iterator[Row]:
        text, self._held, start = self._held + text, "", 0
        for token in _TOKEN.finditer(text):
            if token.lastgroup == "quote":
                if not more or len(text) - token.start() > LABEL_LIMIT:
                    raise ValueError(_OPEN_QUOTE)
                text, self._held = text[: token.start()], text[token.start() :]
                break
            if token.lastgroup:
                self._keep(text[start : token.start()], line)
                start = token.end()
                yield from self._bracket(token[0], line, opens=token.lastgroup == "open")
        self._keep(text[start:], line)

    def _keep(self, text: str, line: int) -> None:
        if self._opened:
            self._parts.append(text)
            self._length += len(text)
            if self._length > ROW_LIMIT:
                raise too_long(self._opened)
        elif not _BETWEEN_LISTS.fullmatch(text):
            raise _stray(text)

    def _bracket(self, bracket: str, line: int, *, opens: bool) -> Iterator[Row]:
        text, opened = "".join(self._parts), self._opened
        self._parts, self._length, self._opened = [], 0, line if opens else 0
        self.depth += 1 if opens else -1
        if self.depth < 0:
            raise ValueError(f"its {bracket!r} closes no list")
        if _OBJECT.match(text) and (opens or bracket == "}"):
            raise OtherColumns(f"line {line:,} holds an object, and a row is a list or one item")
        if opens and not _BETWEEN_LISTS.fullmatch(text):
            if opened != line:
                raise unreadable(opened, "its list is not closed")
            raise _stray(text)
        if opened and not opens:
            yield Row(opened, _elements(text))


def _stray(text: str) -> ValueError:
    if "..." in text:
        return ValueError("the array was printed in part, with `...`: write it with numpy.savetxt")
    return ValueError(
        f"{shown([text.strip()])} stands beside a list. If the line is a title, start it with #"
    )


def _elements(text: str) -> tuple[str, ...]:
    text = text.strip().removesuffix(",")
    quoted = '"' in text or "'" in text
    if "," not in (re.sub(_QUOTED, "", text) if quoted else text):
        fields = _words(text)
    else:
        fields = _ELEMENT.findall(text) if quoted else text.split(",")
    labels = tuple(map(label, fields))
    if "..." in labels:
        raise _stray("...")
    return labels
