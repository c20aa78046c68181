from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from whp_reference.streaming.jaccard import Signature, jaccard_estimate, random_hashes

keys = st.lists(st.integers(0, 9), min_size=1, max_size=8)


@given(keys)
def test_order_and_repeats_do_not_matter(a):
    assert jaccard_estimate(a, sorted(set(a)), 5, rng=Random(0)) == 1


@given(keys, keys)
def test_disjoint_sets_get_zero(a, b):
    assert jaccard_estimate(a, [key + 10 for key in b], 5, rng=Random(0)) == 0


def test_no_hashes_and_unequal_numbers_of_them_are_refused():
    with pytest.raises(ValueError, match="at least one"):
        jaccard_estimate([1], [1], 0, rng=Random(0))
    hashes = random_hashes(3, rng=Random(0))
    with pytest.raises(ValueError, match="shorter"):
        Signature(hashes).similarity(Signature(hashes[:2]))
