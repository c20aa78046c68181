"""Literal transcriptions of the classic randomized algorithms, one to a file, by topic."""
