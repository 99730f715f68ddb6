"""The build commands, which `pyproject.toml` names."""

import ast
import hashlib
import os
import platform
import shutil
import sys
import sysconfig
from pathlib import Path
from typing import Any

from Cython import __version__ as cython_version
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


def _directives(checks: str) -> dict[str, Any]:
    return {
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


class _Cache:
    """The latest build of each module, under a hash of all that went into it. A whole build takes minutes."""

    def __init__(self, checks: str) -> None:
        self._folder = Path(os.environ.get("ESOL_BUILD_CACHE", Path("build", "cache")), checks or "plain")
        compiler = [os.environ.get(name) for name in ("CC", "CFLAGS", "CPPFLAGS", "LDFLAGS", "LDSHARED", "ARCHFLAGS")]
        python = sys.version, sysconfig.get_platform(), sysconfig.get_config_var("EXT_SUFFIX")
        interfaces = [(path.as_posix(), path.read_bytes()) for path in sorted(Path("esol").rglob("*.px[di]"))]
        settings = cython_version, python, compiler, _flags(checks), _directives(checks), interfaces
        self._common = hashlib.sha256(repr(settings).encode()).digest()

    def entry(self, name: str) -> Path:
        source = b"" if name == _SHARED else Path(*name.split(".")).with_suffix(".py").read_bytes()
        return self._folder / f"{name}-{hashlib.sha256(self._common + source).hexdigest()}"

    def store(self, entry: Path, built: str) -> None:
        self._folder.mkdir(parents=True, exist_ok=True)
        for old in self._folder.glob(f"{entry.name.partition('-')[0]}-*"):
            old.unlink()
        shutil.copy(built, partial := f"{entry}.partial")
        os.replace(partial, entry)


class BuildKernel(build_ext):
    """Compiles every module that has a `.pxd` file, unless the cache has it.

    ESOL_CHECKS=bounds turns bounds checks on, and ESOL_CHECKS=address builds for AddressSanitizer.
    ESOL_BUILD_CACHE names the cache's folder, which is `build/cache` by default.
    """

    def finalize_options(self) -> None:
        write_enums()
        self._checks = os.environ.get("ESOL_CHECKS", "")
        sources = [interface.with_suffix(".py") for interface in sorted(Path("esol").rglob("*.pxd"))]
        modules = {".".join(source.with_suffix("").parts): source for source in sources if source.exists()}
        modules[_SHARED] = Path("esol", "kernel", "_shared.c")
        self.distribution.ext_modules = [
            Extension(name, [str(source)], extra_compile_args=_flags(self._checks)) for name, source in modules.items()
        ]
        self.parallel = self.parallel or os.cpu_count()
        super().finalize_options()

    def get_source_files(self) -> list[str]:
        return []  # the sdist has them already, as modules and package data

    def build_extensions(self) -> None:
        self._cache = _Cache(self._checks)
        self._entries = {each.name: self._cache.entry(each.name) for each in self.extensions}
        missing = {each.name: each for each in self.extensions if not self._entries[each.name].exists()}
        for in_c in cythonize(
            list(missing.values()),
            build_dir=str(Path("build", f"cython-{self._checks or 'plain'}")),
            compiler_directives=_directives(self._checks),
            shared_utility_qualified_name=_SHARED,
            force=True,
            quiet=True,
            nthreads=min(8, os.cpu_count() or 1) if sys.platform == "linux" else 0,  # elsewhere it cannot fork
        ):
            missing[in_c.name].sources = in_c.sources
        super().build_extensions()

    def build_extension(self, ext: Extension) -> None:
        entry, target = self._entries[ext.name], Path(self.get_ext_fullpath(ext.name))
        target.unlink(missing_ok=True)  # it may be newer than its source, and yet built with other checks
        if entry.exists():
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(entry, target)
        else:
            super().build_extension(ext)
            self._cache.store(entry, str(target))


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
