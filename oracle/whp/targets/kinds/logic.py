"""Formulas. The variables are 1 to n, and a clause is three literals: i, or -i for its negation."""

from collections.abc import Callable
from typing import Any

from whp.targets.answers import boolean, list_of
from whp.targets.base import Args, Kind


def _assign(f: Callable[..., Any], args: Args) -> Any:
    return f(args["n"], [list(clause) for clause in args["clauses"]])


MAX_SAT = Kind(
    "max-sat",
    "f(n, clauses), with clauses such as [1, -2, 3], returns a list of n booleans",
    _assign,
    list_of(boolean),
)
