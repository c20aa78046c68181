"""The first Monte Carlo and Las Vegas algorithms, and the measures that other topics share."""
