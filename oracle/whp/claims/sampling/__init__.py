"""Shuffles, samples and picks."""
