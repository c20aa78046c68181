"""Which claims are machine-checked. `make prove` fails unless each statement here is proved."""

import re
from dataclasses import dataclass
from functools import cache

from whp.claims import sources

FILE = "proofs/coq/Statements.v"
_STATEMENT = re.compile(
    r"^\(\*\* Claim (?P<claim>\S+)\.\n"
    r"(?:(?!\*\)).)*?(?:Leaves out: (?P<gap>(?:(?!\*\)).)*)\.)? \*\)\n"
    r"Definition (?P<name>\w+) : Statement :=",
    re.MULTILINE | re.DOTALL,
)


@dataclass(frozen=True)
class Theorem:
    name: str
    line: int  # in `FILE`, from 1
    leaves_out: str  # the part of the claim that it does not cover, if any

    @property
    def label(self) -> str:
        return (
            f"Machine-checked, except for {self.leaves_out}"
            if self.leaves_out
            else "Machine-checked"
        )


@cache
def theorems() -> dict[str, Theorem]:
    """The theorem of each claim that has one, by the claim's id."""
    text = sources.read(FILE)
    return {
        found["claim"]: Theorem(
            found["name"],
            text.count("\n", 0, found.start()) + 1,
            " ".join((found["gap"] or "").split()),
        )
        for found in _STATEMENT.finditer(text)
    }
