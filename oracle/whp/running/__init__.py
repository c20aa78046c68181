"""Seeded blocks of trials, workers and time limits. What a trial means is not known here."""

from whp.running.jobs import Job, Repeat
from whp.running.pool import Pool
from whp.running.runner import run
from whp.running.workers import Workers

__all__ = ["Job", "Pool", "Repeat", "Workers", "run"]
