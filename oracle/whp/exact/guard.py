"""Exact laws of code that is not trusted to draw from `rng` alone."""

import gc
import os
import pickle
import random
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from random import Random
from typing import Any

from whp.errors import NotEnumerable, UsageError
from whp.exact.explore import MAX_PATHS, Law, explore
from whp.exact.replay import Replay

_WATCHING = threading.RLock()


def distribution(fn: Callable[[Random], Any], *, max_paths: int = MAX_PATHS) -> Law:
    """The exact law of `fn(rng)`: a dict from each result to its probability, a `Fraction`.

    If `fn` has a loop without a bound, or more than `max_paths` paths, the least likely paths are
    cut off, and the dict's `unexplored` attribute is their total probability. Raises
    `NotEnumerable` if that is more than half, if `fn` needs the value of `rng.random()`, or if it
    draws from elsewhere.
    """
    if not callable(fn):
        raise UsageError(f"fn must be a function of rng, got {fn!r:.60}")
    if not isinstance(max_paths, int) or max_paths < 1:
        raise UsageError(f"max_paths must be a positive integer, got {max_paths!r}")
    return guarded(fn, partial(explore, max_paths=max_paths))


def guarded(fn: Callable[[Random], Any], find: Callable[[Callable[[Random], Any]], Law]) -> Law:
    """`find(fn)`, unless `fn` turns out to depend on more than its draws."""
    runs = 0

    def audited(rng: Any) -> Any:
        nonlocal runs
        runs += 1
        outcome = fn(rng)
        if runs <= 256 or not runs % 64:
            for _ in range(32 if runs == 1 else 1):
                rng.rewind()
                if fn(rng) != outcome:
                    check()
                    rng.refuse("the same draws gave two results, so it depends on more than rng")
            if runs == 1:
                check()
        return outcome

    with _other_generators_watched() as check:
        law = find(audited)
        check()
    return law


@contextmanager
def _other_generators_watched() -> Iterator[Callable[[], None]]:
    """Yields a function that raises once anything has drawn from a generator or made a new one."""
    generators = _live_generators()
    before = [_state(generator) for generator in generators]
    thread = threading.get_ident()
    tripped: set[str] = set()

    def check() -> None:
        if tripped:
            raise NotEnumerable(f"it draws from {min(tripped)}, not from rng")
        if [_state(generator) for generator in generators] != before:
            raise NotEnumerable("it draws from a global generator, or one of its own, not from rng")

    def tripwire(original: Callable[..., Any], source: str) -> Callable[..., Any]:
        def watched(*args: Any, **kwargs: Any) -> Any:
            if threading.get_ident() == thread:
                tripped.add(source)
            return original(*args, **kwargs)

        return watched

    sources = [
        (os, "urandom", "the operating system"),
        (random, "_urandom", "the operating system"),
        (Random, "seed", "a generator of its own"),
    ]
    with _WATCHING:
        originals = [getattr(owner, name) for owner, name, _ in sources]
        try:
            for (owner, name, source), original in zip(sources, originals, strict=True):
                setattr(owner, name, tripwire(original, source))
            yield check
        finally:
            for (owner, name, _), original in zip(sources, originals, strict=True):
                setattr(owner, name, original)


def _live_generators() -> list[Any]:
    kinds: list[type] = [Random]
    if numpy_random := sys.modules.get("numpy.random"):
        kinds.append(numpy_random.BitGenerator)
    for kind in kinds:
        kinds += kind.__subclasses__()
    wanted = set(kinds) - {Replay}
    return [thing for thing in gc.get_objects() if type(thing) in wanted]


def _state(generator: Any) -> object:
    if isinstance(generator, Random):
        return Random.getstate(generator)
    return pickle.dumps(generator.state)  # it holds arrays, which == does not reduce to a bool
