"""Formulas to one DAG of shared terms in flat arrays, and that DAG to a program for the kernel."""
