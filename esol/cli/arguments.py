"""The commands and their options."""

import argparse
import re
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NoReturn

from esol.cli.streams import show
from esol.errors import EsolError
from esol.limits import LIMITS
from esol.search.options import DEFAULT_SECONDS, SEARCHES
from esol.values import LARGEST

if TYPE_CHECKING:
    from decimal import Decimal

_COMMANDS = {
    "solve": "search for a solution, or for the best one",
    "check": "check a model and its data, or a solution",
    "explain": "say what an assignment breaks, and why",
    "new": "copy an example model and its data, to start from",
    "verify": "hold the solver against the definitions, on random models or on yours",
    "register-minizinc": "make `minizinc --solver esol` work",
}
_OPERANDS = {
    "explain": "MODEL [DATA ...] --solution FILE [OPTIONS]",
    "new": "[NAME [FOLDER]]",
    "verify": "[MODEL [DATA ...]] [OPTIONS]",
    "register-minizinc": "",
}
_FIRST_STEPS = "to begin: `esol new roster`, then `esol solve roster.esol`. `esol COMMAND --help` lists the options."

_ONCE_UNIQUE = {
    "solve": {"--r": "--report", "--re": "--report", "--e": "--encoding"},
    "explain": {"--d": "--dag", "--da": "--dag"},
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise EsolError(message, hint=f"`{self.prog} --help` says what it takes")


def parse_arguments(words: Sequence[str]) -> argparse.Namespace:
    """Only the parser of the command in hand is built, and it takes files and options in any order."""
    if not words or words[0] not in _COMMANDS:
        _without_command(words)
    command = words[0]
    usage = f"esol {command} {_OPERANDS.get(command, 'MODEL [DATA ...] [OPTIONS]')}".rstrip()
    parser = _Parser(prog=f"esol {command}", usage=usage, description=_COMMANDS[command].capitalize() + ".")
    if command == "new":
        parser.add_argument("name", nargs="?", metavar="NAME", help="the example; with none, they are listed")
        parser.add_argument("folder", nargs="?", type=Path, default=Path(), metavar="FOLDER", help="where it goes")
    elif command != "register-minizinc":
        _add_model(parser, optional=command == "verify")
        {"solve": _add_solve, "check": _add_check, "explain": _add_explain, "verify": _add_verify}[command](parser)
        if command != "verify":
            _add_what_ifs(parser)
        _add_limits(parser)
    rest = [_spelt_out(command, word) for word in words[1:]]
    arguments, unknown = parser.parse_known_intermixed_args(rest, argparse.Namespace(command=command))
    if unknown:
        hint = _did_you_mean(unknown[0].partition("=")[0], list(parser._option_string_actions))
        raise EsolError(f"`{parser.prog}` does not take `{unknown[0]}`", hint=hint or f"see `{parser.prog} --help`")
    return arguments


def _spelt_out(command: str, word: str) -> str:
    """Any option may be cut short while it is still the only one that begins so. These were, before others came."""
    option, equals, value = word.partition("=")
    return _ONCE_UNIQUE.get(command, {}).get(option, option) + equals + value


def raised_limits(arguments: argparse.Namespace) -> dict[str, int]:
    asked = {name: getattr(arguments, f"max_{name.replace('-', '_')}", None) for name in LIMITS}
    return {name: amount for name, amount in asked.items() if amount is not None}


def _without_command(words: Sequence[str]) -> NoReturn:
    if not words:
        raise EsolError(f"esol needs a command: {', '.join(_COMMANDS)}", hint=_FIRST_STEPS)
    if words[0] in ("-h", "--help", "help"):
        listed = "\n".join(f"  {name:<19}{summary}" for name, summary in _COMMANDS.items())
        about = "Write a combinatorial problem as plain logic over sets, and solve it by local search."
        show("usage: esol COMMAND ...\n       esol --version", about, f"commands:\n{listed}", _FIRST_STEPS)
    elif words[0] == "--version":
        show(f"esol {_version()}")
    else:
        hint = f"write `esol solve {words[0]}`" if words[0].endswith(".esol") else _did_you_mean(words[0], _COMMANDS)
        raise EsolError(f"there is no command `{words[0]}`", hint=hint or f"choose from {', '.join(_COMMANDS)}")
    sys.exit(0)


def _version() -> str:
    from importlib import metadata

    try:
        return metadata.version("esol")
    except metadata.PackageNotFoundError:
        return "(not installed)"


def _did_you_mean(word: str, known: Iterable[str]) -> str:
    from esol.syntax.hints import did_you_mean

    return did_you_mean(word, known)


def _add_model(parser: argparse.ArgumentParser, optional: bool) -> None:
    parser.add_argument("model", nargs="?" if optional else None, type=Path, metavar="MODEL", help="a .esol file")
    about = "CSV, TSV, .xlsx, JSON or DIMACS files, which override those that the model names"
    parser.add_argument("data", nargs="*", type=Path, default=[], metavar="DATA", help=about)
    about = "give a value to a `given`, overriding all files"
    parser.add_argument("-D", dest="defines", action="append", default=[], metavar="NAME=VALUE", help=about)
    about = "of the data files that are not Unicode, such as windows-1250"
    parser.add_argument("--encoding", type=_encoding, metavar="NAME", help=about)
    about = "whether the day or the month comes first in 3/1/2027, where the data does not settle it"
    parser.add_argument("--dates", choices=("dmy", "mdy"), type=str.lower, help=about)
    about = "which of two rows with one key counts, as when a form was sent twice"
    parser.add_argument("--duplicates", choices=("first", "last"), type=str.lower, help=about)


def _add_what_ifs(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--require", action="append", default=[], metavar="FORMULA", help="one more requirement; may be repeated")
    about = "leave out the requirements or preferences of this name; may be repeated"
    add("--without", action="append", default=[], metavar="NAME", help=about)


def _add_solve(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    about = f"covers reading and compiling too (default {DEFAULT_SECONDS:g}; `inf` for none)"
    add("--time-limit", type=_seconds, metavar="SECONDS", help=about)
    add("--steps", type=_integer, metavar="N", help="stop after N steps; alone, it sets no time limit")
    add("--target", type=_number, metavar="VALUE", help="stop at an objective this good")
    _add_seed(parser)
    add("--threads", type=_integer, metavar="N", help="default: the cores that the process may use")
    add("--search", default="auto", metavar="NAME", help=f"one of {', '.join(SEARCHES)} (default auto)")
    add("--cluster", metavar="ADDRESS", help="search on the workers of this Dask scheduler")
    add("--start", type=Path, metavar="FILE", help="start from this solution, whole or in part")
    add("--pin", type=Path, metavar="FILE", help="keep the values that this file lists")
    add("--near", type=Path, metavar="FILE", help="change as little of this solution as possible")
    add("--solutions", type=_integer, metavar="K", help="find up to K different solutions, best first")
    add("--exact", action="store_true", help="also run CP-SAT, for bounds and proofs; needs esol[exact]")
    _add_json(parser)
    about = "write the solution to a .json, .csv or .xlsx file, and again as it improves"
    add("-o", "--output", type=Path, metavar="FILE", help=about)
    add("--report", type=Path, metavar="FILE.html", help="write the result as one web page")


def _add_check(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--solution", type=Path, metavar="FILE", help="check this solution against the model")
    _add_json(parser)


def _add_explain(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--solution", type=Path, required=True, metavar="FILE", help="a value for every variable")
    form = parser.add_mutually_exclusive_group()
    _add_json(form)
    form.add_argument("--dag", action="store_true", help="also draw each formula, with penalties and conflicts")


def _add_verify(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--examples", type=_integer, default=200, metavar="N", help="how many to try (default 200)")
    _add_seed(parser)


def _add_seed(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--seed", type=_integer, default=0, metavar="N", help="for the random choices (default 0)")


def _add_json(options: argparse._ActionsContainer) -> None:
    options.add_argument("--json", action="store_true", help="print one JSON object")


def _add_limits(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("limits")
    for name, limit in LIMITS.items():
        group.add_argument(f"--max-{name}", type=_limit, metavar="N", help=f"{limit.help} (default {limit.default:,})")


def _encoding(name: str) -> str:
    try:
        b"text".decode(name, "replace")
    except (LookupError, ValueError):
        raise argparse.ArgumentTypeError(f"`{name}` is not an encoding, such as windows-1250 or cp932") from None
    return name


def _seconds(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"`{text}` is not a number of seconds, such as 30 or 0.5") from None


def _integer(text: str) -> int:
    """Limits are shown as `50,000,000`, so they may be typed that way."""
    if not re.fullmatch(r"[-+]?([0-9]{1,20}|[0-9]{1,3}([,_][0-9]{3}){1,6})", text):
        raise argparse.ArgumentTypeError(f"`{text}` is not a whole number of at most 20 digits")
    return int(text.replace(",", ""))


def _number(text: str) -> "int | Decimal":
    whole, _, fraction = text.partition(".")
    if not re.fullmatch(r"[0-9]{1,20}", fraction):
        return _integer(text)
    from decimal import Decimal

    return Decimal(f"{'-' * text.startswith('-')}{abs(_integer(whole if whole.strip('+-') else '0'))}.{fraction}")


def _limit(text: str) -> int:
    if not 1 <= (amount := _integer(text)) <= LARGEST:
        raise argparse.ArgumentTypeError(f"a limit must be from 1 to 2^62, not {text}")
    return amount
