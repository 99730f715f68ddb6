"""Simulated annealing on the network of `presolve/network`: its evaluator, and its kinds of move, one to a file."""
