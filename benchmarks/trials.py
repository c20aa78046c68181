"""How many trials the oracle needs, against a lower bound and against fixed-size tests."""

import math
from bisect import bisect_left

from scipy.special import rel_entr
from scipy.stats import binom, chi2, ncx2

import whp
from exact_rates import exact_outcome
from pages import against, table
from simulation import from_law, simulate
from whp.claims.registry import select
from whp.statistics import Distribution, Probability


def wald(p, other, level):
    return math.log(1 / level) / (rel_entr(p, other) + rel_entr(1 - p, 1 - other))


def least(is_enough):
    return bisect_left(range(10**7), True, lo=1, key=is_enough)


def _probability_rows(p=0.125, tolerance=0.0125, level=1e-9):
    test = Probability(at_most=p, tolerance=tolerance)
    fixed = least(lambda n: binom.cdf(binom.isf(level, n, p), n, p + tolerance) <= level)
    for truth, rival in ((p, p + tolerance), (0.25, p)):
        mean, bound = (
            exact_outcome(test, truth, level, level).mean_trials,
            wald(truth, rival, level),
        )
        yield [
            f"`at_most={p}`, true p = {truth}",
            f"{mean:,.0f}",
            f"Wald's bound {bound:,.0f}; a fixed-size test {fixed:,}",
            *against(mean / bound, at_most=1.5),
        ]


def _law_rows(distance=0.02, level=1e-6, runs=1_000):
    faulty = select(["fisher-yates"])[0].mutants["swaps each item with any index"]

    def order(rng):
        faulty(items := [0, 1, 2, 3], rng=rng)
        return tuple(items)

    biased = {cell: float(share) for cell, share in whp.distribution(order).items()}
    uniform = dict.fromkeys(biased, 1 / 24)
    test = Distribution(expected=uniform, tolerance=distance)
    # At a total variation distance d, chi-square's noncentrality can be as low as 4d² a trial.
    fixed = least(lambda n: ncx2.cdf(chi2.isf(level, 23), 23, 4 * distance**2 * n) <= level)
    for name, law, due, target in (
        ("pass 24 equal outcomes", uniform, "pass", 1.5),
        ("catch swap-with-any-index", biased, "fail", 0.1),
    ):
        ends = simulate(test, from_law(law), [level], runs, seed=0)[level]
        assert {verdict for verdict, _ in ends} == {due}
        mean = sum(trials * n for (_, trials), n in ends.items()) / runs
        yield [
            name,
            f"{mean:,.0f}",
            f"chi-square {fixed:,}",
            *against(mean / fixed, at_most=target),
        ]


def section():
    header = ["check", "mean trials", "compared with", "ratio", "target"]
    return table(header, [*_probability_rows(), *_law_rows()])
