"""Satisfying clauses."""
