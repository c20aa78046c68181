from random import Random

import pytest

from whp_reference.sampling.repeated_picks import random_string, repeated_picks


def test_there_may_be_no_picks_or_more_than_items():
    assert repeated_picks([], 0, rng=Random(0)) == []
    assert random_string("a", 3, rng=Random(0)) == "aaa"


@pytest.mark.parametrize(
    ("alphabet", "length", "cause"), [("aba", 1, "repeats"), ("ab", -1, "-1"), ("", 1, "0 items")]
)
def test_bad_arguments_are_refused(alphabet, length, cause):
    with pytest.raises(ValueError, match=cause):
        random_string(alphabet, length, rng=Random(0))
