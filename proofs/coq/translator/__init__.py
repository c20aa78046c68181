"""Translates a subset of Python to Coq, and refuses the rest. `Python.v` gives its meaning.

modules      what importing a file does: each name is bound once, and nothing else happens
values       types and values
scope        variables, and the rules that keep two names from seeing one change
expressions  expressions, in Python's order of evaluation
statements   statements and loops
model        functions and classes, and the file that holds them
"""

from translator.model import translate
from translator.modules import Refused

__all__ = ["Refused", "translate"]
