"""Proofs by OR-Tools' CP-SAT, which runs beside the search. Only its own process imports OR-Tools."""

from esol.exact.prover import CpSat, check_installed

__all__ = ["CpSat", "check_installed"]
