"""Pairs of keys that weak families cannot tell apart."""

from typing import TypeVar

Key = TypeVar("Key", int, str)

_USUAL_PRIMES = (10_007, 65_521, 65_537, 1_000_003, 998_244_353, 10**9 + 7, 2**31 - 1, 2**32 - 5)


def _distinct(pairs: list[tuple[Key, Key]]) -> list[tuple[Key, Key]]:
    return list(dict.fromkeys((x, y) for x, y in pairs if x != y))


def integer_pairs(buckets: int, universe: int) -> list[tuple[int, int]]:
    top = 1 << ((universe - 1).bit_length() - 1)
    pairs = [
        *((0, 1), (1, 2), (1, 3), (universe - 2, universe - 1), (0, universe - 1)),
        *((0, buckets), (1, buckets + 1), (buckets, 2 * buckets)),  # equal modulo the buckets
        *((0, bit) for bit in (2**8, 2**16, 2**24, 2**32, top)),  # equal but for one bit
        *((top // 8, 3 * top // 8), (top // 2, top), (top, top + 1)),  # few bits survive a product
        *((0x0102, 0x0201), (0, 0x0101), (1, 2**16), (1, 2**32)),  # parts swapped, or cancelling
        *((0, prime) for prime in _USUAL_PRIMES),
    ]
    return _distinct([pair for pair in pairs if max(pair) < universe])


def text_pairs(length: int) -> list[tuple[str, str]]:
    """Printable ASCII, of at most `length` characters."""
    filler = "x" * (length - 1)
    morse = "".join("ab"[i.bit_count() % 2] for i in range(1 << (length.bit_length() - 1)))
    pairs = [
        *(("a", "b"), ("a", "A"), ("a", "q"), ("0", "p")),  # one character, in one bit or two
        *(("", "a"), ("a", "aa"), ("a", "a "), ("1", "01")),  # padded
        *(("ab", "ba"), ("ad", "bc"), ("aa", "bb"), ("abba", "baab")),  # equal sums, equal XORs
        *(("aaaabbbb", "bbbbaaaa"), ("a" * 8 + "b" * 8, "b" * 8 + "a" * 8)),  # words swapped
        *(("Aa", "BB"), ("Ab", "BA")),  # equal in base 31, and in base 33
        (f"a{filler}", f"b{filler}"),
        (f"{filler}a", f"{filler}b"),
        (f"{filler}x", f"{filler[: length // 2]}y{filler[length // 2 :]}"),
        (morse, morse.translate(str.maketrans("ab", "ba"))),  # Thue-Morse, for odd bases mod 2^w
    ]
    return _distinct([pair for pair in pairs if max(map(len, pair)) <= length])
