"""`python -m esol.flatzinc`, which is `fzn-esol`."""

import sys

from esol.flatzinc.main import main

sys.exit(main())
