"""What the oracle answers."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, Literal

FALSE_ALARMS = 1e-6  # for a whole run
FALSE_PASSES = 1e-6  # for each check


class Status(StrEnum):
    """Listed so that each outranks the ones before it. Only `pass` is truthy."""

    PASS = "pass"
    INCONCLUSIVE = "inconclusive"
    ERROR = "error"
    FAIL = "fail"

    def __bool__(self) -> bool:
        return self is Status.PASS


def worst(statuses: Iterable[Status]) -> Status:
    """The status of a whole run. A run that judged nothing has not passed."""
    return max(statuses, key=list(Status).index, default=Status.INCONCLUSIVE)


@dataclass(frozen=True)
class Series:
    """Shares to plot: how often each label came up and, if the proof says, how often it should."""

    name: str
    labels: tuple[str, ...]
    observed: tuple[float, ...]
    promised: tuple[float, ...] | None = None


@dataclass(frozen=True, kw_only=True)
class Verdict:
    """The judgement of one claim on one input. docs/verdicts.md describes each field."""

    claim: str
    case: str
    status: Status
    method: Literal["exact", "statistical"] = "statistical"
    trials: int = 0
    seed: int
    promise: str = ""
    finding: str
    quantity: Literal["probability", "mean", "distance"] | None = None
    relation: Literal["equals", "at_most", "at_least"] | None = None
    promised: float | None = None
    observed: float | None = None
    interval: tuple[float, float] | None = None
    alpha: float = 0.0
    beta: float = 0.0
    tolerance: float | None = None
    p_value: float | None = None  # of a classical test, which has no tolerance
    replay: str
    params: tuple[tuple[str, Any], ...] = ()
    smallest: str | None = None
    cause: str | None = None
    mutant: str | None = None
    notes: tuple[str, ...] = ()
    evidence: tuple[Series, ...] = field(default=(), repr=False)

    def __bool__(self) -> bool:
        return bool(self.status)


class Verdicts(tuple[Verdict, ...]):
    """The verdicts of one run: truthy only when there are some and every one is a pass."""

    __slots__ = ()

    @property
    def status(self) -> Status:
        return worst(verdict.status for verdict in self)

    def __bool__(self) -> bool:
        return bool(self.status)
