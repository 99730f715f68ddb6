"""The MiniZinc back end: FlatZinc in, through the same model layer as `.esol` files, and solutions out."""
