import math
import os
import random
import secrets
from collections import Counter
from fractions import Fraction
from itertools import count, permutations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import whp
from whp.exact import Stream, explore
from whp_reference.hashing.random_function import RandomFunction
from whp_reference.streaming.morris import MorrisMean


def shuffled(n, rng):
    rng.shuffle(items := list(range(n)))
    return tuple(items)


def test_a_shuffle_is_uniform():
    law = whp.distribution(lambda rng: shuffled(4, rng))
    assert law == dict.fromkeys(permutations(range(4)), Fraction(1, 24))
    assert law.unexplored == 0


def test_swapping_with_any_index():
    def faulty(rng):
        items = [0, 1, 2]
        for i in range(3):
            j = rng.randrange(3)
            items[i], items[j] = items[j], items[i]
        return tuple(items)

    assert Counter(whp.distribution(faulty).values()) == {Fraction(4, 27): 3, Fraction(5, 27): 3}


def parts(*weights, start=0):
    return {i: Fraction(w, sum(weights)) for i, w in enumerate(weights, start)}


@pytest.mark.parametrize(
    ("fn", "law"),
    [
        (lambda rng: rng.choices([0, 1, 2], weights=[1, 2, 3])[0], parts(1, 2, 3)),
        (lambda rng: rng.choices([0, 1, 2])[0], parts(1, 1, 1)),
        (lambda rng: rng.choice([0, 1, 1]), parts(1, 2)),
        (lambda rng: min(rng.sample(range(3), 2)), parts(2, 1)),
        (lambda rng: rng.getrandbits(2) % 3, parts(2, 1, 1)),
        (lambda rng: int(rng.random() * 3), parts(1, 1, 1)),
        (lambda rng: int(rng.uniform(-2, 1)), parts(1, 2, start=-1)),
        (lambda rng: round(rng.random() * 2), parts(1, 2, 1)),
        (lambda rng: math.ceil(2 * (1 - rng.random())), parts(1, 1, start=1)),
        (lambda rng: rng.random() * 5 // 2, parts(2, 2, 1)),
        (lambda rng: abs(rng.random() - 0.5) < 0.125, parts(3, 1)),
        (lambda rng: 0.25 <= rng.random() < 0.5, parts(3, 1)),
        (lambda rng: (u := rng.random()) < 0.5 and 4 * u > 1, parts(3, 1)),
        (lambda rng: rng.random() * 2**200 < 1, parts(2**200 - 1, 1)),
        (lambda rng: 0, parts(1)),
    ],
)
def test_known_laws(fn, law):
    assert whp.distribution(fn) == law


@given(st.lists(st.integers(0, 9), min_size=1, max_size=5).filter(any))
def test_any_weights(weights):
    law = explore(lambda rng: rng.choices(range(len(weights)), weights)[0])
    assert law == {i: share for i, share in parts(*weights).items() if share}


def test_an_unbounded_loop_is_cut_off_and_the_rest_is_reported():
    law = whp.distribution(lambda rng: next(i for i in count() if rng.random() < 0.5))
    assert all(mass == Fraction(1, 2 ** (i + 1)) for i, mass in law.items())
    assert 0 < law.unexplored == 1 - sum(law.values()) < 1e-15


def test_a_branching_unbounded_loop():
    def rejection(rng):
        while (value := rng.getrandbits(3)) >= 5:
            pass
        return value

    law = whp.distribution(rejection)
    assert set(law) == set(range(5))
    assert all(mass + law.unexplored / 5 == Fraction(1, 5) for mass in law.values())


def swallowing(rng):
    try:
        return math.log(rng.random()) < -1
    except Exception:
        return False


OWN, OWN_NUMPY, TICKS = random.Random(1), np.random.default_rng(1), count()


@pytest.mark.parametrize(
    ("fn", "reason"),
    [
        (lambda rng: math.log(rng.random()) < -1, "value of random"),
        (lambda rng: rng.random() ** 2 < 0.5, "value of random"),
        (lambda rng: rng.random(), "value of random"),
        (lambda rng: (1, rng.random()), "value of random"),
        (lambda rng: rng.gauss() > 0, "value of random"),
        (lambda rng: str(rng.random())[2], "value of random"),
        (swallowing, "value of random"),
        (lambda rng: rng.random() < rng.random(), "combines two"),
        (lambda rng: rng.seed(1), "seeds rng"),
        (lambda rng: rng.getrandbits(64) % 2, "outcomes"),
        (lambda rng: random.random() < 1e-9, "global generator"),
        (lambda rng: np.random.random() < 1e-9, "global generator"),
        (lambda rng: OWN.random() < 1e-9, "one of its own"),
        (lambda rng: OWN_NUMPY.random() < 1e-9, "one of its own"),
        (lambda rng: rng.randrange(999) == 777 and OWN.random() < 1e-9, "one of its own"),
        (lambda rng: rng.randrange(999) == 777 and os.urandom(4) == b"0000", "operating system"),
        (lambda rng: random.Random().random() < 1e-9, "of its own"),
        (lambda rng: np.random.default_rng().random() < 1e-9, "operating system"),
        (lambda rng: secrets.randbelow(10**9) == 0, "operating system"),
        (lambda rng: rng.random() < (next(TICKS) % 9 + 1) / 10, "more than rng"),
        (lambda rng: next(TICKS) % 2, "more than rng"),
    ],
)
def test_no_exact_law_is_given_for(fn, reason):
    before = os.urandom, random.Random.seed
    with pytest.raises(whp.NotEnumerable, match=reason):
        whp.distribution(fn)
    assert (os.urandom, random.Random.seed) == before


class Counting(random.Random):
    """Its state is in no place that `Random` knows of."""

    def random(self):
        return next(TICKS) % 997 / 997


class Congruential(random.Random):
    def seed(self, value=None):
        self.state = 1

    def random(self):
        self.state = self.state * 48_271 % (2**31 - 1)
        return self.state / (2**31 - 1)


def test_subclasses_of_random_are_watched_and_left_as_they_were():
    counting, draw, methods = Counting(), Congruential().random, dict(vars(Counting))
    for fn in (lambda rng: counting.uniform(0, 1) > 2, lambda rng: draw() < 1e-9):
        with pytest.raises(whp.NotEnumerable, match="one of its own"):
            whp.distribution(fn)
    assert whp.distribution(lambda rng: rng.randrange(2)) == parts(1, 1)
    assert vars(Counting) == methods


@settings(max_examples=2)
@given(st.randoms())
def test_beside_a_generator_from_hypothesis(other):
    assert whp.distribution(lambda rng: rng.randrange(2)) == parts(1, 1)
    with pytest.raises(whp.NotEnumerable):
        whp.distribution(lambda rng: other.random() > 2)


def test_too_many_paths():
    with pytest.raises(whp.NotEnumerable, match="too many outcomes"):
        whp.distribution(lambda rng: shuffled(12, rng), max_paths=1_000)


def test_an_unhashable_result():
    with pytest.raises(whp.UsageError, match="hashable"):
        whp.distribution(lambda rng: [rng.randrange(2)])


def test_merging_states_gives_the_same_law_on_fewer_paths():
    def whole_run(rng):
        counter = MorrisMean(2, rng=rng)
        for _ in range(7):
            counter.increment()
        return counter.estimate()

    merged = Stream(
        lambda rng: MorrisMean(2, rng=rng),
        lambda c, _: c.increment(),
        range(7),
        MorrisMean.estimate,
    ).law()
    whole = explore(whole_run)
    assert merged == whole
    assert merged.paths < whole.paths / 4


def test_a_cut_that_the_code_swallows_still_counts_as_unexplored():
    def stubborn(rng):
        try:
            return next(i for i in count() if rng.getrandbits(1))
        except BaseException:
            return "gave up"

    law = whp.distribution(stubborn)
    assert "gave up" not in law
    assert law.unexplored == 1 - sum(law.values()) > 0


def test_a_stream_may_draw_when_it_is_read_but_may_not_hide_state_in_a_closure():
    lazy = Stream(
        lambda rng: RandomFunction(2, rng=rng), RandomFunction.__call__, "a", lambda h: h("b")
    )
    assert lazy.law() == parts(1, 1)
    with pytest.raises(whp.NotEnumerable, match="closure"):
        Stream(lambda rng: [lambda: rng], print, [], len).law()
