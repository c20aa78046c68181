"""Counts in, verdict out. proofs/oracle.md derives every error rate in this package."""

from whp.statistics.base import Bound, Counts, Estimate, Test
from whp.statistics.distribution import Distribution
from whp.statistics.mean import BoundedMean, Probability, VarianceMean

__all__ = [
    "Bound",
    "BoundedMean",
    "Counts",
    "Distribution",
    "Estimate",
    "Probability",
    "Test",
    "VarianceMean",
]
