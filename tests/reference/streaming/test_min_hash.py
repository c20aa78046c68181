from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from whp_reference.streaming.min_hash import MinHash, MinHashMean

STREAMS = st.lists(st.integers(0, 9) | st.sampled_from("abc"), min_size=1)


def fed(sketch, stream):
    for key in stream:
        sketch.add(key)
    return sketch


@given(STREAMS, st.integers())
def test_x_is_the_least_of_one_draw_for_each_distinct_key(stream, seed):
    rng = Random(seed)
    least = min(1 - rng.random() for _ in set(stream))
    sketch = fed(MinHash(rng=Random(seed)), stream)
    assert (sketch.x, sketch.estimate()) == (least, 1 / least - 1)
    assert sketch.rng.getstate() == rng.getstate()


@given(STREAMS, st.integers(1, 5), st.integers())
def test_the_mean_is_taken_before_the_inverse(stream, q, seed):
    rng = Random(seed)
    hashes = [[1 - rng.random() for _ in range(q)] for _ in set(stream)]
    minima = [min(column) for column in zip(*hashes, strict=True)]
    sketch = fed(MinHashMean(q, rng=Random(seed)), stream)
    assert [copy.x for copy in sketch.copies] == minima
    assert sketch.estimate() == pytest.approx(q / sum(minima) - 1)


@pytest.mark.parametrize("stream", [range(10_000), [7] * 10_000])
def test_a_second_pass_over_ten_thousand_keys_changes_nothing(stream):
    sketch = fed(MinHashMean(2, rng=Random(0)), stream)
    before = sketch.estimate()
    assert fed(sketch, reversed(stream)).estimate() == before > 0


def test_an_empty_stream_has_no_keys():
    assert MinHash(rng=Random(0)).estimate() == MinHashMean(3, rng=Random(0)).estimate() == 0


@pytest.mark.parametrize(("draw", "estimate"), [(0.0, 0), (1 - 2**-53, 2**53 - 1)])
def test_the_extreme_draws_give_finite_estimates(draw, estimate):
    class Constant(Random):
        def random(self):
            return draw

    assert fed(MinHash(rng=Constant()), ["key"]).estimate() == estimate


def test_no_copies():
    with pytest.raises(ValueError, match="q must be at least 1, got 0"):
        MinHashMean(0, rng=Random(0))
