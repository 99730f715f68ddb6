"""Combinatorial problems as plain logic over sets, solved by local search.

The names in `__all__` are the whole public interface. Every module under `esol` is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from esol.api.model import Model, load, loads
    from esol.api.result import Result
    from esol.api.state import State
    from esol.api.term import Term
    from esol.api.variable import Variable
    from esol.errors import EsolError, EsolWarning

__all__ = ["EsolError", "EsolWarning", "Model", "Result", "State", "Term", "Variable", "load", "loads"]
_MODULES = {"EsolError": "errors", "EsolWarning": "errors", "load": "api.model", "loads": "api.model"}


def __getattr__(name: str) -> Any:
    # On demand, so that the build and `esol --help` need neither NumPy nor the compiled kernel.
    if name not in __all__:
        raise AttributeError(f"module 'esol' has no attribute {name!r}")
    return getattr(import_module(f"esol.{_MODULES.get(name, f'api.{name.lower()}')}"), name)


def __dir__() -> list[str]:
    return __all__
