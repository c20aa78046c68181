"""A Python callable as a target."""

import importlib
import importlib.util
import inspect
import os
import random
import sys
import traceback
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache, cached_property, partial, reduce
from pathlib import Path
from random import Random
from typing import Any

from whp.errors import NotEnumerable, Overdue, TargetError, TargetLost, UsageError, Violation
from whp.targets.answers import array_of, batch
from whp.targets.base import Args, Shape, Target
from whp.targets.generators import Generators, alike
from whp.targets.seeds import batch_sizes, next_seed

_OURS = str(Path(__file__).parents[1]) + os.sep


@dataclass(frozen=True)
class Import:
    """`module:name` or `path/to/file.py:name`, to be imported where the trials run."""

    spec: str
    directory: str

    def __post_init__(self) -> None:
        if not all(self.spec.rpartition(":")[::2]):
            raise UsageError(f"a target is module:name or path/to/file.py:name, got {self.spec!r}")


@dataclass(frozen=True)
class PythonTarget(Target):
    shape: Shape
    source: Callable[..., Any] | Import

    @cached_property
    def _function(self) -> Callable[..., Any]:
        return _load(self.source) if isinstance(self.source, Import) else self.source

    @cached_property
    def _parameters(self) -> Mapping[str, inspect.Parameter]:
        return parameters_of(self._function)

    @cached_property
    def _generators(self) -> Generators:
        return Generators(self._function, self._parameters.get("rng"))

    @cached_property
    def _batched(self) -> bool:
        return self.shape.batched and is_required(self._parameters.get("size"))

    @property
    def calling_notes(self) -> tuple[str, ...]:
        return self._generators.notes

    @property
    def takes_seed(self) -> bool:
        return "seed" in self._parameters and "rng" not in self._parameters

    def start(self) -> bool:
        return callable(self._function)

    def run(self, args: Args, repeat: int, rng: Random) -> Iterator[Any]:
        if self._batched:
            yield from self.array(args, repeat, rng).tolist()
            return
        try:
            yield from map(self.shape.read, self._calls(self._function, args, repeat, rng))
        except (Exception, SystemExit, Overdue):
            with blamed():
                raise

    def array(self, args: Args, repeat: int, rng: Random) -> Any:
        if not self._batched:
            return super().array(args, repeat, rng)
        import numpy as np

        if len(sizes := batch_sizes(repeat)) == 1:
            return self._batch(args, repeat, rng)
        # Each is copied, since the function may fill the same array again.
        return np.concatenate([self._batch(args, size, rng).copy() for size in sizes])

    def _batch(self, args: Args, size: int, rng: Random) -> Any:
        with blamed():
            (results,) = self._calls(partial(self._function, size=size), args, 1, rng)
            return array_of(self.shape.read, batch(results, size))

    def _calls(
        self, function: Callable[..., Any], args: Args, repeat: int, rng: Random
    ) -> Iterator[Any]:
        drive, last = self.shape.drive, self._parameters.get(self.shape.last)
        if last and last.kind is last.KEYWORD_ONLY:
            function = partial(_naming_last, function, last.name)
        if self.shape.twins or "merge" in args:
            return self._twin_calls(function, args, repeat, rng)

        def calls(bound: Callable[..., Any]) -> Iterator[Any]:
            return (drive(bound, args) for _ in range(repeat))

        if "rng" in self._parameters:
            return self._generators.supply(lambda g: calls(partial(function, rng=g)), rng)
        if "seed" in self._parameters:
            return calls(lambda *args: function(*args, seed=next_seed(rng)))
        seed_global_generators(rng)
        return calls(function)

    def _twin_calls(
        self, function: Callable[..., Any], args: Args, repeat: int, rng: Random
    ) -> Iterator[Any]:
        """All that one trial makes gets the same seed, or generators in the same state."""

        def trial(generator: Any) -> Any:
            if self.takes_seed:
                return self.shape.drive(partial(function, seed=next_seed(generator)), args)
            another = alike(generator)

            def make(*sizes: Any) -> Any:
                if "rng" in self._parameters:
                    return function(*sizes, rng=another())
                seed_global_generators(another())
                return function(*sizes)

            return self.shape.drive(make, args)

        if "rng" in self._parameters:
            return self._generators.supply(lambda g: (trial(g) for _ in range(repeat)), rng)
        return (trial(rng) for _ in range(repeat))


def _naming_last(function: Callable[..., Any], name: str, /, *args: Any, **options: Any) -> Any:
    return function(*args[:-1], **{name: args[-1]}, **options)


def parameters_of(function: Callable[..., Any]) -> dict[str, inspect.Parameter]:
    try:
        return dict(inspect.signature(function).parameters)
    except (TypeError, ValueError):  # some compiled functions have no signature
        return {}


def is_required(parameter: inspect.Parameter | None) -> bool:
    if parameter is None or parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
        return False
    return parameter.default is parameter.empty


def seed_global_generators(rng: Random) -> None:
    import numpy.random

    random.seed(rng.getrandbits(64))
    numpy.random.seed([rng.getrandbits(32), rng.getrandbits(32)])


@contextmanager
def blamed() -> Iterator[None]:
    """Turn what the code under test raises into a message that says what, and where."""
    try:
        yield
    except (TargetError, NotEnumerable, Violation):
        raise
    except Overdue as overdue:
        overdue.detail = _place(overdue)
        raise
    except (Exception, SystemExit) as error:
        raise _traced(TargetError(f"raised {_describe(error)}"), error) from error


@contextmanager
def global_generators_kept() -> Iterator[None]:
    """Undo the seeding of the global generators, for trials that run in the user's own process."""
    import numpy.random

    ours, theirs = random.getstate(), numpy.random.get_state()
    try:
        yield
    finally:
        random.setstate(ours)
        numpy.random.set_state(theirs)


def _describe(error: BaseException) -> str:
    return f"{type(error).__name__}: {str(error)[:500]}".removesuffix(": ") + _place(error)


def _their_frames(error: BaseException) -> list[traceback.FrameSummary]:
    return [
        frame
        for frame in traceback.extract_tb(error.__traceback__)
        if not frame.filename.startswith((_OURS, "<frozen"))
        and Path(frame.filename).parent.name != "importlib"
    ]


def _place(error: BaseException) -> str:
    frames = _their_frames(error)
    return f" (at {Path(frames[-1].filename).name}, line {frames[-1].lineno})" if frames else ""


def _traced(ours: TargetError, theirs: BaseException) -> TargetError:
    """Their traceback goes along as a note, which survives the way from a worker."""
    if frames := _their_frames(theirs):
        whole = traceback.TracebackException.from_exception(theirs, lookup_lines=False)
        whole.stack = traceback.StackSummary.from_list(frames)
        ours.add_note("".join(whole.format()).rstrip()[:20_000])
    return ours


@cache
def _load(source: Import) -> Callable[..., Any]:
    where, _, name = source.spec.rpartition(":")
    try:
        if where.endswith(".py") or os.sep in where:
            module = _load_file(Path(source.directory, where))
        else:
            sys.path.insert(0, source.directory)
            module = importlib.import_module(where)
        function: Callable[..., Any] = reduce(getattr, name.split("."), module)
    except (Exception, SystemExit) as error:
        lost = TargetLost(f"cannot import {source.spec}: {_describe(error)}")
        raise _traced(lost, error) from None
    if not callable(function):
        raise TargetLost(f"{source.spec} is {function!r:.60}, which cannot be called")
    return function


def _load_file(path: Path) -> Any:
    """Under a name of its own, so that a file called random.py does not replace that module."""
    spec = importlib.util.spec_from_file_location(f"whp_target_{path.stem}", path)
    if not path.is_file() or spec is None or spec.loader is None:
        raise FileNotFoundError(f"there is no Python file {path}")
    sys.path.append(str(path.parent))
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module
