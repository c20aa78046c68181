"""Approximate set membership."""
