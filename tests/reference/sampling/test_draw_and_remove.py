from random import Random

from hypothesis import example, given
from hypothesis import strategies as st

from whp_reference.sampling.draw_and_remove import draw_and_remove


@given(st.lists(st.integers(0, 9)), st.integers())
@example([], 0)
def test_returns_a_permutation_and_leaves_the_input(items, seed):
    before = list(items)
    assert sorted(draw_and_remove(items, rng=Random(seed))) == sorted(before)
    assert items == before


def test_ten_thousand_items_from_an_iterator():
    assert sorted(draw_and_remove(iter(range(10_000)), rng=Random(0))) == list(range(10_000))
