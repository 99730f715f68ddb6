"""`esol new`."""

import os
import shlex
from argparse import Namespace
from pathlib import Path

from esol.cli.streams import show
from esol.errors import EsolError, Place
from esol.model.sources import read_source
from esol.syntax import tree
from esol.syntax.hints import did_you_mean
from esol.syntax.parser import parse_model, whole
from esol.words import printable


def run(arguments: Namespace) -> bool:
    known = examples()
    if arguments.name is None:
        widest = max(map(len, known))
        listed = "\n".join(f"  {name:<{widest}}  {_summary(path)}" for name, path in known.items())
        show(f"`esol new NAME` copies one of these examples, with its data:\n{listed}")
        return True
    name = arguments.name.removesuffix(".esol")
    if name not in known:
        hint = did_you_mean(name, known) or f"choose from {', '.join(known)}"
        raise EsolError(f"there is no example called `{name}`", hint=hint)
    model = known[name]
    copies = {arguments.folder / path.relative_to(model.parent): path.read_bytes() for path in _files(model)}
    done = [printable(f"{'Wrote' if is_new else 'Kept'} {path}") for path, is_new in _write(copies).items()]
    show("\n".join(done), printable(f"Now run: esol solve {shlex.quote(str(arguments.folder / model.name))}"))
    return True


def examples() -> dict[str, Path]:
    """An installed package holds the examples; in a checkout they are beside it."""
    package = Path(__file__).resolve().parents[1]
    folder = package / "examples" if (package / "examples").is_dir() else package.parent / "models"
    return {path.stem: path for path in sorted(folder.glob("*.esol"))}


def _summary(model: Path) -> str:
    return read_source(model).text.partition("\n")[0].lstrip("# ").partition(". ")[0].removesuffix(".")


def _files(model: Path) -> list[Path]:
    found = [model]
    for statement in parse_model(whole(read_source(model))):
        if isinstance(statement, tree.Path):
            path = model.parent / statement.path
            found += [path] if statement.keyword == "data" else _files(path)
    return found


def _write(copies: dict[Path, bytes]) -> dict[Path, bool]:
    """Write all the files or none, and tell which are new. Examples share data, so an equal file is no obstacle."""
    try:
        is_new = {path: not os.path.lexists(path) for path in copies}
        for path, content in copies.items():
            if not is_new[path] and not (path.is_file() and path.read_bytes() == content):
                hint = "nothing was written; name another folder, as in `esol new NAME FOLDER`"
                raise EsolError("this file exists already, and differs from the example's", Place(str(path)), hint)
        for path in filter(is_new.__getitem__, copies):
            path.parent.mkdir(parents=True, exist_ok=True)
            with path.open("xb") as file:
                file.write(copies[path])
    except OSError as error:
        raise EsolError(f"cannot write {error.filename or 'the example'}: {error.strerror}") from None
    return is_new
