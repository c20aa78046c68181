from random import Random

from whp_reference.hashing.carter_wegman import CarterWegman
from whp_reference.hashing.chaining import ChainedTable
from whp_reference.hashing.dot_product_hash import DotProductHash
from whp_reference.hashing.heuristic_hash import DivisionHash


def test_ten_thousand_sorted_keys():
    table = ChainedTable(CarterWegman(10_000, rng=Random(0)))
    for key in range(10_000):
        table.insert(key, -key)
    assert all(table.find(key) == -key for key in range(10_000))


def test_ten_thousand_equal_keys_leave_one_item():
    table = ChainedTable(DivisionHash(2))
    for value in range(10_000):
        table.insert(7, value)
    assert table.chains == [[], [(7, 9_999)]]


def test_keys_need_not_be_integers():
    table = ChainedTable(DotProductHash(2, 131, rng=Random(0)))
    table.insert(b"pt", 1)
    assert (table.find(b"pt"), table.find(b"tp")) == (1, None)


def test_multiples_of_the_size_are_a_worst_case_of_the_division_method():
    comparisons = []

    class Key(int):
        def __eq__(self, other):
            comparisons.append(other)
            return int(self) == int(other)

    n, m = 20, 7
    table = ChainedTable(DivisionHash(m))
    for i in range(n):
        table.insert(Key(i * m), i)
    assert len(comparisons) == n * (n - 1) // 2
    comparisons.clear()
    assert table.find(Key((n - 1) * m)) == n - 1
    assert len(comparisons) == n
