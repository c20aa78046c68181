"""A function of `rng` in, its exact law out."""

from whp.exact.explore import Law, explore
from whp.exact.guard import distribution
from whp.exact.merge import Stream

__all__ = ["Law", "Stream", "distribution", "explore"]
