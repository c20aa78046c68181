from hypothesis import given
from hypothesis import strategies as st

from whp_reference.ordering.partition import compare, partition, partition_in_place

lists = st.lists(st.integers(0, 6), min_size=1)


def test_a_comparison_is_two_calls_of_less_than_whatever_its_result(logged):
    (one, two), log = logged([1, 2])
    for a, b, expected in [(one, two, -1), (two, one, 1), (one, one, 0)]:
        log.clear()
        assert compare(a, b) == expected
        assert len(log) == 2


@given(lists, st.data())
def test_partition_keeps_the_order_within_each_group(items, data):
    index = data.draw(st.integers(0, len(items) - 1))
    pivot = items[index]
    assert partition(items, index) == (
        [item for item in items if item < pivot],
        [item for item in items if item == pivot],
        [item for item in items if item > pivot],
    )


@given(lists, st.data())
def test_partition_in_place_splits_its_range_and_leaves_the_rest(part, data):
    index = data.draw(st.integers(0, len(part) - 1))
    pivot, items = part[index], [9, *part, -9]
    low, high = partition_in_place(items, 1, len(items) - 1, index + 1)
    assert (items[0], items[-1]) == (9, -9)
    assert sorted(items[1:low]) == sorted(item for item in part if item < pivot)
    assert items[low:high] == [pivot] * part.count(pivot)
    assert sorted(items[high:-1]) == sorted(item for item in part if item > pivot)
