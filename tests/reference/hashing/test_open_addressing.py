from math import gcd
from random import Random

import pytest

from whp_reference.hashing.double_hashing import DoubleHashingTable
from whp_reference.hashing.heuristic_hash import DivisionHash
from whp_reference.hashing.linear_probing import LinearProbingTable
from whp_reference.hashing.open_addressing import Slot, probe_sequence

tables = pytest.mark.parametrize("table_type", [LinearProbingTable, DoubleHashingTable])


def division(buckets, *, rng):
    return DivisionHash(buckets)


def test_a_step_visits_size_over_gcd_slots():
    for size in range(1, 25):
        for step in range(2 * size):
            assert len(set(probe_sequence(3, step, size))) == size // gcd(step, size)


def test_known_probes():
    assert list(LinearProbingTable(4, division, rng=Random(0)).probes(6)) == [2, 3, 0, 1]
    assert list(DoubleHashingTable(4, division, rng=Random(0)).probes(7)) == [3, 2, 1, 0]


@tables
@pytest.mark.parametrize("size", [2, 4, 64])
def test_every_key_reaches_every_slot(table_type, size):
    table = table_type(size, rng=Random(0))
    for key in range(100):
        assert sorted(table.probes(key)) == list(range(size))


@tables
def test_a_key_behind_a_deleted_one_is_found_and_updated_in_place(table_type):
    table = table_type(8, division, rng=Random(0))
    table.insert(0, "first")
    table.insert(8, "second")
    table.delete(0)
    assert table.find(8) == "second"
    table.insert(8, "updated")
    assert table.slots[:3] == [Slot.DELETED, (8, "updated"), Slot.EMPTY]


@tables
def test_ten_thousand_sorted_keys(table_type):
    table = table_type(rng=Random(0))
    for key in range(10_000):
        table.insert(key, -key)
    assert all(table.find(key) == -key for key in range(10_000))


@tables
def test_ten_thousand_equal_keys_use_one_slot(table_type):
    table = table_type(rng=Random(0))
    for value in range(10_000):
        table.insert(7, value)
    assert (table.find(7), table.used, len(table.slots)) == (9_999, 1, 8)


@tables
def test_deleted_slots_do_not_make_the_table_grow(table_type):
    table = table_type(8, rng=Random(0))
    for key in range(1000):
        table.insert(key, key)
        table.delete(key)
    assert len(table.slots) == 8


@tables
def test_rebuilds_move_almost_two_items_an_insertion(table_type):
    class Counted(table_type):
        calls = 0

        def insert(self, key, value):
            self.calls += 1
            super().insert(key, value)

    table = Counted(2, rng=Random(0))
    for key in range(64):
        table.insert(key, key)
    assert table.calls - 64 == 2 * 64 - 1


def test_probes_that_miss_the_empty_slots_are_an_error():
    class ZeroStep(DoubleHashingTable):
        def probes(self, key):
            return probe_sequence(0, 0, len(self.slots))

    table = ZeroStep(rng=Random(0))
    table.insert(1, "first")
    with pytest.raises(RuntimeError, match="key 2 reach no empty slot"):
        table.insert(2, "second")


@tables
@pytest.mark.parametrize("size", [-2, 0, 1, 6])
def test_refuses_a_bad_size(table_type, size):
    with pytest.raises(ValueError, match=f"got {size}"):
        table_type(size, rng=Random(0))


@tables
def test_a_refused_key_leaves_the_table_empty(table_type):
    table = table_type(rng=Random(0))
    with pytest.raises(ValueError, match="got -1"):
        table.insert(-1, "value")
    assert (table.used, set(table.slots)) == (0, {Slot.EMPTY})
