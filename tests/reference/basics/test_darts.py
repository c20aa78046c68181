from math import inf, nan
from random import Random

import pytest

from whp_reference.basics.darts import darts_area


@pytest.mark.parametrize(("covered", "area"), [(True, 6), (False, 0)])
def test_the_whole_sheet_and_the_empty_shape(covered, area):
    assert darts_area(lambda x, y: covered, 2, 3, 7, rng=Random(0)) == area


def test_scales_the_share_of_hits_by_the_sheet():
    thrown = []

    def below_the_diagonal(x, y):
        thrown.append((x, y))
        return y < x

    estimate = darts_area(below_the_diagonal, 2, 5, 64, rng=Random(0))
    replay = Random(0)
    assert thrown == [(2 * replay.random(), 5 * replay.random()) for _ in range(64)]
    assert estimate == 10 * sum(y < x for x, y in thrown) / 64


@pytest.mark.parametrize(
    ("width", "height", "darts", "message"),
    [
        (0, 1, 1, "got 0 and 1"),
        (1, -1, 1, "got 1 and -1"),
        (inf, 1, 1, "got inf"),
        (1, nan, 1, "and nan"),
        (1, 1, 0, "darts must be at least 1, got 0"),
    ],
)
def test_bad_arguments(width, height, darts, message):
    with pytest.raises(ValueError, match=message):
        darts_area(lambda x, y: True, width, height, darts, rng=Random(0))
