"""`python -m esol.flatzinc`, which is `fzn-esol`. Registered solver files start it, so it must keep this name."""

import sys
from importlib import import_module

sys.exit(import_module("esol.cli.fzn.main").main())
