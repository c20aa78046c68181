"""Checking an identity at a random point."""
