"""Working out what a table holds, and reading its cells as a `given`'s values."""
