"""Makes `minizinc --solver esol` work."""

import json
import os
import sys
from pathlib import Path
from typing import Any

from esol.errors import EsolError
from esol.limits import LIMITS
from esol.search.options import SEARCHES


def _command(root: Path) -> list[str]:
    """This very Python and this very copy of esol, whatever is on the PATH and in the folder where MiniZinc runs."""
    command = [sys.executable, "-c", f"import sys; sys.path[0] = {str(root)!a}; import esol.flatzinc.__main__"]
    if os.name == "nt":
        return command
    # MiniZinc follows the link that is a virtual environment's Python, which leaves the environment. This goes back.
    return [sys.executable, "-ISc", "import os, sys; os.execv(sys.argv[1], sys.argv[1:])", *command]


def _configuration() -> dict[str, Any]:
    from importlib.metadata import PackageNotFoundError, version

    try:
        release = version("esol")
    except PackageNotFoundError:  # run from a checkout
        release = "0"
    package = Path(__file__).resolve().parents[2]
    return {
        "id": "org.esol.esol",
        "name": "esol",
        "description": "Local search over integers, Booleans and sets",
        "version": release,
        "executable": _command(package.parent),
        "mznlib": str(package / "flatzinc" / "mznlib"),
        "tags": ["cbls", "int", "set"],
        "stdFlags": ["-a", "-f", "-i", "-n", "-p", "-r", "-s", "-t", "-v"],
        "extraFlags": [
            ["--exact", "run an exact solver beside the search, for proofs", "bool", "false"],
            ["--search", "the search to run", f"opt:{':'.join(SEARCHES)}", "auto"],
            ["--steps", "stop after this many steps", "int", "0"],
            *([f"--max-{name}", limit.help, "int", str(limit.default)] for name, limit in LIMITS.items()),
        ],
        "supportsMzn": False,
        "supportsFzn": True,
        "needsSolns2Out": True,
    }


def register_minizinc() -> Path:
    """Write the solver configuration into the user's MiniZinc folder, and give its path."""
    folder = Path(os.environ.get("APPDATA", Path.home())) / "MiniZinc" if os.name == "nt" else Path.home() / ".minizinc"
    path = folder / "solvers" / "esol.msc"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(_configuration(), indent=2, ensure_ascii=False) + "\n", encoding="utf-8")
    except OSError as error:
        raise EsolError(f"cannot write `{path}`: {error.strerror}") from None
    return path
