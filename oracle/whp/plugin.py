"""The pytest plugin: whp's checks as assertions that share one false-alarm budget.

Each collected test has an equal part of the budget, and its j-th assertion has 1/(j(j+1)) of that
part. These sum to at most the whole, in any order and on any number of xdist workers, each of which
collects every test. Loading this module imports nothing heavy.
"""

import hashlib
import os
import secrets
import shlex
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import pytest

import whp
from whp.output.text import report, worth_reporting
from whp.verdict import FALSE_ALARMS, Verdict, Verdicts

_SEED = pytest.StashKey[int]()
_TESTS = pytest.StashKey[int]()
_Outcome = TypeVar("_Outcome", Verdict, Verdicts)


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.getgroup("whp").addoption(
        "--whp-seed", default="0", metavar="N|random", help="seed of whp's checks (default: 0)"
    )


def pytest_configure(config: pytest.Config) -> None:
    text = getattr(config, "workerinput", {}).get("whp_seed") or config.getoption("--whp-seed")
    if text != "random" and not (text.isascii() and text.isdigit()):
        raise pytest.UsageError(f"--whp-seed must be a whole number or `random`, got {text!r}")
    config.stash[_SEED] = secrets.randbelow(2**31) if text == "random" else int(text)


@pytest.hookimpl(optionalhook=True)
def pytest_configure_node(node: Any) -> None:
    """xdist's workers take the controller's seed, which may have been drawn at random."""
    node.workerinput["whp_seed"] = str(node.config.stash[_SEED])


def pytest_report_header(config: pytest.Config) -> list[str]:
    return [f"whp seed: {config.stash[_SEED]}"] if config.stash[_SEED] else []


def pytest_collection_finish(session: pytest.Session) -> None:
    session.config.stash[_TESTS] = len(session.items)


class Assertions:
    """Each takes the arguments of its `whp.check*` function, but for `alpha` and `seed`.

    Anything but a pass fails the test, an inconclusive verdict included.
    """

    def __init__(self, test: pytest.Item) -> None:
        self._test = test
        self._made = 0

    def probability(self, fn: Callable[..., Any], **options: Any) -> Verdict:
        __tracebackhide__ = True
        return self._require(whp.check_probability, [fn], options)

    def distribution(self, fn: Callable[..., Any], expected: Any, **options: Any) -> Verdict:
        __tracebackhide__ = True
        return self._require(whp.check_distribution, [fn, expected], options)

    def mean(self, fn: Callable[..., Any], **options: Any) -> Verdict:
        __tracebackhide__ = True
        return self._require(whp.check_mean, [fn], options)

    def kind(self, kind: str, target: Callable[..., Any] | str, **options: Any) -> Verdicts:
        __tracebackhide__ = True
        return self._require(whp.check, [kind, target], options)

    def _require(
        self, check: Callable[..., _Outcome], args: Sequence[Any], options: dict[str, Any]
    ) -> _Outcome:
        __tracebackhide__ = True
        if {"alpha", "seed"} & set(options):
            raise whp.UsageError("the run sets alpha and the seed; use --whp-seed for another seed")
        config, test = self._test.config, self._test.nodeid.partition("::")[2]
        self._made += 1
        alpha = FALSE_ALARMS / config.stash[_TESTS] / (self._made * (self._made + 1))
        name = f"{config.stash[_SEED]}/{test}/{self._made}"
        seed = int.from_bytes(hashlib.sha256(name.encode()).digest()[:4])
        outcome = check(*args, alpha=alpha, seed=seed, **options)
        if outcome:
            return outcome
        path = os.path.relpath(self._test.path, config.invocation_params.dir)
        command = ["pytest", f"{path}::{test}", f"--whp-seed={config.stash[_SEED]}"]
        verdicts = outcome if isinstance(outcome, Verdicts) else [outcome]
        reports = [report(v, replay=shlex.join(command)) for v in worth_reporting(verdicts)]
        pytest.fail("\n\n".join(reports))


@pytest.fixture
def whp_assert(request: pytest.FixtureRequest) -> Assertions:
    """Assertions on randomized code: `.probability`, `.distribution`, `.mean` and `.kind`."""
    return Assertions(request.node)
