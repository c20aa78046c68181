"""Freivalds' check."""

from collections.abc import Callable, Iterator
from functools import partial
from random import Random

from whp.claims.model import Claim
from whp.claims.vectors import Example, VectorSet
from whp.errors import Violation
from whp.kinds.common.cases import Case, always
from whp.kinds.matrix_check import (
    MATRIX_CHECK,
    Matrix,
    accepts,
    exact_error,
    multiply,
    product_label,
    right_product,
    right_products,
    sampled_error,
)
from whp.targets import PythonTarget
from whp_reference.algebra.freivalds import freivalds, times

Checker = Callable[..., bool]


def _complete(check: Checker) -> Iterator[Case]:
    target = PythonTarget(MATRIX_CHECK, check)
    trial = partial(accepts, target, right_product(3, 2, Random(3)))
    yield always(
        product_label(3, 2), "this right product is always accepted", trial, tolerance=None
    )
    yield right_products(target, 12, 3)


def _error(check: Checker) -> Iterator[Case | None]:
    target = PythonTarget(MATRIX_CHECK, check)
    yield from (exact_error(target, 2, rounds, "one-column") for rounds in (1, 2, 3, 4))
    yield from (exact_error(target, 3, 2, fault) for fault in ("last-entry", "cancelling"))
    yield sampled_error(target, 10, 2, "cancelling")
    yield sampled_error(target, 5, 3, "last-entry")


def _work(check: Checker) -> Iterator[Case]:
    def trial(n: int, rounds: int, rng: Random) -> None:
        products = 0

        class Entry(int):
            def __mul__(self, other: int) -> int:
                nonlocal products
                products += 1
                return int(self) * int(other)

        args = right_product(n, rounds, Random(n))
        check(*([list(map(Entry, row)) for row in args[m]] for m in "abc"), rounds, rng=rng)
        if products > 3 * rounds * n * n:
            raise Violation("too many multiplications", f"{products:,}, not {3 * rounds * n * n:,}")

    for n, rounds, tolerance in ((2, 3, None), (5, 1, None), (10, 4, 0.3), (30, 2, 0.3)):
        promise = f"at most {3 * rounds * n * n:,} multiplications"
        yield always(
            product_label(n, rounds), promise, partial(trial, n, rounds), tolerance=tolerance
        )


def _bits(n: int, rng: Random) -> list[int]:
    return [rng.randrange(2) for _ in range(n)]


def _with_vectors(vectors: Callable[[int, int, Random], list[list[int]]], skip: int = 0) -> Checker:
    def check(a: Matrix, b: Matrix, c: Matrix, rounds: int, *, rng: Random) -> bool:
        rows = len(a) - skip
        return all(
            times(a[:rows], times(b, x)) == times(c[:rows], x) for x in vectors(len(a), rounds, rng)
        )

    return check


def _in_floats(a: Matrix, b: Matrix, c: Matrix, rounds: int, *, rng: Random) -> bool:
    tenths = ([[entry / 10 for entry in row] for row in matrix] for matrix in (a, c))
    return freivalds(next(tenths), b, next(tenths), rounds, rng=rng)


def _multiplying_first(a: Matrix, b: Matrix, c: Matrix, rounds: int, *, rng: Random) -> bool:
    vectors = [_bits(len(a), rng) for _ in range(rounds)]
    return all(times(multiply(a, b), x) == times(c, x) for x in vectors)


CLAIMS = [
    Claim(
        "freivalds.complete",
        "a right product is never rejected",
        freivalds,
        _complete,
        mutants={
            "checks ba in place of ab": lambda a, b, c, k, rng: freivalds(b, a, c, k, rng=rng),
            "computes in floating point": _in_floats,
        },
    ),
    Claim(
        "freivalds.error",
        "k rounds accept a wrong product with probability at most 2^-k",
        freivalds,
        _error,
        mutants={
            "uses one vector for every round": _with_vectors(lambda n, k, rng: [_bits(n, rng)] * k),
            "runs one round too few": _with_vectors(
                lambda n, k, rng: [_bits(n, rng) for _ in range(k - 1)]
            ),
            "draws biased bits": _with_vectors(
                lambda n, k, rng: [[rng.randrange(3) % 2 for _ in range(n)] for _ in range(k)]
            ),
            "skips the last row": _with_vectors(
                lambda n, k, rng: [_bits(n, rng) for _ in range(k)], skip=1
            ),
            "draws one bit for the whole vector": _with_vectors(
                lambda n, k, rng: [_bits(1, rng) * n for _ in range(k)]
            ),
        },
    ),
    Claim(
        "freivalds.work",
        "k rounds take at most 3kn² multiplications",
        freivalds,
        _work,
        mutants={"computes (ab)x in place of a(bx)": _multiplying_first},
    ),
]

_A, _B = [[1, 2], [3, 4]], [[0, -1], [5, 2]]  # their product is [[10, 3], [20, 5]]

VECTORS = [
    VectorSet(
        freivalds,
        "whether ab = c is accepted",
        [
            Example("multiplies in the order ba", a=_A, b=_B, c=[[10, 3], [20, 5]], rounds=4),
            Example(
                "runs k-1 rounds",
                first_draws=[1, 0, 0, 1],
                a=_A,
                b=_B,
                c=[[10, 4], [20, 5]],
                rounds=2,
            ),
            Example(
                "reuses one vector",
                first_draws=[1, 1, 1, 0],
                a=_A,
                b=_B,
                c=[[11, 2], [20, 5]],
                rounds=2,
            ),
            Example(
                "skips the last row", first_draws=[0, 1], a=_A, b=_B, c=[[10, 3], [20, 6]], rounds=3
            ),
            Example(
                "compares in doubles",
                first_draws=[1],
                a=[[2**30]],
                b=[[2**30]],
                c=[[2**60 + 1]],
                rounds=1,
            ),
        ],
    )
]
