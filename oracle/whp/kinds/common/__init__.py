"""What several kinds are built from."""
