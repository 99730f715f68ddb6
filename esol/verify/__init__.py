"""`esol verify`: the kernel held against the definitions, on random assignments and moves."""

from esol.verify.report import Report
from esol.verify.run import verify

__all__ = ["Report", "verify"]
