import pytest

from whp_reference.graphs.cuts import cut_size, weighted_edges


def test_parallel_edges_add_up_and_a_self_loop_never_crosses():
    edges = [[0, 1], [1, 0], [0, 2, 5], [1, 2, 7], [0, 0, 100]]
    assert [cut_size(3, edges, side) for side in ([], [0], [1], [0, 1])] == [0, 7, 9, 12]
    assert sum(weight for _, _, weight in weighted_edges(3, edges)) == 14


@pytest.mark.parametrize(
    ("edge", "cause"),
    [
        ([0], "two or three integers"),
        ([0, 1, 1, 1], "two or three integers"),
        ([0, 1, 0.5], "two or three integers"),
        (["a", "b"], "two or three integers"),
        ([0, 3], "join vertices"),
        ([-1, 0], "join vertices"),
        ([3, 3], "join vertices"),
        ([0, 1, -1], "negative"),
    ],
)
def test_a_bad_edge_is_named(edge, cause):
    with pytest.raises(ValueError, match=cause) as error:
        cut_size(3, [edge], [0])
    assert str(edge) in str(error.value)
