"""Summaries of a stream in one pass and little memory."""
