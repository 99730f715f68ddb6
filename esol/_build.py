"""The build command that compiles every module that has a `.pxd` file. `pyproject.toml` names it."""

import os
import platform
from pathlib import Path
from typing import Any

from Cython.Build import cythonize
from setuptools import Extension
from setuptools.command.build_ext import build_ext

_SHARED = "esol.kernel._shared"  # Cython's support code, compiled once instead of into every module


def _flags(checks: str) -> list[str]:
    if os.name == "nt":
        return []
    flags = ["-O2", "-g0", "-fwrapv", "-finline-limit=2000"]
    if platform.machine() in ("x86_64", "AMD64"):
        flags.append("-mpopcnt")
    return flags + (["-g", "-O1", "-fsanitize=address", "-fno-omit-frame-pointer"] if checks == "address" else [])


class BuildKernel(build_ext):
    """ESOL_CHECKS=bounds turns bounds checks on, and ESOL_CHECKS=address builds for AddressSanitizer."""

    def finalize_options(self) -> None:
        checks = os.environ.get("ESOL_CHECKS", "")
        folder = Path("build", f"cython-{checks or 'plain'}")
        sources = [interface.with_suffix(".py") for interface in sorted(Path("esol").rglob("*.pxd"))]
        modules = {".".join(source.with_suffix("").parts): source for source in sources if source.exists()}
        modules[_SHARED] = Path("esol", "kernel", "_shared.c")
        extensions = [
            Extension(name, [str(source)], extra_compile_args=_flags(checks)) for name, source in modules.items()
        ]
        directives: dict[str, Any] = {
            "language_level": 3,
            "annotation_typing": False,  # the annotations are for mypy; C types come from the .pxd or are inferred
            "infer_types": True,
            "boundscheck": checks == "bounds",
            "initializedcheck": checks == "bounds",
            "wraparound": False,
            "cdivision": True,
            "auto_pickle": False,
            "binding": False,
        }
        self.distribution.ext_modules = cythonize(
            extensions,
            build_dir=str(folder),
            compiler_directives=directives,
            shared_utility_qualified_name=_SHARED,
            quiet=True,
        )
        self.parallel = self.parallel or os.cpu_count()
        super().finalize_options()
