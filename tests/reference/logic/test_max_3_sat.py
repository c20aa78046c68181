from fractions import Fraction
from functools import partial
from itertools import product
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from whp_reference.logic.max_3_sat import (
    derandomized_assignment,
    expected_satisfied,
    las_vegas_assignment,
    random_assignment,
    satisfied,
)

N = 6
CLAUSE = st.lists(
    st.sampled_from([*range(-N, 0), *range(1, N + 1)]), min_size=3, max_size=3, unique_by=abs
)
FORMULAS = st.lists(CLAUSE, max_size=20)
SOLVERS = pytest.mark.parametrize(
    "solve", [derandomized_assignment, partial(las_vegas_assignment, rng=Random(0))]
)


def count(clauses, assignment):
    true_literals = {i if value else -i for i, value in enumerate(assignment, 1)}
    return sum(not true_literals.isdisjoint(clause) for clause in clauses)


@given(FORMULAS, st.integers())
def test_satisfied_counts_clauses_that_hold_a_true_literal(clauses, seed):
    assignment = random_assignment(N, rng=Random(seed))
    assert len(assignment) == N
    assert satisfied(clauses, assignment) == count(clauses, assignment)


@given(FORMULAS, st.lists(st.booleans(), max_size=N))
def test_the_conditional_expectation_is_the_mean_over_completions(clauses, prefix):
    rests = product([False, True], repeat=N - len(prefix))
    counts = [count(clauses, [*prefix, *rest]) for rest in rests]
    assert expected_satisfied(clauses, prefix) == Fraction(sum(counts), len(counts))


@given(FORMULAS, st.integers())
def test_both_solvers_reach_seven_eighths(clauses, seed):
    las_vegas = las_vegas_assignment(N, clauses, rng=Random(seed))
    for assignment in (las_vegas, derandomized_assignment(N, clauses)):
        assert len(assignment) == N
        assert 8 * count(clauses, assignment) >= 7 * len(clauses)


@SOLVERS
def test_all_eight_clauses_give_seven_and_any_seven_have_one_answer(solve):
    eight = list(product([1, -1], [2, -2], [3, -3]))
    assert count(eight, solve(3, eight)) == 7
    for missing in eight:
        seven = [clause for clause in eight if clause != missing]
        assert solve(3, seven) == [literal < 0 for literal in missing]


@SOLVERS
def test_no_clause_and_ten_thousand_equal_ones(solve):
    assert solve(0, []) == []
    assert any(solve(3, [(1, 2, 3)] * 10_000))


@SOLVERS
@pytest.mark.parametrize(
    "clause", [[], [1], [1, 1, 2], [1, -1, 2], [1, 2, 3, 3], [0, 1, 2], [1, 2, -4], [1, 2, 2.5]]
)
def test_a_bad_clause_is_named(solve, clause):
    with pytest.raises(ValueError, match="clause") as error:
        solve(3, [[1, 2, 3], clause])
    assert str(clause) in str(error.value)


def test_a_negative_count_of_variables():
    with pytest.raises(ValueError, match="got -1"):
        random_assignment(-1, rng=Random(0))
    with pytest.raises(ValueError, match="got -1"):
        derandomized_assignment(-1, [])
