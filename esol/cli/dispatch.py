"""Runs one command, and turns whatever stops it into a message and an exit status."""

from collections.abc import Sequence
from importlib import import_module

from esol.cli.arguments import parse_arguments, raised_limits
from esol.cli.interrupts import interrupts
from esol.cli.streams import complain, tell
from esol.errors import EsolError
from esol.limits import Budget, within

FAULT, INTERRUPTED = 2, 130


def main(argv: Sequence[str] | None = None) -> int:
    try:
        with interrupts.caught():
            arguments = parse_arguments(argv)
            with within(Budget(raised_limits(arguments))):
                passed = import_module(f"esol.cli.{arguments.command.replace('-', '_')}").run(arguments)
        return 0 if passed else 1
    except KeyboardInterrupt:
        tell("Interrupted.")
        return INTERRUPTED
    except EsolError as error:
        fault = error
    except MemoryError:
        hint = "try smaller data or fewer --threads; a lower --max-memory names the line that needs the most"
        fault = EsolError("there is not enough memory for this model", hint=hint)
    except RecursionError:
        fault = EsolError("the model is nested too deeply", hint="name some of its parts with `let`")
    complain(fault)  # out here, the failed command's memory has been given back
    return FAULT
