"""Sorting, selecting and searching by comparison."""
