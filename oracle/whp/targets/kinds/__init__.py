"""The kinds, by topic: how one trial drives a Python callable, and how its result is read."""
