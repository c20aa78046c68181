from decimal import Decimal, localcontext
from fractions import Fraction
from itertools import permutations

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from whp_reference.hashing.heuristic_hash import (
    DivisionHash,
    GoldenRatioHash,
    MultiplicationHash,
    radix_128,
)

methods = pytest.mark.parametrize(
    "method", [DivisionHash, GoldenRatioHash, lambda m: MultiplicationHash(m, Fraction(5, 8))]
)


def test_known_answers():
    assert radix_128("pt") == 14452
    assert radix_128("") == 0
    assert radix_128("\0a") == radix_128("a") == 97
    assert DivisionHash(12)(100) == 4
    assert GoldenRatioHash(2**14)(123456) == 67
    assert GoldenRatioHash(1000)(2**53) == 510


@given(st.text(st.characters(max_codepoint=127)))
def test_radix_128_writes_seven_bits_a_character(text):
    assert radix_128(text) == int("0" + "".join(f"{ord(c):07b}" for c in text), 2)


def test_moduli_near_the_radix_lose_most_of_a_text():
    numbers = [radix_128("".join(letters)) for letters in permutations("stop")]
    assert {DivisionHash(127)(number) for number in numbers} == {sum(b"stop") % 127}
    assert {DivisionHash(128)(number) for number in numbers} == set(b"stop")


@given(key=st.integers(0, 2**80), bits=st.integers(0, 32), s=st.integers(1, 2**32 - 1))
def test_a_binary_multiplier_takes_the_top_bits_of_the_low_word(key, bits, s):
    h = MultiplicationHash(2**bits, Fraction(s, 2**32))
    assert h(key) == (key * s & 0xFFFFFFFF) >> (32 - bits)


def test_a_float_multiplier_does_not_round_the_product():
    assert MultiplicationHash(8, 0.625)(2**60 + 1) == 5


@given(key=st.integers(0, 2**100), buckets=st.integers(1, 2**40))
@example(key=2**100, buckets=1000)
def test_golden_ratio_agrees_with_long_decimals(key, buckets):
    with localcontext(prec=150):
        expected = int(buckets * (key * (Decimal(5).sqrt() - 1) / 2 % 1))
    assert GoldenRatioHash(buckets)(key) == expected


@methods
def test_refuses_no_buckets_and_negative_keys(method):
    with pytest.raises(ValueError, match="buckets must be at least 1, got 0"):
        method(0)
    with pytest.raises(ValueError, match="got -3"):
        method(8)(-3)


@pytest.mark.parametrize("multiplier", [0, 1, float("nan")])
def test_refuses_a_multiplier_outside_the_unit_interval(multiplier):
    with pytest.raises(ValueError, match=f"got {multiplier}"):
        MultiplicationHash(8, multiplier)


def test_refuses_text_that_is_not_ascii():
    with pytest.raises(ValueError, match="café"):
        radix_128("café")
