"""A Python callable, a subprocess or a samples file, seen as one of the kinds."""

from whp.targets.base import Args, Kind, Target
from whp.targets.python import PythonTarget

__all__ = ["Args", "Kind", "PythonTarget", "Target"]
