import dataclasses
import random
from fractions import Fraction

import numpy as np
import pytest

import whp


def coin(p):
    return lambda rng: rng.random() < p


def die(rng):
    return rng.randint(1, 6)


FAIR = dict.fromkeys(range(1, 7), Fraction(1, 6))


@pytest.mark.parametrize(
    ("p", "promise", "status"),
    [
        (0.3, {"equals": 0.3}, "pass"),
        (0.3, {"at_most": 0.3}, "pass"),
        (0.3, {"at_least": 0.3}, "pass"),
        (0.1, {"at_most": 0.3}, "pass"),
        (0.32, {"at_most": 0.3}, "fail"),
        (0.28, {"at_least": 0.3}, "fail"),
        (0.28, {"equals": 0.3}, "fail"),
        (0, {"equals": 0}, "pass"),
        (1, {"equals": 1}, "pass"),
        (0.01, {"at_most": 0}, "fail"),
        (0.99, {"at_least": 1}, "fail"),
    ],
)
def test_probabilities(p, promise, status):
    verdict = whp.check_probability(coin(p), **promise, tolerance=0.01, alpha=1e-9)
    assert verdict.status == status
    assert bool(verdict) == bool(verdict.status) == (status == "pass")
    assert verdict.interval[0] <= p <= verdict.interval[1]


def test_a_verdict_is_a_complete_immutable_value_that_replays():
    verdict = whp.check_probability(fn := coin(0.5), at_most=0.4, seed=7)
    assert (verdict.method, verdict.seed, verdict.promised) == ("statistical", 7, 0.4)
    assert (verdict.alpha, verdict.beta, verdict.tolerance) == (1e-6, 1e-6, 0.01)
    assert eval(verdict.replay, {"whp": whp, "fn": fn}) == verdict
    assert hash(verdict) != hash(whp.check_probability(fn, at_most=0.4, seed=8))
    with pytest.raises(dataclasses.FrozenInstanceError):
        verdict.status = "pass"


def test_distributions():
    assert whp.check_distribution(die, FAIR)
    loaded = whp.check_distribution(lambda rng: min(die(rng), 5), FAIR)
    assert (loaded.status, loaded.finding[:22]) == ("fail", "result 6 never came up")
    assert "impossible" in whp.check_distribution(lambda rng: rng.randint(1, 7), FAIR).finding
    assert whp.check_distribution(lambda rng: "a", {"a": 1, "b": 0}, tolerance=0.1)


@pytest.mark.parametrize("known", [{"bounds": (1, 6)}, {"variance_at_most": 35 / 12}])
def test_means(known):
    assert whp.check_mean(die, equals=3.5, **known)
    assert whp.check_mean(die, at_most=4, **known)
    assert whp.check_mean(die, at_least=3.7, **known).status == "fail"
    verdict = whp.check_mean(die, equals=3.3, **known)
    assert verdict.status == "fail"
    assert verdict.interval[0] < 3.5 < verdict.interval[1]


def test_numpy_results_and_a_constant_are_numbers():
    assert whp.check_probability(lambda rng: np.bool_(False), at_most=0.5)
    assert whp.check_mean(lambda rng: np.float32(2), equals=2, variance_at_most=0)


def test_too_few_trials_are_inconclusive_and_the_forecast_is_fair():
    short = whp.check_probability(coin(0.3), equals=0.3, max_trials=100)
    assert (short.status, short.trials, bool(short)) == ("inconclusive", 100, False)
    forecast = int(short.finding.partition("about ")[2].split()[0].replace(",", ""))
    assert 1 / 3 < whp.check_probability(coin(0.3), equals=0.3).trials / forecast < 3


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: whp.check_probability(lambda rng: 1 / 0, at_most=0.5), "ZeroDivisionError"),
        (lambda: whp.check_probability(lambda rng: exit(3), at_most=0.5), "SystemExit"),
        (lambda: whp.check_probability(lambda rng: 0.3, at_most=0.5), "not True or False"),
        (lambda: whp.check_probability(lambda rng: None, at_most=0.5), "not True or False"),
        (lambda: whp.check_distribution(lambda rng: [1], FAIR), "hashable"),
        (lambda: whp.check_mean(die, equals=2, bounds=(1, 3)), "outside the bounds"),
        (lambda: whp.check_mean(lambda rng: "1", equals=1, bounds=(0, 2)), "not a number"),
        (lambda: whp.check_mean(lambda rng: np.nan, equals=1, variance_at_most=1), "nan"),
    ],
)
def test_a_bad_function_is_an_error(call, cause):
    verdict = call()
    assert verdict.status == "error"
    assert cause in verdict.finding


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: whp.check_probability(die, at_most=1.5), r"at_most must be a probability in \[0"),
        (lambda: whp.check_probability(die, at_most=float("nan")), "finite"),
        (lambda: whp.check_probability(die), "exactly one"),
        (lambda: whp.check_probability(die, at_most=0.5, at_least=0.1), "exactly one"),
        (lambda: whp.check_probability(die, equals=0.5, tolerance=0), "tolerance"),
        (lambda: whp.check_probability(die, equals=0.5, alpha=0), "alpha"),
        (lambda: whp.check_probability(die, equals=0.5, max_trials=0), "max_trials"),
        (lambda: whp.check_probability(die, equals=0.5, seed="x"), "seed"),
        (lambda: whp.check_probability(3, equals=0.5), "function"),
        (lambda: whp.check_distribution(die, {1: 0.5}), "sum to 1"),
        (lambda: whp.check_distribution(die, {1: 1.5, 2: -0.5}), "probability"),
        (lambda: whp.check_distribution(die, [0.5, 0.5]), "must map"),
        (lambda: whp.check_mean(die, equals=3), "bounds and variance_at_most"),
        (lambda: whp.check_mean(die, equals=9, bounds=(1, 6)), "outside"),
        (lambda: whp.check_mean(die, equals=3, bounds=(6, 1)), "low < high"),
        (lambda: whp.check_mean(die, equals=3, variance_at_most=-1), "negative"),
        (lambda: whp.check("riffle", random.shuffle), "unknown kind"),
        (lambda: whp.check("shuffle", random.shuffle, m=3), "no parameter 'm'"),
        (lambda: whp.check("bloom", set, error_rate=2), "error_rate must be a probability"),
        (lambda: whp.check("sample", random.sample, n=3, k=4), "no input"),
    ],
)
def test_a_bad_argument_is_a_usage_error(call, cause):
    with pytest.raises(whp.UsageError, match=cause):
        call()


def test_a_kind_leaves_the_global_generators_as_they_were():
    before = random.getstate(), np.random.get_state()[1].tolist()
    verdicts = whp.check("shuffle", random.shuffle, n=3)
    assert verdicts
    assert verdicts.status == "pass"
    assert (random.getstate(), np.random.get_state()[1].tolist()) == before
    assert verdicts == whp.check("shuffle", random.shuffle, n=3)


def test_no_verdicts_are_no_pass():
    assert not whp.Verdicts()


def test_the_public_names():
    assert all(hasattr(whp, name) for name in whp.__all__)


def test_a_default_tolerance_leaves_something_to_rule_out():
    assert whp.check_probability(lambda rng: True, at_most=0.9995).status == "fail"
    assert whp.check_mean(lambda rng: 0, at_least=0.005, bounds=(0, 1)).status == "fail"


def test_bounds_too_close_together_for_floats_are_refused():
    with pytest.raises(whp.UsageError, match="too coarse"):
        whp.check_mean(lambda rng: 10**15, equals=10**15 + 45, bounds=(10**15, 10**15 + 100))
