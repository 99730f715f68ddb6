"""Runs one command, and turns whatever stops it into a message and an exit status."""

import gc
import os
import sys
from argparse import Namespace
from collections.abc import Sequence
from contextvars import copy_context
from importlib import import_module

from esol.cli.arguments import parse_arguments, raised_limits
from esol.cli.interrupts import INTERRUPTED, interrupts
from esol.cli.streams import complain, tell
from esol.errors import EsolError
from esol.limits import Budget, within

FAULT = 2
_OBJECTS_BEFORE_A_COLLECTION = 150_000  # start-up makes about half as many


def main(argv: Sequence[str] | None = None) -> int:
    """With no `argv`, this is the whole life of the process."""
    if argv is not None:
        return _status(argv)
    # Start-up makes many objects and no garbage, and the end of the process frees everything.
    gc.set_threshold(_OBJECTS_BEFORE_A_COLLECTION)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # NumPy would start a thread for each core, for nothing
    interrupts.owns_process = True
    try:
        status = _status(sys.argv[1:])
        if interrupts.abandoned is not None:  # all that was printed has been flushed
            os._exit(status)
        return status
    finally:
        gc.freeze()


def _run(arguments: Namespace) -> bool:
    with within(Budget(raised_limits(arguments))):
        return bool(import_module(f"esol.cli.{arguments.command.replace('-', '_')}").run(arguments))


def _status(argv: Sequence[str]) -> int:
    try:
        with interrupts.caught():
            return 0 if copy_context().run(_run, parse_arguments(argv)) else 1
    except KeyboardInterrupt:
        tell(INTERRUPTED.interrupted)
        return INTERRUPTED.status
    except EsolError as error:
        fault = error
    except MemoryError:
        hint = "try smaller data or fewer --threads; a lower --max-memory names the line that needs the most"
        fault = EsolError("there is not enough memory for this model", hint=hint)
    except RecursionError:
        fault = EsolError("the model is nested too deeply", hint="name some of its parts with `let`")
    complain(fault)  # out here, the failed command's memory has been given back
    return FAULT
