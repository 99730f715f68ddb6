"""Restates a program over small domains as a shallow network of sums and hinges, where a probe is much cheaper."""
