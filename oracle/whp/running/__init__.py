"""Seeded blocks of trials, workers and time limits. What a trial means is not known here."""

from whp.running.runner import Job, run
from whp.running.workers import Pool, Workers

__all__ = ["Job", "Pool", "Workers", "run"]
