"""A target that takes `rng` may draw from elsewhere too, where nothing can watch it."""

from hashlib import blake2b
from itertools import count
from types import SimpleNamespace

import pytest

import whp

_CALLS = count()


def hidden():
    return int.from_bytes(blake2b(b"%d" % next(_CALLS), digest_size=6).digest()) / 2**48


def check(kind, target, **pins):
    return whp.check(kind, target, alpha=1e-8, hunt=False, tolerance=0.2, **pins)


def wholly(items, weights, rng):
    return items[hidden() * sum(weights) >= weights[0]]


def partly(items, weights, rng):
    return items[rng.randrange(2) and hidden() * sum(weights) < 2 * weights[1]]


def in_a_threshold(items, weights, rng):
    return items[rng.random() * sum(weights) < 2 * hidden() * weights[1]]


@pytest.mark.parametrize("target", [wholly, partly, in_a_threshold])
def test_sound_code_gets_no_exact_verdict(target):
    (verdict,) = check("weighted", target, weights=[999, 1])
    assert (verdict.status, verdict.method) == ("pass", "statistical")


def test_a_sound_counter_gets_none_either():
    def counter(rng):
        return SimpleNamespace(increment=list, estimate=lambda: 300 * (hidden() < 1 / 300))

    verdicts = whp.check("counter", counter, increments=1, variance=300, tolerance=3, hunt=False)
    assert [(v.status, v.method) for v in verdicts] == [("pass", "statistical")]


def test_a_hidden_fault_gets_no_exact_pass():
    def sometimes_idle(items, rng):
        if hidden() > 0.01:
            rng.shuffle(items)

    assert [v.method for v in check("shuffle", sometimes_idle, n=2)] == ["statistical"]


def test_an_exact_verdict_states_its_error_rates():
    sound, _ = check("shuffle", lambda items, rng: rng.shuffle(items), n=2)
    assert (sound.method, sound.tolerance, sound.beta) == ("exact", 0.01, 1e-6)

    def doubles_the_light(items, weights, rng):
        return items[rng.random() * sum(weights) < 2 * weights[1]]

    verdicts = check("weighted", doubles_the_light, weights=[99_999, 1])
    assert (verdicts[0].status, verdicts[0].method) == ("fail", "exact")
    assert 0 < sum(verdict.alpha for verdict in verdicts) <= 0.5e-8 * (1 + 1e-9)


def test_a_bias_too_small_to_confirm_is_a_note():
    verdicts = check("weighted", lambda i, w, rng: i[rng.random() < 0.50001], weights=[1, 1])
    assert verdicts.status == "pass"
    assert "off by 1e-05" in verdicts[0].notes[0]
