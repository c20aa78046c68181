"""The `whp` command."""
