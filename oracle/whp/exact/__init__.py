"""A function of `rng` in, its exact distribution out."""

from whp.exact.explore import Law, explore, whole_law
from whp.exact.guard import distribution, guarded, recheck
from whp.exact.merge import Stream

__all__ = ["Law", "Stream", "distribution", "explore", "guarded", "recheck", "whole_law"]
