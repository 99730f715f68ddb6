"""What the child process does with CP-SAT: bounds, neighbourhoods and cores."""
