"""Summaries of a stream."""
