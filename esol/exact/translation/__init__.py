"""The ground DAG as a model for CP-SAT. Nothing here imports OR-Tools."""
