"""Standard output and standard error, whatever they are connected to."""

import os
import sys
from contextlib import suppress
from decimal import Decimal
from typing import Any, TextIO

from esol.errors import EsolError, EsolWarning, fault_text
from esol.values import json_value
from esol.words import Paint, coloured, plain

_PIPED_WIDTH = 120


def is_terminal(stream: TextIO | None) -> bool:
    return stream is not None and stream.isatty() and os.environ.get("TERM") != "dumb"


def paint_for(stream: TextIO | None) -> Paint:
    # The old console of Windows would print the codes; its newer terminals set one of these variables.
    understood = os.name != "nt" or "WT_SESSION" in os.environ or "TERM" in os.environ
    return coloured if is_terminal(stream) and understood and not os.environ.get("NO_COLOR") else plain


def output_width() -> int:
    return (os.get_terminal_size(sys.stdout.fileno()).columns if is_terminal(sys.stdout) else 0) or _PIPED_WIDTH


def show(*paragraphs: str) -> None:
    """Print results. A reader that has gone, as `head` does, is no fault."""
    try:
        _write(sys.stdout, "\n\n".join(filter(None, paragraphs)))
    except BrokenPipeError:
        pass
    except OSError as error:
        raise EsolError(f"cannot write the result: {error.strerror}") from None


def show_json(document: dict[str, Any]) -> None:
    show(json_text(document))


def json_text(document: dict[str, Any]) -> str:
    """`json` writes a fraction only through a float, so a longer one passes it as text between marks."""
    import json

    mark = os.urandom(16).hex()  # no name in the data can hold it

    def convert(value: object) -> object:
        converted = json_value(value, exact=True)
        return f"{mark}{converted:f}{mark}" if isinstance(converted, Decimal) else converted

    return json.dumps(document, default=convert).replace(f'"{mark}', "").replace(f'{mark}"', "")


def tell(text: str) -> None:
    with suppress(OSError):
        _write(sys.stderr, text)


def complain(fault: EsolError | EsolWarning) -> None:
    tell(fault_text(fault, paint_for(sys.stderr)))


def _write(stream: TextIO | None, text: str) -> None:
    if stream is None:
        return
    encoding = stream.encoding or "utf-8"
    try:
        stream.write(text.encode(encoding, "backslashreplace").decode(encoding) + "\n")
        stream.flush()
    except OSError:
        with open(os.devnull, "w") as nowhere:  # or Python would fail again, when it flushes at exit
            os.dup2(nowhere.fileno(), stream.fileno())
        raise
