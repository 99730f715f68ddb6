"""Rewrites the DAG for the search, and finds the structure that moves keep. It serves both front ends."""
