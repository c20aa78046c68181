"""What `--columns` says: names in any letter case, numbers from 1, and ranges of numbers."""

import csv
import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from whp.errors import UsageError
from whp.targets.recording.source import shown

_SPAN = re.compile(r"([0-9]{1,9})(?: *(?:-|\.\.) *([0-9]{1,9}))?")
_MOST, _LISTED = 1_000_000, 20


@dataclass(frozen=True)
class Columns:
    wanted: tuple[str | int, ...]  # a name, or a place from 0

    @classmethod
    def parse(cls, text: str) -> "Columns":
        wanted: list[str | int] = []
        words = next(csv.reader([" ".join(text.split())[:100_000]], skipinitialspace=True))
        for word in map(str.strip, words or [""]):
            if not word:
                raise UsageError(f"--columns takes names, numbers or ranges, got {text!r:.60}")
            if not (span := _SPAN.fullmatch(word)):
                wanted.append(word)
            elif 1 <= (first := int(span[1])) <= (last := int(span[2] or first)) <= _MOST:
                wanted.extend(range(first - 1, last))
            else:
                raise UsageError(f"--columns counts upwards from 1 to {_MOST:,}, got {word}")
        return cls(tuple(wanted))

    @property
    def names(self) -> list[str]:
        return [name for name in self.wanted if isinstance(name, str)]

    def missing(self, header: Sequence[str]) -> list[str]:
        present = set(map(_key, header))
        return [name for name in self.names if _key(name) not in present]

    def places(self, header: Sequence[str]) -> list[int]:
        """Raises ValueError unless they are so many different columns."""
        places = [each if isinstance(each, int) else _place(each, header) for each in self.wanted]
        for place, count in Counter(places).most_common(1):
            if count > 1:
                raise ValueError(f"--columns picks column {place + 1} twice")
        return places


def listing(cells: Sequence[str]) -> str:
    listed = [f"{place + 1} {shown([cell.strip()])}" for place, cell in enumerate(cells[:_LISTED])]
    return ", ".join(listed) + f" and {len(cells) - _LISTED:,} more" * (len(cells) > _LISTED)


def _key(name: str) -> str:
    """NumPy writes its header as a comment."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split()).removeprefix("# ")


def _place(name: str, header: Sequence[str]) -> int:
    places = [place for place, cell in enumerate(header) if cell.strip() == name]
    places = places or [place for place, cell in enumerate(header) if _key(cell) == _key(name)]
    if not places:
        raise ValueError(f"it has no {shown([name])}, only {listing(header)}")
    if len(places) > 1:
        numbers = " and ".join(str(place + 1) for place in places[:2])
        raise ValueError(f"columns {numbers} are both called {shown([name])}: pick by number")
    return places[0]
