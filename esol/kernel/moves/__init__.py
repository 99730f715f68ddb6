"""The search state, the kinds of move, one to a file, and the choice among them."""
