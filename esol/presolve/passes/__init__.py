"""Rewrites that keep the solutions and their objective, and make the search faster. One file to a pass."""
