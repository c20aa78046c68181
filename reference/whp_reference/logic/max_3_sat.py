"""Seven eighths of the m clauses of a 3-CNF formula: at random, Las Vegas and derandomized.

The variables are 1 to n. A clause is three literals on distinct variables: i for variable i, and
-i for its negation. Variable i has the value `assignment[i - 1]`.

Guarantee: a random assignment satisfies 7m/8 clauses on average, and at least that many with
    probability at least 1/(m + 1). The other two variants always satisfy at least 7m/8.
Cost: n random bits a try, and at most m + 1 tries expected for Las Vegas. The derandomized variant
    is quadratic by nature: two passes over the clauses for each variable.
Proof: proofs/logic/max-3-sat.md
"""

from collections.abc import Sequence
from fractions import Fraction
from random import Random

Clauses = Sequence[Sequence[int]]


def random_assignment(n: int, *, rng: Random) -> list[bool]:
    if n < 0:
        raise ValueError(f"n must not be negative, got {n}")
    return [rng.randrange(2) == 1 for _ in range(n)]


def las_vegas_assignment(n: int, clauses: Clauses, *, rng: Random) -> list[bool]:
    _check_formula(n, clauses)
    while True:
        assignment = random_assignment(n, rng=rng)
        if 8 * satisfied(clauses, assignment) >= 7 * len(clauses):
            return assignment


def derandomized_assignment(n: int, clauses: Clauses) -> list[bool]:
    _check_formula(n, clauses)
    prefix: list[bool] = []
    for _ in range(n):
        if_true = expected_satisfied(clauses, [*prefix, True])
        if_false = expected_satisfied(clauses, [*prefix, False])
        prefix.append(if_true > if_false)
    return prefix


def satisfied(clauses: Clauses, assignment: Sequence[bool]) -> int:
    return sum(any(_holds(literal, assignment) for literal in clause) for clause in clauses)


def expected_satisfied(clauses: Clauses, prefix: Sequence[bool]) -> Fraction:
    """The mean of `satisfied` when the variables after the prefix are set at random."""
    eighths = 0
    for clause in clauses:
        fixed = [literal for literal in clause if abs(literal) <= len(prefix)]
        eighths += 8 if any(_holds(literal, prefix) for literal in fixed) else 8 - 2 ** len(fixed)
    return Fraction(eighths, 8)


def _holds(literal: int, assignment: Sequence[bool]) -> bool:
    return assignment[abs(literal) - 1] == (literal > 0)


def _check_formula(n: int, clauses: Clauses) -> None:
    if n < 0:
        raise ValueError(f"n must not be negative, got {n}")
    for clause in clauses:
        if not all(isinstance(literal, int) and 1 <= abs(literal) <= n for literal in clause):
            raise ValueError(f"a literal must be one of ±1 to ±{n}, got the clause {clause}")
        if not len(clause) == len({abs(literal) for literal in clause}) == 3:
            raise ValueError(f"a clause must have three distinct variables, got {clause}")
