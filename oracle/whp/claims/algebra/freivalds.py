"""Freivalds' check, and the `matrix-check` kind."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial
from random import Random
from typing import Any

from whp.claims.cases import Case, Exact, Sampled, Tally, View, always, exact
from whp.claims.model import Claim, Sweep
from whp.claims.parameters import choice, size
from whp.claims.vectors import Example, Variant
from whp.errors import Violation
from whp.statistics import Probability
from whp.targets import Args, PythonTarget, Target
from whp.targets.kinds.algebra import MATRIX_CHECK
from whp_reference.algebra.freivalds import freivalds, times

Checker = Callable[..., bool]
Matrix = list[list[Any]]

# The entries of c - ab, by (row, column). Each lets a 0/1 vector through exactly half of the time.
_FAULTS: dict[str, Callable[[int], dict[tuple[int, int], int]]] = {
    "first-entry": lambda n: {(0, 0): 1},
    "last-entry": lambda n: {(n - 1, n - 1): 1},
    "corner-entry": lambda n: {(0, n - 1): -1},
    "one-column": lambda n: {(row, n // 2): row + 1 for row in range(n)},
    "cancelling": lambda n: {(0, 0): 1, (0, n - 1): -1, (n - 1, 0): -1, (n - 1, n - 1): 1},
    "high-bit": lambda n: {(n - 1, 0): 2**16},
}


def _multiply(a: Matrix, b: Matrix) -> Matrix:
    columns = list(zip(*b, strict=True))
    return [
        [sum(x * y for x, y in zip(row, column, strict=True)) for column in columns] for row in a
    ]


def _product(n: int, rounds: int, rng: Random) -> dict[str, Any]:
    a, b = ([rng.choices(range(-999, 1000), k=n) for _ in range(n)] for _ in "ab")
    return {"a": a, "b": b, "c": _multiply(a, b), "rounds": rounds}


def _wrong_product(n: int, rounds: int, fault: str) -> Args:
    args = _product(n, rounds, Random(n))
    for (row, column), error in _FAULTS[fault](n).items():
        args["c"][row][column] += error
    return args


def _label(n: int, rounds: int, fault: str = "") -> str:
    return f"{n}x{n}, {rounds} round{'s' * (rounds > 1)}" + (f", {fault}" if fault else "")


def _accepts(target: Target, args: Args, rng: Random) -> None:
    if not target.once(args, rng):
        witness = f"a={args['a']}, b={args['b']}" if len(args["a"]) <= 3 else ""
        raise Violation("a right product was rejected", witness)


def _right_products(target: Target, n: int, rounds: int) -> Case:
    return always(
        _label(n, rounds),
        "a right product is always accepted",
        lambda rng: _accepts(target, _product(n, rounds, rng), rng),
        tolerance=0.01 if n <= 4 else 0.1 if n <= 16 else 0.3,
        cost=n**3,
    )


def _complete(check: Checker) -> Iterator[Case]:
    target = PythonTarget(MATRIX_CHECK, check)
    trial = partial(_accepts, target, _product(3, 2, Random(3)))
    yield always(_label(3, 2), "this right product is always accepted", trial, tolerance=None)
    yield _right_products(target, 12, 3)


def _promise(rounds: int) -> str:
    return f"a wrong product is accepted with probability at most 2^-{rounds}"


def _exact_error(target: Target, n: int, rounds: int, fault: str) -> Exact | None:
    if n * rounds > 9:
        return None
    trial = partial(target.once, _wrong_product(n, rounds, fault))
    case = exact(_label(n, rounds, fault), _promise(rounds), trial, at_most=Fraction(1, 2**rounds))
    return replace(case, cost=n * n * rounds, params={"n": n, "rounds": rounds, "fault": fault})


def _sampled_error(target: Target, n: int, rounds: int, fault: str) -> Sampled:
    args, bound = _wrong_product(n, rounds, fault), 0.5**rounds

    def draw(rng: Random, trials: int) -> list[Tally]:
        accepted = sum(target.run(args, trials, rng))
        return [{True: accepted, False: trials - accepted}]

    test = Probability(at_most=bound, tolerance=max(bound / (8 if n <= 4 else 3), 0.005))
    views = [View("accepted", _promise(rounds), test)]
    params = {"n": n, "rounds": rounds, "fault": fault}
    return Sampled(_label(n, rounds, fault), draw, views, n * n * rounds, params)


def _error(check: Checker) -> Iterator[Case | None]:
    target = PythonTarget(MATRIX_CHECK, check)
    yield from (_exact_error(target, 2, rounds, "one-column") for rounds in (1, 2, 3, 4))
    yield from (_exact_error(target, 3, 2, fault) for fault in ("last-entry", "cancelling"))
    yield _sampled_error(target, 10, 2, "cancelling")
    yield _sampled_error(target, 5, 3, "last-entry")


def _work(check: Checker) -> Iterator[Case]:
    def trial(n: int, rounds: int, rng: Random) -> None:
        products = 0

        class Entry(int):
            def __mul__(self, other: int) -> int:
                nonlocal products
                products += 1
                return int(self) * int(other)

        args = _product(n, rounds, Random(n))
        check(*([list(map(Entry, row)) for row in args[m]] for m in "abc"), rounds, rng=rng)
        if products > 3 * rounds * n * n:
            raise Violation("too many multiplications", f"{products:,}, not {3 * rounds * n * n:,}")

    for n, rounds, tolerance in ((2, 3, None), (5, 1, None), (10, 4, 0.3), (30, 2, 0.3)):
        promise = f"at most {3 * rounds * n * n:,} multiplications"
        yield always(_label(n, rounds), promise, partial(trial, n, rounds), tolerance=tolerance)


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
    return all(times(_multiply(a, b), x) == times(c, x) for x in vectors)


_SIZES = {"n": size(1, 300), "rounds": size(1, 64)}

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
        sweep=Sweep(
            MATRIX_CHECK,
            [_right_products],
            _SIZES,
            [{"n": n, "rounds": k} for n, k in ((1, 1), (2, 1), (3, 10), (9, 3), (33, 2))],
        ),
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
        sweep=Sweep(
            MATRIX_CHECK,
            [_exact_error, _sampled_error],
            {**_SIZES, "fault": choice(*_FAULTS)},
            [
                {"n": 1, "rounds": 1, "fault": "first-entry"},
                *({"n": 2, "rounds": k, "fault": "one-column"} for k in (1, 2, 3, 5, 12)),
                *({"n": 3, "rounds": 2, "fault": fault} for fault in _FAULTS),
                *({"n": 33, "rounds": 2, "fault": fault} for fault in ("last-entry", "cancelling")),
                {"n": 70, "rounds": 1, "fault": "corner-entry"},
            ],
        ),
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
    Variant(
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
