"""A recording as a target: `run` gives the rows of the current block, with items as numbers."""

import pickle
import tempfile
import time
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from random import Random
from typing import IO, Any, BinaryIO, NoReturn

from whp.errors import TargetError, Violation
from whp.targets.base import Args, Shape, Target
from whp.targets.recording import population
from whp.targets.recording.layout import Given, lay_out
from whp.targets.recording.lines import pieces
from whp.targets.recording.population import Census, Population
from whp.targets.recording.rows import COMMENT, Row, Scanner, is_integer, shown

MOST_ITEMS = 1_000_000
_BLOCK_LABELS = 2**14
_AFTER_CTRL_C = 2.0  # seconds in which to judge what the census had read


class Recording(Target):
    """Raises TargetError for what cannot be read, and Violation for a row that no sound run gives.

    `negligible` is the chance of a false alarm that guessing the items may add.
    """

    def __init__(
        self,
        shape: Shape,
        stream: BinaryIO,
        given: Given,
        *,
        weights: Sequence[float] = (),
        negligible: float,
        deadline: float,
    ) -> None:
        self.shape, self._given, self._weights, self._deadline = shape, given, weights, deadline
        self.stopped = self.interrupted = False
        self._block: list[Any] = []
        spaces = given.width != 1 and not any(" " in item for item in given.items or ())
        self._scanner = Scanner(pieces(stream), spaces=spaces)
        layout = lay_out(iter(self._scanner), given)
        if layout is None:
            hint = ", only comments. A label that starts with # or // needs quotes"
            raise TargetError(f"the recording holds no rows{hint * bool(self._scanner.comments)}")
        self._layout, self.k = layout, layout.width
        self._size = max(1, _BLOCK_LABELS // (self.k + 3))
        self._rows = layout.rows
        self.maybe_header = layout.maybe_header
        self.count = int(self.maybe_header is not None)
        self._refuse_contradictions()
        self._population = self._find_items(negligible)
        self.n, self.guessed = len(self._population.items), self._population.guessed
        self._index = {label: number for number, label in enumerate(self._population.items)}
        self._numeric = all(map(is_integer, self._index))
        self._refuse_doubtful_items()
        if shape.name == "shuffle":  # these differ if most rows lose or repeat an item
            self.n = self.k = max(self.n, self.k)

    def start(self) -> bool:
        return True

    def run(self, args: Args, repeat: int, rng: Random) -> Iterable[Any]:
        return self._block[:repeat]

    def blocks(self) -> Iterator[int]:
        """Step through the rows after `maybe_header`, and give the size of each block."""
        previous = 0
        while rows := list(islice(self._rows, self._size)):
            if previous and time.monotonic() > self._deadline:
                self.stopped = True
                return
            self._block = []
            for row in rows:
                self.count += 1
                self._block.append(self._numbered(row, shares_line=row.line == previous))
                previous = row.line
            yield len(rows)

    def header_block(self) -> int:
        """Make `maybe_header` the current block, as if it were a row."""
        assert self.maybe_header is not None
        try:
            self._block = [self._numbered(self.maybe_header, shares_line=False)]
        except TargetError:
            raise self.header_in_doubt() from None
        return 1

    def header_in_doubt(self) -> TargetError:
        return TargetError(
            f"{self._doubt}, and the verdict depends on which. If it is a header, remove it; "
            "if it is a row, put a header of words above it"
        )

    @property
    def _doubt(self) -> str:
        assert self.maybe_header is not None
        line, labels, _ = self.maybe_header
        return f"line {line:,}, {shown(labels)}, may be a header or a row"

    @property
    def notes(self) -> list[str]:
        notes, items = [*self._layout.notes, self._population.note], self._population.items
        if self.maybe_header:
            notes.append(f"L{self._doubt[1:]}. The verdict is the same either way.")
        if comments := self._scanner.comments:
            first = self._scanner.first_comment
            notes.append(f"Comment lines were skipped: {comments:,}, the first on line {first:,}.")
        if any(label != str(number) for number, label in enumerate(items)):
            numbers = dict.fromkeys([*range(min(3, len(items))), len(items) - 1])
            pairs = ", ".join(f"{shown([items[number]])} is {number}" for number in numbers)
            order = "the order given" if self._given.items else "natural order"
            notes.append(f"The statistics number the items from 0, in {order}: {pairs}.")
        return [note for note in notes if note]

    def _refuse_contradictions(self) -> None:
        given, example = self._given, self._layout.head[-1]
        if given.width in (None, self.k):
            return
        if given.kind == "weighted":
            raise TargetError(
                f"line {example.line:,} holds {shown(example.labels)}: "
                "record one pick on each line, with no other column"
            )
        name = "k" if given.kind == "sample" else "n"
        said = "--set items=" if name == "n" and given.items else f"--set {name}={given.width}"
        raise TargetError(
            f"{said} asks for rows of {given.width:,}, but the rows hold {self.k:,} items, "
            f"as in {shown(example.labels)}"
        )

    def _find_items(self, negligible: float) -> Population:
        given, layout = self._given, self._layout
        if given.n is not None and self.k > given.n:
            raise TargetError(f"there are {given.n:,} items, but the rows hold {self.k:,}")
        if given.items:
            return Population(given.items)
        if given.kind == "shuffle":
            return population.of_shuffle(layout, given)
        if given.n is not None:
            return population.numbered(self._census(), given, given.n, self.k, negligible)
        words = any(len(label) > 3 for label in layout.head[-1].labels) and not layout.numeric
        if words and self._scanner.split_at_spaces and given.k is None:
            raise TargetError(
                f"{shown([' '.join(layout.head[-1].labels)])} may be one item or several: "
                "say how many a row holds with --set k="
            )
        return population.inferred(self._census(), self.k, layout.numeric)

    def _refuse_doubtful_items(self) -> None:
        labels = [label for row in self._layout.head for label in row.labels]
        if self._given.items and 2 * sum(label in self._index for label in labels) < len(labels):
            stranger = next(label for label in reversed(labels) if label not in self._index)
            raise TargetError(
                f"most labels in the recording, such as {shown([stranger])}, "
                "are not among the items that were given"
            )
        for label in self._index:
            if not _is_text(label):
                rows = (row for row in self._layout.head if label in row.labels)
                raise _undecodable(next(rows, None), label)
            if COMMENT.match(label) and self._scanner.comments:
                raise TargetError(
                    f"line {self._scanner.first_comment:,} may be a comment or a row, since the "
                    f"item {shown([label])} starts as a comment does: put the labels in quotes"
                )

    def _census(self) -> Census:
        """Count the labels, and keep the rows in a temporary file for the second pass."""
        counts: Counter[str] = Counter()
        rows = blocks = 0
        try:
            spool = tempfile.TemporaryFile()  # noqa: SIM115 (closed by `_unspooled`)
            try:
                while block := list(islice(self._rows, self._size)):
                    pickle.dump(list(map(tuple, block)), spool)
                    counts.update(label for row in block for label in row.labels)
                    rows, blocks = rows + len(block), blocks + 1
                    if len(counts) > MOST_ITEMS + 1_000:
                        raise TargetError(f"there are more than {MOST_ITEMS:,} different labels")
                    if time.monotonic() > self._deadline:
                        self.stopped, self._deadline = True, time.monotonic() + _AFTER_CTRL_C
                        break
            except KeyboardInterrupt:
                if not blocks:
                    raise
                self.interrupted, self._deadline = True, time.monotonic() + _AFTER_CTRL_C
            spool.seek(0)
        except OSError as error:
            raise TargetError(
                f"cannot keep the rows in a temporary file: {error.strerror}. "
                "With --set items= none is needed"
            ) from None
        self._rows = _unspooled(spool, blocks)
        return Census(counts, rows)

    def _numbered(self, row: Row, *, shares_line: bool) -> Any:
        numbers = tuple(map(self._index.get, row.labels))
        distinct = set(numbers)
        if None in distinct or not len(distinct) == len(numbers) == self.k:
            self._reject(row, shares_line)
        if not self._weights:
            return numbers
        if not self._weights[self._index[row.labels[0]]]:
            self._reject(row, shares_line)
        return numbers[0]

    def _reject(self, row: Row, shares_line: bool) -> NoReturn:
        labels, index = row.labels, self._index
        where = f"line {row.line:,}" + f", row {self.count:,}" * shares_line
        strangers = [label for label in labels if label not in index]
        if not row.complete and self._may_be_cut(labels):
            raise TargetError(
                f"{where}, {shown(labels)}, has no line end and seems to be cut off: "
                "remove it or, if it is whole, end it with a newline"
            )
        for label in strangers:
            if not _is_text(label):
                raise _undecodable(row, label)
            problem = ""
            if not label:
                problem = "has an empty field"
            elif self._numeric and not is_integer(label):
                problem = f"holds {shown([label])}, where the items are integers"
            elif not self._numeric and len(strangers) == len(labels) > 1:
                problem = "holds none of the items"
            elif twin := next((item for item in index if _bare(item) == _bare(label)), None):
                problem = f"spells {shown([twin])} as {shown([label])}"
            if problem:
                raise TargetError(
                    f"{where} cannot be read: {shown(labels)} {problem}. "
                    "If it is not a result, remove it or start it with #"
                )
        if self._weights and len(labels) != 1:
            raise TargetError(f"{where} cannot be read: {shown(labels)} is not one pick")
        within = f"on {where}" + f": {shown(labels)}" * (len(labels) != 1)
        if len(labels) != self.k:
            witness = f"{len(labels):,}, not {self.k:,}, on {where}: {shown(labels)}"
            raise Violation("the wrong number of items came back", witness)
        if strangers:
            raise Violation(
                "an item came back that was not given", f"{shown(strangers[:1])} {within}"
            )
        if self._weights:
            raise Violation("an item of weight 0 was picked", f"{shown(labels)} {within}")
        twice = Counter(labels).most_common(1)[0][0]
        raise Violation("an item came back twice", f"{shown([twice])} {within}")

    def _may_be_cut(self, labels: tuple[str, ...]) -> bool:
        *whole, last = labels or ("",)
        if len(labels) > self.k or len(self._index.keys() & whole) < len(whole):
            return False
        unused = self._index.keys() - {*whole, last}
        return len(labels) < self.k or any(item.startswith(last) for item in unused)


def _unspooled(spool: IO[bytes], blocks: int) -> Iterator[Row]:
    with spool:
        for _ in range(blocks):
            yield from map(Row._make, pickle.load(spool))


def _bare(label: str) -> str:
    """Without case or the punctuation around it. An integer keeps its sign."""
    return label if is_integer(label) else label.casefold().strip(".:;,*_`")


def _is_text(label: str) -> bool:
    return not any(character == "\ufffd" or character < "\t" for character in label)


def _undecodable(row: Row | None, label: str) -> TargetError:
    return TargetError(
        f"{f'line {row.line:,}' if row else 'a label'} is not UTF-8 or UTF-16 text: it holds "
        f"{shown([label])}. If the file is in a legacy code page, save it as UTF-8"
    )
