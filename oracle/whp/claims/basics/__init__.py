"""The first Monte Carlo and Las Vegas algorithms."""
