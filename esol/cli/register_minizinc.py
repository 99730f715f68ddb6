"""`esol register-minizinc`."""

from argparse import Namespace

from esol.cli.streams import show
from esol.flatzinc.register import register_minizinc
from esol.report.words import printable


def run(arguments: Namespace) -> bool:
    show(f"Wrote {printable(str(register_minizinc()))}\nNow run: minizinc --solver esol MODEL.mzn DATA.dzn")
    return True
