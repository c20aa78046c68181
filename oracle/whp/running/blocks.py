"""The blocks of trials: their sizes, their seeds, and running some of them in a worker."""

import pickle
import signal
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from random import Random
from typing import Any, NamedTuple

from whp.errors import NotEnumerable, Overdue, TargetError, TargetLost, UsageError, Violation

Work = Callable[[Random, int], Any]

_MAX_BLOCK_COST = 2**20


def largest_block(cost: int) -> int:
    return max(1, _MAX_BLOCK_COST // cost)


def block_sizes(cost: int, max_trials: int | None = None) -> Iterator[int]:
    """The trials between looks: an eighth of those so far, so that stopping is never much late.

    `cost` is the rough number of steps in a trial. Sizes never depend on the clock.
    """
    most, done = largest_block(cost), 0
    while max_trials is None or done < max_trials:
        size = min(most, max(1, min(done, 16), done // 8))
        if max_trials is not None:
            size = min(size, max_trials - done)
        yield size
        done += size


class Batch(NamedTuple):
    """The results of consecutive blocks. An exception stands in for the last, if it raised."""

    results: list[Any]
    seconds: float


def run_blocks(
    work: Work | bytes, name: str, first: int, sizes: Sequence[int], limit: float | None
) -> Batch:
    results: list[Any] = []
    started = time.perf_counter()
    try:
        with _alarm(limit):
            draw = _unpack(work) if isinstance(work, bytes) else work
            for number, size in enumerate(sizes, start=first):
                results.append(draw(Random(f"{name}/{number}"), size))
    except (Violation, TargetError, NotEnumerable, UsageError) as error:
        results.append(error.with_traceback(None))
    except Overdue as overdue:
        results.append(hung(limit, overdue.detail))
    except Exception as error:
        results.append(TargetError(f"the check stopped on {type(error).__name__}: {error}"))
    return Batch(results, time.perf_counter() - started)


def hung(limit: float | None, detail: str = "") -> TargetLost:
    return TargetLost(f"timed out: no answer in {limit:.0f} s (--timeout allows more){detail}")


@lru_cache(maxsize=1024)
def _unpack(work: bytes) -> Any:
    return pickle.loads(work)


@contextmanager
def _alarm(seconds: float | None) -> Iterator[None]:
    """Where there is no alarm, or the code ignores it, the runner gives up a little later."""
    if seconds is None or not hasattr(signal, "setitimer"):
        yield
        return

    def ring(*_: object) -> None:
        raise Overdue

    signal.signal(signal.SIGALRM, ring)
    signal.setitimer(signal.ITIMER_REAL, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
