"""The classical tests: a true level, a tolerance from their power, and a mutant that each kills."""

import numpy as np
import pytest
from scipy import stats

from whp.claims.classical import CLASSICAL
from whp.claims.registry import select
from whp.judging.classical import ClassicalCheck
from whp.judging.reference import verify
from whp.judging.settings import Settings
from whp.running import Workers, run
from whp.statistics import Bound
from whp.statistics.classical import binomtest, kstest


@pytest.mark.parametrize("id", CLASSICAL)
def test_it_kills_its_mutant(id):
    mutant = select([id])[0].mutants[CLASSICAL[id].kills]
    check = ClassicalCheck(id, CLASSICAL[id], mutant, Settings(), 1e-9)
    with Workers(jobs=0).open() as pool:
        run([check], pool)
    assert check.status == "fail"


def test_its_row_names_the_test_and_shares_the_budget():
    verdicts = verify(select(["freivalds.error"]), Settings()).verdicts
    (row,) = (verdict for verdict in verdicts if verdict.p_value is not None)
    assert row.finding.startswith(f"scipy.stats.binomtest: p = {row.p_value:.2g}")
    assert (row.status, row.trials) == ("pass", 10_000)
    assert 0 < row.tolerance <= row.promised / 2
    assert sum(verdict.alpha for verdict in verdicts) == pytest.approx(1e-6)


@pytest.mark.parametrize("bound", [Bound("equals", 0.3), Bound("at_most", 0.25)])
def test_the_error_rates_of_binomtest_are_exact(bound):
    n, alpha, beta = 150, 1e-4, 1e-3
    side = {"equals": "two-sided", "at_most": "greater"}[bound.relation]
    kept = [k for k in range(n + 1) if stats.binomtest(k, n, bound.value, side).pvalue > alpha]
    tolerance = binomtest(bound, {True: 40, False: n - 40}, alpha, beta).tolerance
    assert 1 - stats.binom.pmf(kept, n, bound.value).sum() <= alpha
    faults = [bound.value + side * tolerance for side in bound.forbidden]
    assert max(stats.binom.pmf(kept, n, p).sum() for p in faults) == pytest.approx(beta, rel=1e-3)


def test_the_tolerance_of_kstest_is_ruled_out():
    n, level, rng = 100, 0.05, np.random.default_rng(0)

    def outcome(shift):
        return kstest(Bound("at_most", 0), dict.fromkeys(rng.random(n) + shift, 1), level, level)

    tolerance = outcome(0).tolerance
    assert stats.kstwo.isf(level, n) < tolerance
    assert sum(outcome(tolerance).p_value > level for _ in range(100)) <= 100 * level
