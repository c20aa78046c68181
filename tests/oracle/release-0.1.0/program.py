"""A program written for whp 0.1.0. Never change it: every later release must run it."""

import dataclasses
import pickle
import random
from fractions import Fraction

import whp
from whp_reference.sampling.fisher_yates import fisher_yates

RATES = {"alpha": 1e-7, "beta": 1e-7, "seed": 3, "max_trials": 100_000}


def roll(rng):
    return rng.randint(1, 6)


def shuffle(items, rng):
    fisher_yates(items, rng=rng)


faces = dict.fromkeys(range(1, 7), Fraction(1, 6))
assert whp.check_probability(lambda rng: roll(rng) == 6, equals=1 / 6, tolerance=0.1, **RATES)
assert whp.check_probability(lambda rng: roll(rng) > 1, at_least=0.5).status is whp.Status.PASS
assert whp.check_distribution(roll, expected=faces, tolerance=0.2, **RATES)
assert whp.check_mean(fn=roll, equals=3.5, bounds=(1, 6), tolerance=0.5, **RATES)
assert whp.check_mean(roll, at_most=4, variance_at_most=3)
assert whp.check_mean(roll, at_least=3.5, bounds=(1, 6), max_trials=5).status == "inconclusive"
assert whp.check_probability(lambda rng: 1 / 0, at_most=0.5).status == "error"

verdict = whp.check_probability(lambda rng: roll(rng) > 1, at_most=0.25)
assert isinstance(verdict, whp.Verdict)
assert not verdict
assert (verdict.status, verdict.method, verdict.claim) == ("fail", "statistical", "probability")
assert (verdict.quantity, verdict.relation, verdict.promised) == ("probability", "at_most", 0.25)
assert verdict.interval[0] <= verdict.observed <= verdict.interval[1]
assert (verdict.alpha, verdict.beta, verdict.tolerance, verdict.seed) == (1e-6, 1e-6, 0.01, 0)
assert verdict.replay.startswith("whp.check_probability(")
assert {pickle.loads(pickle.dumps(verdict)), dataclasses.replace(verdict)} == {verdict}
assert not whp.Verdicts([verdict])

run = whp.check("shuffle", shuffle, seed=1, alpha=1e-7, budget=600, deep=False, n=2, tolerance=0.3)
assert isinstance(run, whp.Verdicts)
assert isinstance(run, tuple)
assert run.status == "pass"
assert {(v.claim, v.method, v.params) for v in run} == {
    ("fisher-yates.uniform", method, (("n", 2),)) for method in ("exact", "statistical")
}

law = whp.distribution(roll, max_paths=100)
assert (law, law.unexplored) == (faces, 0)
for error, mistake in [
    (whp.NotEnumerable, lambda: whp.distribution(lambda rng: random.random())),
    (whp.UsageError, lambda: whp.check("riffle", shuffle)),
    (ValueError, lambda: whp.check_probability(roll, equals=2)),
]:
    try:
        mistake()
    except error:
        continue
    raise AssertionError(f"no {error.__name__}")
print("ran on", whp.__version__)
