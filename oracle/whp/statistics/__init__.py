"""Counts in, verdict out. proofs/oracle.md derives every error rate in this package."""

from whp.statistics.base import Bound, Counts, Estimate, Test
from whp.statistics.distribution import Distribution
from whp.statistics.fit import Fit
from whp.statistics.histogram import HistogramTest
from whp.statistics.mean import BoundedMean, Probability, VarianceMean
from whp.statistics.same import Same

__all__ = [
    "Bound",
    "BoundedMean",
    "Counts",
    "Distribution",
    "Estimate",
    "Fit",
    "HistogramTest",
    "Probability",
    "Same",
    "Test",
    "VarianceMean",
]
