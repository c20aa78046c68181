from collections import Counter
from random import Random

import pytest

from whp_reference.hashing.heuristic_hash import DivisionHash
from whp_reference.hashing.perfect_hash import CollisionFreeTable, PerfectHashTable

tables = pytest.mark.parametrize("table_type", [CollisionFreeTable, PerfectHashTable])


def test_ten_thousand_sorted_keys_get_squared_buckets():
    items = {key: -key for key in range(10_000)}
    table = PerfectHashTable(items, rng=Random(0))
    assert all(table.find(key) == items.get(key) for key in range(11_000))
    loads = Counter(map(table.hash, items))
    sizes = [len(second.slots) if second else 0 for second in table.tables]
    assert sizes == [loads[j] ** 2 for j in range(10_000)]


def test_draws_until_the_first_function_without_a_collision():
    functions = [DivisionHash(2), DivisionHash(3), DivisionHash(4), DivisionHash(1)]
    remaining = iter(functions)
    table = CollisionFreeTable({0: "a", 6: "b"}, lambda size, rng: next(remaining), rng=Random(0))
    assert table.hash is functions[2]
    assert table.slots == [(0, "a"), None, (6, "b"), None]


@tables
def test_no_items(table_type):
    table = table_type({}, rng=Random(0))
    table.delete(3)
    assert table.find(3) is None


@tables
def test_an_absent_key_does_not_touch_the_key_in_its_slot(table_type):
    table = table_type({1: "only"}, rng=Random(0))
    table.delete(2)
    assert (table.find(1), table.find(2)) == ("only", None)


@tables
def test_refuses_a_key_that_the_family_cannot_hash(table_type):
    with pytest.raises(ValueError, match="got -1"):
        table_type({-1: "value"}, rng=Random(0))
