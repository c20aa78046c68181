from collections import Counter
from random import Random

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from whp_reference.hashing.balls_in_bins import balls_in_bins


@given(balls=st.integers(0, 50), bins=st.integers(1, 20), seed=st.integers())
@example(balls=0, bins=3, seed=0)
@example(balls=10_000, bins=1, seed=0)
def test_the_loads_count_one_draw_a_ball(balls, bins, seed):
    rng = Random(seed)
    draws = Counter(rng.randrange(bins) for _ in range(balls))
    assert balls_in_bins(balls, bins, rng=Random(seed)) == [draws[j] for j in range(bins)]


@pytest.mark.parametrize(("balls", "bins", "cause"), [(-1, 3, "balls.*-1"), (3, 0, "bins.*0")])
def test_refuses_bad_sizes(balls, bins, cause):
    with pytest.raises(ValueError, match=cause):
        balls_in_bins(balls, bins, rng=Random(0))
