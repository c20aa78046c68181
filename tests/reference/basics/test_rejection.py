from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from whp_reference.basics.rejection import uniform_integer


@given(st.integers(), st.integers(0, 2**70), st.integers())
def test_it_stays_in_the_range(low, width, seed):
    assert low <= uniform_integer(low, low + width, rng=Random(seed)) <= low + width


def test_an_empty_range_is_refused():
    with pytest.raises(ValueError, match="no integer from 3 to 2"):
        uniform_integer(3, 2, rng=Random(0))
