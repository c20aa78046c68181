"""Cuts in graphs."""
