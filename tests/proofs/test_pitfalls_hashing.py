"""The counterexamples of proofs/pitfalls.md on hashing and filters."""

from collections import Counter
from fractions import Fraction
from itertools import product
from math import floor, gcd, sqrt
from random import Random

import pytest

from whp.exact import distribution
from whp_reference.filters.bloom import BloomFilter
from whp_reference.filters.counting_bloom import CountingBloomFilter, SaturatingBloomFilter
from whp_reference.hashing.carter_wegman import CarterWegman
from whp_reference.hashing.chaining import ChainedTable
from whp_reference.hashing.heuristic_hash import DivisionHash, GoldenRatioHash, radix_128
from whp_reference.hashing.linear_probing import LinearProbingTable
from whp_reference.hashing.open_addressing import Slot, probe_sequence
from whp_reference.hashing.random_function import RandomFunction


def mean(fn):
    return sum(value * chance for value, chance in distribution(fn).items())


def collide(h, x, y):
    return h(x) == h(y)


def false_positive(bloom, n):
    for key in range(n):
        bloom.add(key)
    return n in bloom


def test_radix_128_ignores_leading_nuls():
    assert [radix_128(text) for text in ("", "\0", "a", "\0a")] == [0, 0, 97, 97]
    texts = ["".join(text) for n in range(4) for text in product("\0\1\x7f", repeat=n)]
    of_one_length = [text for text in texts if len(text) == 3]
    without_leading_nul = [text for text in texts if not text.startswith("\0")]
    for group in (of_one_length, without_leading_nul):
        assert len(set(map(radix_128, group))) == len(group)


def test_floats_send_large_keys_to_bucket_zero():
    def buckets(start):
        keys = range(start, 2 * start, start // 1000 + 1)
        return {floor(1000 * (key * ((sqrt(5) - 1) / 2) % 1)) for key in keys}

    assert buckets(2**53) == buckets(2**64) == {0}
    assert buckets(2**52) == {0, 500}
    assert GoldenRatioHash(1000)(2**53) == 510


def test_keys_a_prime_apart_always_collide():
    for a, b in product((1, 2), (0, 1, 2)):
        assert collide(lambda x, a=a, b=b: (a * x + b) % 3 % 2, 0, 3)
    with pytest.raises(ValueError, match="got 3"):
        CarterWegman(2, 3, rng=Random(0))(3)


@pytest.mark.parametrize(("p", "m", "chance"), [(3, 2, Fraction(1, 3)), (17, 6, Fraction(2, 17))])
def test_universal_means_at_most_one_over_m(p, m, chance):
    assert mean(lambda rng: collide(CarterWegman(m, p, rng=rng), 0, 1)) == chance < Fraction(1, m)


def test_universality_is_not_a_property_of_one_function():
    h = CarterWegman(2, 3, rng=Random(0))
    h.a, h.b = 1, 0
    assert collide(h, 0, 2)


def test_a_redrawn_hash_function_loses_keys():
    def lost(redraw, rng):
        table = ChainedTable(CarterWegman(2, 3, rng=rng))
        table.insert(0, "value")
        if redraw:
            table.hash = CarterWegman(2, 3, rng=rng)
        return table.find(0) is None

    assert mean(lambda rng: lost(True, rng)) == Fraction(4, 9)
    assert mean(lambda rng: lost(False, rng)) == 0


def test_uniform_hash_values_need_not_be_independent():
    def lone_keys(h):
        return list(Counter(map(h, "xy")).values()).count(1)

    def one_bucket(rng):
        return dict.fromkeys("xy", rng.randrange(2)).get

    for key in "xy":
        assert mean(lambda rng, key=key: one_bucket(rng)(key)) == Fraction(1, 2)
    assert mean(lambda rng: lone_keys(one_bucket(rng))) == 0
    assert mean(lambda rng: lone_keys(RandomFunction(2, rng=rng))) == 1


@pytest.mark.parametrize(("n", "m"), [(1, 2), (1, 50), (3, 3)])
def test_a_stored_keys_chain_holds_the_key_itself(n, m):
    def chain_length(rng):
        table = ChainedTable(RandomFunction(m, rng=rng))
        for key in range(n):
            table.insert(key, None)
        return len(table.chains[table.hash(0)])

    assert mean(chain_length) == 1 + Fraction(n - 1, m) > Fraction(n, m)


def test_a_search_costs_more_than_the_average_chain():
    n, m, keys = 4, 4, [0, 4, 8, 12]

    def comparisons(h):
        table = ChainedTable(h)
        for key in keys:
            table.insert(key, None)
        return Fraction(sum(table.chains[h(key)].index((key, None)) + 1 for key in keys), n)

    assert comparisons(DivisionHash(m)) == Fraction(5, 2) > 1 + Fraction(n, m)
    assert mean(lambda rng: comparisons(RandomFunction(m, rng=rng))) == 1 + Fraction(n - 1, 2 * m)


def test_emptying_a_slot_hides_the_keys_behind_it():
    class Emptying(LinearProbingTable):
        def delete(self, key):
            self.slots[self.locate(key)] = Slot.EMPTY

    def second_after_deleting_first(kind):
        table = kind(8, lambda buckets, rng: DivisionHash(buckets), rng=Random(0))
        table.insert(0, "first")
        table.insert(8, "second")
        table.delete(0)
        return table.find(8)

    assert second_after_deleting_first(Emptying) is None
    assert second_after_deleting_first(LinearProbingTable) == "second"


def test_a_step_that_shares_a_factor_with_the_size_misses_slots():
    assert set(probe_sequence(0, 0, 4)) == {0}
    assert set(probe_sequence(0, 2, 4)) == {0, 2}
    for step, m in product(range(12), range(2, 13)):
        assert (len(set(probe_sequence(0, step, m))) == m) == (gcd(step, m) == 1)


def test_bloom_bits_are_not_independent():
    def tempting(m, k, n):
        return (1 - (1 - Fraction(1, m)) ** (k * n)) ** k

    assert mean(lambda rng: false_positive(BloomFilter(2, 2, rng=rng), 1)) == Fraction(5, 8)
    assert tempting(2, 2, 1) == Fraction(9, 16)

    m, k, n = 128, 5, 16
    ways = Counter({0: 1})  # sequences of probes, by the number of bits that they set
    for _ in range(k * n):
        ways = Counter({x: ways[x] * x + ways[x - 1] * (m - x + 1) for x in range(m + 1)})
    exact = sum(ways[x] * x**k for x in ways) / m ** (k * n + k)
    assert (round(exact, 6), round(float(tempting(m, k, n)), 6)) == (0.022539, 0.021987)


@pytest.mark.parametrize(
    ("p", "m", "n", "universal", "ideal"), [(3, 2, 1, "1/3", "1/2"), (5, 2, 3, "9/10", "7/8")]
)
def test_universal_hashes_give_a_bloom_filter_another_rate(p, m, n, universal, ideal):
    def with_carter_wegman(rng):
        bloom = BloomFilter(m, 1, rng=rng)
        bloom.hashes = [CarterWegman(m, p, rng=rng)]
        return false_positive(bloom, n)

    assert mean(with_carter_wegman) == Fraction(universal)
    assert mean(lambda rng: false_positive(BloomFilter(m, 1, rng=rng), n)) == Fraction(ideal)


def test_deleting_a_false_positive_removes_a_member():
    bloom = CountingBloomFilter(1, 1, rng=Random(0))
    bloom.add("x")
    assert "y" in bloom
    bloom.delete("y")
    assert "x" not in bloom


def test_a_counter_that_wraps_loses_its_members():
    class Wrapping(CountingBloomFilter):
        def increment(self, index):
            self.counters[index] = (self.counters[index] + 1) % 2

    def members_found(bloom):
        bloom.add("x")
        bloom.add("y")
        return [key for key in "xy" if key in bloom]

    assert members_found(Wrapping(1, 1, rng=Random(0))) == []
    assert members_found(SaturatingBloomFilter(1, 1, 1, rng=Random(0))) == ["x", "y"]


def test_repeated_keys_overflow_more_than_the_binomial_tail():
    def counters(keys, rng):
        bloom = CountingBloomFilter(2, 1, rng=rng)
        for key in keys:
            bloom.add(key)
        return bloom.counters

    assert mean(lambda rng: counters("xy", rng)[0] > 1) == Fraction(1, 4)
    assert mean(lambda rng: counters("xx", rng)[0] > 1) == Fraction(1, 2)
    assert mean(lambda rng: max(counters("xx", rng)) > 1) == 1
