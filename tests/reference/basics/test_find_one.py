from functools import partial
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from whp_reference.basics.find_one import (
    find_one_cut_off,
    find_one_las_vegas,
    find_one_monte_carlo,
    find_one_scan,
    repeat_until_verified,
)


class Probed(list):
    def __init__(self, bits):
        super().__init__(bits)
        self.seen = []

    def __getitem__(self, index):
        self.seen.append(super().__getitem__(index))
        return self.seen[-1]


with_a_one = st.lists(st.integers(0, 1), min_size=1).filter(any).map(Probed)


@given(with_a_one)
def test_the_scan_stops_at_the_first_one(bits):
    assert find_one_scan(bits) == bits.index(1) == len(bits.seen) - 1


@given(with_a_one, st.integers())
def test_monte_carlo_guesses_an_index_without_a_probe(bits, seed):
    assert find_one_monte_carlo(bits, rng=Random(seed)) in range(len(bits))
    assert bits.seen == []


@given(with_a_one, st.integers(0, 5), st.integers())
def test_the_cut_off_is_las_vegas_stopped_early(bits, probes, seed):
    index = find_one_las_vegas(bits, rng=Random(seed))
    needed = len(bits.seen)
    assert bits.seen == [0] * (needed - 1) + [1]
    bits.seen.clear()
    assert find_one_cut_off(bits, probes, rng=Random(seed)) == (index if needed <= probes else None)
    assert len(bits.seen) == min(needed, probes)


@given(with_a_one, st.integers())
def test_a_verifier_turns_monte_carlo_into_las_vegas(bits, seed):
    attempt = partial(find_one_monte_carlo, bits, rng=Random(seed))
    index = repeat_until_verified(attempt, lambda guess: bits[guess] == 1)
    assert bits[index] == 1
    assert index == find_one_las_vegas(bits, rng=Random(seed))


@pytest.mark.parametrize("n", [0, 1, 1_000])
def test_no_one_is_an_error_and_not_an_endless_loop(n):
    with pytest.raises(ValueError, match=f"none of the {n} bits"):
        find_one_scan([0] * n)
    with pytest.raises(ValueError, match=f"none of the {n} bits"):
        find_one_las_vegas([0] * n, rng=Random(0))


def test_bad_arguments():
    with pytest.raises(ValueError, match="got 0"):
        find_one_monte_carlo([], rng=Random(0))
    with pytest.raises(ValueError, match="got -1"):
        find_one_cut_off([1], -1, rng=Random(0))
