"""The `fzn-esol` command, which MiniZinc runs."""
