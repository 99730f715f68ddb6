"""The build commands, which `pyproject.toml` names."""

import ast
import os
import platform
import sys
from pathlib import Path
from typing import Any

from Cython.Build import cythonize
from setuptools import Extension
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py

_SHARED = "esol.kernel._shared"  # Cython's support code, compiled once instead of into every module
_ENUMS = {
    "esol/kernel/engine/enums.pxi": {"esol/dag/operators.py": "Op", "esol/dag/wiring.py": "Kind"},
    "esol/kernel/network/rules.pxi": {"esol/presolve/network/forms.py": "Rule"},
}


def write_enums() -> None:
    """Give the kernel the enums of the Python side. They are parsed, since importing them needs what is being built."""
    for target, enums in _ENUMS.items():
        _write_enums(Path(target), enums)


def _write_enums(target: Path, enums: dict[str, str]) -> None:
    lines = ["# Written by esol/_build.py. Do not edit."]
    for path, name in enums.items():
        module = ast.parse(Path(path).read_text("utf-8"))
        enum = next(node for node in module.body if isinstance(node, ast.ClassDef) and node.name == name)
        members = [ast.unparse(node.targets[0]) for node in enum.body if isinstance(node, ast.Assign)]
        lines += ["", "cdef enum:", *(f"    {member}" for member in members)]
    text = "\n".join(lines) + "\n"
    if not target.exists() or target.read_text("utf-8") != text:  # a newer file would rebuild the whole kernel
        target.write_text(text, "utf-8")


def _flags(checks: str) -> list[str]:
    if os.name == "nt":
        return []
    flags = ["-g0", "-fwrapv"] + ([] if "-O" in os.environ.get("CFLAGS", "") else ["-O2"])
    if platform.machine() in ("x86_64", "AMD64"):
        flags.append("-mpopcnt")
    return flags + (["-g", "-O1", "-fsanitize=address", "-fno-omit-frame-pointer"] if checks == "address" else [])


class BuildKernel(build_ext):
    """Compiles every module that has a `.pxd` file.

    ESOL_CHECKS=bounds turns bounds checks on, and ESOL_CHECKS=address builds for AddressSanitizer.
    """

    def finalize_options(self) -> None:
        write_enums()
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
            "show_performance_hints": False,
        }
        self.distribution.ext_modules = cythonize(
            extensions,
            build_dir=str(folder),
            compiler_directives=directives,
            shared_utility_qualified_name=_SHARED,
            quiet=True,
            nthreads=min(8, os.cpu_count() or 1) if sys.platform == "linux" else 0,  # elsewhere it cannot fork
        )
        self.parallel = self.parallel or os.cpu_count()
        super().finalize_options()


class BuildPackage(build_py):
    """Ships `models/` inside the package, as the examples that `esol new` copies."""

    def _models(self) -> list[Path]:
        return sorted(path for path in Path("models").rglob("*") if path.is_file())

    def get_source_files(self) -> list[str]:
        return [*super().get_source_files(), *map(str, self._models())]  # type: ignore[no-untyped-call]

    def run(self) -> None:
        super().run()
        for path in [] if self.editable_mode else self._models():
            copy = Path(self.build_lib, "esol", "examples", path.relative_to("models"))
            self.mkpath(str(copy.parent))
            self.copy_file(str(path), str(copy))
