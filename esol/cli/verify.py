"""`esol verify`."""

import math
from argparse import Namespace

from esol.api.model import Model
from esol.cli.interrupts import cut_off_at
from esol.cli.loading import load_model, show_warnings
from esol.cli.progress import ProgressLine
from esol.cli.streams import show
from esol.errors import EsolError
from esol.verify import verify
from esol.words import printable


def run(arguments: Namespace) -> bool:
    if arguments.defines and not arguments.model:
        raise EsolError("-D needs a model to give its value to")
    line, model = ProgressLine(math.inf), None
    if arguments.model:
        with line.showing("compiling"), cut_off_at(math.inf):
            compiled = load_model(arguments)
        show_warnings(compiled)
        model = Model(compiled)
    with line.showing("verifying"):
        report = verify(model, arguments.examples, arguments.seed)
    show("\n".join(map(printable, report.text.split("\n"))))
    return report.passed
