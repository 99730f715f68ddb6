"""Runs the kernel: the portfolio, its limits, threads and clusters."""
