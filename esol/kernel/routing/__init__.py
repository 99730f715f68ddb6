"""Searches for routes on plain arrays, apart from the engine."""
