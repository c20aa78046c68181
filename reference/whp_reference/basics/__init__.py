"""Coins, and the first Monte Carlo and Las Vegas algorithms."""
