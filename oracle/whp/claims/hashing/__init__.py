"""Hash functions and hash tables."""
