"""Checks of an identity."""

from whp.targets.answers import boolean
from whp.targets.base import Kind

MATRIX_CHECK = Kind(
    "matrix-check",
    "f(a, b, c, rounds) returns whether it accepts ab = c",
    lambda f, args: f(*([list(row) for row in args[name]] for name in "abc"), args["rounds"]),
    boolean,
)
