"""Read a model's files: its own text, and the statements of those that it imports."""

import codecs
import unicodedata
from collections.abc import Iterator
from pathlib import Path

from esol.errors import EsolError, Place, Source, Span
from esol.limits import check_limit, limit
from esol.model.data_interface import DataFile
from esol.syntax import tree
from esol.syntax.parser import parse_model, whole


def read_source(path: str | Path, at: Span | None = None) -> Source:
    """The text of a model file. `at` is the `import` that asks for it."""
    where = at or Place(str(path))
    try:
        with open(path, "rb") as file:
            content = file.read(limit("model-size") + 1)
        check_limit("model-size", max(len(content), Path(path).stat().st_size), where)
    except (OSError, ValueError) as error:
        raise EsolError(f"cannot read `{path}`: {getattr(error, 'strerror', None) or error}", where) from None
    text = _decode(content, str(path)).replace("\r\n", "\n").replace("\r", "\n")
    return Source(str(path), unicodedata.normalize("NFC", text))


def _decode(content: bytes, name: str) -> str:
    encoding = "utf-8"
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif 0 in content[:2]:
        encoding = "utf-16-le" if content[0] else "utf-16-be"
    try:
        return content.decode(encoding).removeprefix("\ufeff")
    except UnicodeDecodeError as error:
        read = content[: error.start].decode(encoding, errors="replace")
        place = Place(name, read.count("\n") + 1, len(read) - read.rfind("\n"))
        raise EsolError(f"this is not {encoding.upper()} text", place, "save the file as UTF-8") from None


def read_statements(source: Source, base: Path) -> list[tree.Statement | DataFile]:
    """The statements in order, with each import replaced by those of its file, the first time only."""
    seen: set[Path] = set()

    def expand(source: Source, folder: Path, chain: dict[Path, str]) -> Iterator[tree.Statement | DataFile]:
        for statement in parse_model(whole(source)):
            if not isinstance(statement, tree.Path):
                yield statement
                continue
            path = folder / statement.path
            if statement.keyword == "data":
                yield DataFile(path, statement.span)
                continue
            imported = read_source(path, statement.span)
            identity = path.resolve()
            if identity in chain:
                cycle = [*list(chain.values())[list(chain).index(identity) :], imported.name]
                raise EsolError(f"these files import each other: {' -> '.join(cycle)}", statement.span)
            if identity not in seen:
                seen.add(identity)
                check_limit("imports", len(chain), statement.span)
                yield from expand(imported, path.parent, {**chain, identity: imported.name})

    return list(expand(source, base, {(base / Path(source.name).name).resolve(): source.name}))
