"""`python -m esol`."""

import sys

from esol.cli import main

sys.exit(main())
