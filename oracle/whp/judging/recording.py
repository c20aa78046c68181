"""Judging recorded outputs: the sampled case of the kind's sweep, on every row of a file.

There is one look, after the last row, so the order of the rows has no say in the verdict.
"""

import math
import time
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from random import Random
from typing import Any, BinaryIO

from whp.claims.registry import mutants_of
from whp.errors import TargetError, UsageError, Violation
from whp.judging.checks import SampledCheck
from whp.judging.likeness import alike, as_cause
from whp.judging.recording_pins import read_pins
from whp.judging.settings import Settings
from whp.kinds.common.cases import Sampled, Tally
from whp.kinds.registry import kind_named
from whp.results import Results
from whp.running import Workers, run
from whp.targets import PythonTarget, Target
from whp.targets.recording import Recording, opened
from whp.verdict import FALSE_ALARMS, Status, Verdict

KINDS = ("shuffle", "sample", "weighted")
TIGHTEST = 0.05  # by default: the size of a recording is not ours to choose
_MUTANT_STEPS = 100_000


def check_recording(
    kind: str,
    source: str,
    pins: Mapping[str, str],
    replay: str,
    settings: Settings,
    budget: float | None = None,
) -> Results:
    """`source` is a path, or `-` for standard input. `pins` are as typed after `--set`."""
    if kind not in KINDS:
        raise UsageError(
            f"--samples takes a recording of kind {', '.join(KINDS)}. To check a {kind}, "
            "name a Python callable, or an adapter's command after --"
        )
    settings.shard_of([source])  # one recording makes one shard
    judge = _Judge(kind, source, pins, replay, settings)
    with opened(source) as stream:
        verdict = judge.verdict(stream, time.monotonic() + (budget or math.inf))
    return Results("check", settings.seed, (verdict,), judge.name, judge.interrupted)


class _Judge:
    def __init__(
        self, kind: str, source: str, pins: Mapping[str, str], replay: str, settings: Settings
    ) -> None:
        self.shape, self.sweep = kind_named(kind).shape, kind_named(kind).sweeps[0]
        self.given, self.point, self.weights = read_pins(kind, pins)
        self.settings = replace(settings, tolerance=self.point.pop("tolerance", None))
        self.name, self.replay = "standard input" if source == "-" else source, replay
        self.alpha = FALSE_ALARMS
        self.interrupted = False

    def verdict(self, stream: BinaryIO, deadline: float) -> Verdict:
        try:
            recording = Recording(
                self.shape,
                stream,
                self.given,
                weights=self.weights,
                negligible=FALSE_ALARMS / 2,
                deadline=deadline,
            )
            verdict = self._judge(recording)
        except TargetError as error:
            return self._unjudged(Status.ERROR, str(error))
        except KeyboardInterrupt:
            self.interrupted = True
            return self._unjudged(Status.INCONCLUSIVE, "no row was judged")
        self.interrupted |= recording.interrupted
        if (self.interrupted or recording.stopped) and verdict.status is Status.PASS:
            finding = f"{verdict.finding}; the rest of the recording was not read"
            verdict = replace(verdict, status=Status.INCONCLUSIVE, finding=finding)
        return replace(verdict, notes=(*recording.notes, *verdict.notes))

    def _unjudged(self, status: Status, finding: str) -> Verdict:
        return Verdict(
            claim=self.sweep.claim,
            case=self.name,
            status=status,
            seed=self.settings.seed,
            finding=finding,
            replay=self.replay,
        )

    def _judge(self, recording: Recording) -> Verdict:
        sizes = {"n": recording.n, "k": recording.k}
        self.point |= {name: sizes[name] for name in self.sweep.parameters if name in sizes}
        self.alpha /= 2 if recording.guessed else 1
        case, rng = self._case(recording), Random(self.settings.seed)
        rest: Sequence[Tally] = [{} for _ in case.views]
        rows = 0
        try:
            for size in recording.blocks():
                rest, rows = _added(rest, case.draw(rng, size)), rows + size
        except Violation as violation:
            return self._look(case, violation, recording.count).verdict(self.replay)
        except KeyboardInterrupt:
            if not rows:
                raise
            self.interrupted = True
        check = self._look(case, rest, rows)
        if recording.maybe_header:
            try:
                with_it = _added(rest, case.draw(rng, recording.header_block()))
                other = self._look(case, with_it, rows + 1)
            except Violation as violation:
                other = self._look(case, violation, rows + 1)
            if other.status is not check.status:
                raise recording.header_in_doubt()
            check = check if other.error else other
        cause = self._cause(check) if check.status is Status.FAIL else None
        return replace(check.verdict(self.replay), cause=cause)

    def _case(self, target: Target) -> Sampled:
        (case,) = (c for c in self.sweep.cases(target, self.point) if isinstance(c, Sampled))
        views = [
            replace(v, test=v.test and replace(v.test, tolerance=max(v.test.tolerance, TIGHTEST)))
            for v in case.views
        ]
        return replace(case, views=views)

    def _look(self, case: Sampled, result: Sequence[Tally] | Violation, rows: int) -> SampledCheck:
        check = SampledCheck(self.sweep.claim, case, self.settings, self.alpha)
        if rows:
            check.receive(result, rows)
        return check

    def _cause(self, failed: SampledCheck) -> str | None:
        """The mutants that fail with counts like the recording's."""
        trials = min(failed.trials, _MUTANT_STEPS // failed.cost)
        if self.interrupted or trials < 100:
            return None
        suspects = {
            name: SampledCheck(
                self.sweep.claim,
                self._case(PythonTarget(self.shape, mutant)),
                self.settings,
                self.alpha,
                max_trials=trials,
                stops_on=(),
            )
            for name, mutant in mutants_of(self.sweep.claim).items()
        }
        try:
            with Workers(jobs=0).open() as pool:
                run(list(suspects.values()), pool)
            return as_cause([name for name, check in suspects.items() if alike(failed, check)])
        except KeyboardInterrupt:
            self.interrupted = True
            return None


def _added(ours: Sequence[Tally], theirs: Sequence[Tally]) -> list[Tally]:
    """New tallies, so that Ctrl-C never finds a block half counted."""
    sums: list[Counter[Any]] = [Counter(tally) for tally in ours]
    for total, tally in zip(sums, theirs, strict=True):
        total.update(tally)
    return list(sums)
