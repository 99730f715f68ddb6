"""Combinatorial problems as plain logic over sets, solved by local search."""
