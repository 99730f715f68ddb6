"""Terms in flat arrays, the table of operators, and the programs that the kernel runs."""
