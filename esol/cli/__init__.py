"""The `esol` command. Each subcommand is a module with a `run`, imported only when it is asked for."""

from esol.cli.dispatch import main

__all__ = ["main"]
