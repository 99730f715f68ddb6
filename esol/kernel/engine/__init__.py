"""The value of every term under a move, with the gradients and conflicts."""
