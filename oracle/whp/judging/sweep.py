"""Judging somebody else's code: a sweep of every claim of its kind, and the results of that."""

from dataclasses import replace

from whp.errors import NotEnumerable, TargetLost, UsageError, unforeseen
from whp.judging.checks import STARTS, Check, ExactCheck
from whp.judging.diagnosis import Failure
from whp.judging.enumeration import LeftUndone
from whp.judging.request import Request
from whp.judging.settings import Settings
from whp.judging.stages import NOT_REPRODUCIBLE, Stages
from whp.kinds.registry import kind_named
from whp.results import Results
from whp.verdict import Status, Trace, Verdict


def check_target(request: Request, settings: Settings) -> Results:
    """Whatever goes wrong, but for a UsageError, becomes a verdict."""
    tolerance, consecutive = request.pins.get("tolerance"), request.consecutive_seeds
    settings = replace(settings, tolerance=tolerance, consecutive_seeds=consecutive)
    try:
        return _results(request, settings)
    except UsageError:
        raise
    except Exception as error:
        return Results("check", settings.seed, (_stopped(request, settings, error),), request.name)


def _results(request: Request, settings: Settings) -> Results:
    stages = Stages(request, settings)
    stopped, interrupted = None, False
    try:
        stages.run()
    except UsageError:
        raise
    except Exception as error:  # what has been found so far still holds
        stopped = error
    except KeyboardInterrupt:
        interrupted = True
    checks = [c for c in stages.checks if (c.done or not stopped) and not _left_to_sampling(c)]
    if stages.hunting and stages.hunting.failure:
        checks.append(stages.hunting.failure)
    notes = _notes(stages)
    verdicts = [_verdict(request, c, stages.failures.get(c, Failure()), notes) for c in checks]
    if stopped:
        verdicts.append(_stopped(request, settings, stopped))
    return Results(
        "check",
        settings.seed,
        tuple(verdicts),
        request.name,
        interrupted,
        hunted=stages.hunting.count if stages.hunting else 0,
        not_tried=request.not_tried(stages.takes_seed),
    )


def _stopped(request: Request, settings: Settings, error: Exception) -> Verdict:
    return Verdict(
        claim=kind_named(request.target.shape.name).sweeps[0].claim,
        case=request.name,
        status=Status.ERROR,
        seed=settings.seed,
        finding=str(error) if isinstance(error, TargetLost) else unforeseen(error),
        trace=Trace(traceback="".join(getattr(error, "__notes__", ()))),
        replay=request.replay(request.pins),
    )


def _left_to_sampling(check: Check) -> bool:
    """An exact case is a bonus: the same input is always sampled too."""
    return isinstance(check, ExactCheck) and (
        not check.done or isinstance(check.error, NotEnumerable)
    )


def _notes(stages: Stages) -> tuple[str, ...]:
    notes = list(stages.notes)
    if any(check.ignores_seed for check in stages.checks):
        notes.append(NOT_REPRODUCIBLE)
    notes += (str(check.error) for check in stages.checks if isinstance(check.error, LeftUndone))
    if stages.hunting:
        notes += stages.hunting.notes
    return tuple(dict.fromkeys(notes))


def _verdict(request: Request, check: Check, failure: Failure, notes: tuple[str, ...]) -> Verdict:
    def replay(check: Check) -> str:
        return request.replay({**request.pins, **check.case.params})

    verdict = check.verdict(replay(check))
    verdict = replace(
        verdict, alpha=STARTS * verdict.alpha, notes=verdict.notes + notes, cause=failure.cause
    )
    if smallest := failure.smallest:
        text = f"{smallest.case.label}, run afresh: {smallest.verdict('').finding}"
        if replay(smallest) != verdict.replay:
            text += f"\n{replay(smallest)}"
        return replace(verdict, smallest=text)
    return verdict
