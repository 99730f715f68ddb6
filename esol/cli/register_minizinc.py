"""`esol register-minizinc`."""

from argparse import Namespace

from esol.cli.fzn.register import register_minizinc
from esol.cli.streams import show
from esol.words import printable


def run(arguments: Namespace) -> bool:
    show(f"Wrote {printable(str(register_minizinc()))}\nNow run: minizinc --solver esol MODEL.mzn DATA.dzn")
    return True
