from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from whp_reference.sampling.uniform_pick import uniform_pick


@given(st.text(min_size=1), st.integers())
def test_returns_the_item_at_the_drawn_index(items, seed):
    assert uniform_pick(items, rng=Random(seed)) == items[Random(seed).randrange(len(items))]


def test_no_items():
    with pytest.raises(ValueError, match="0 items"):
        uniform_pick([], rng=Random(0))
