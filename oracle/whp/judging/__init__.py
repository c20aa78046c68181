"""Putting claims to targets: the one place where the lower layers meet and verdicts are made."""
