"""Reading a file in whatever encoding it was saved, and writing one safely."""

import codecs
import os
import re
from dataclasses import replace
from pathlib import Path

from esol.data.faults import show
from esol.data.options import current_options
from esol.errors import EsolError, EsolWarning, Place, Source, Span
from esol.limits import check_limit, limit

# UTF-32 comes first because its little-endian mark starts with that of UTF-16.
MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
SAVE_AS_UTF8 = 'save the file as UTF-8 (in a spreadsheet, "CSV UTF-8")'
LONGEST_EXCERPT = 200
CHUNK = 1 << 18


def read_bytes(path: Path, span: Span | None = None) -> bytes:
    at = span or Place(str(path))
    try:
        with path.open("rb") as file:
            check_limit("file-size", os.fstat(file.fileno()).st_size, at)
            content = bytearray()
            while len(content) <= limit("file-size") and (chunk := file.read(CHUNK)):  # a pipe states no size
                content += chunk
    except (OSError, ValueError) as error:
        raise EsolError(f"cannot read {path}: {getattr(error, 'strerror', None) or error}", at) from None
    check_limit("file-size", len(content), at)
    return bytes(content)


def read_text(path: Path, span: Span | None, warnings: list[EsolWarning]) -> Source:
    content = read_bytes(path, span)
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x1f\x8b")):
        hint = "a workbook must be saved as .xlsx, and an archive unpacked"
        raise EsolError("this is a workbook or an archive, and not text", Place(str(path)), hint)
    source = _decode(str(path), content, warnings)
    if "\0" in source.text:
        raise EsolError("this is not text: it holds a NUL", place_in(source, source.text.index("\0")), SAVE_AS_UTF8)
    return source


def _decode(name: str, content: bytes, warnings: list[EsolWarning]) -> Source:
    mark = next((mark for mark in MARKS if content.startswith(mark)), b"")
    encoding = MARKS[mark] if mark else _unmarked_encoding(content)
    content = content[len(mark) :]
    try:
        return Source(name, content.decode(encoding))
    except UnicodeDecodeError as error:
        readable = content[: error.start].decode(encoding, "replace")
    place = place_in(Source(name, content.decode(encoding, "replace")), len(readable))
    if encoding != "utf-8" or mark:
        raise EsolError(f"the encoding of this text is not {encoding.upper()}", place, SAVE_AS_UTF8)
    return Source(name, _from_code_page(content, place, warnings))


def _from_code_page(content: bytes, place: Place, warnings: list[EsolWarning]) -> str:
    from esol.data.formats.code_pages import readings

    if not (page := current_options().encoding):
        pages, is_sure = ({}, False) if _is_partly_utf8(content) else readings(content)
        if not is_sure:
            choices = ", ".join(f"{show(word)} in {page}" for page, word in pages.items())
            message = "the encoding of this text is not UTF-8" + f", and it could be read as {choices}" * bool(pages)
            raise EsolError(message, place, f"{SAVE_AS_UTF8}, or name its encoding with --encoding")
        [(page, word)] = pages.items()
        message = f"the encoding is not UTF-8, so it is read as {page.capitalize()}; if {show(word)} is wrong"
        warnings.append(EsolWarning(f"{message}, {SAVE_AS_UTF8}, or use --encoding", replace(place, excerpt="")))
    try:
        return content.decode(page)
    except UnicodeError:
        raise EsolError(f"the encoding of this text is neither UTF-8 nor {page}", place, SAVE_AS_UTF8) from None


def _is_partly_utf8(content: bytes) -> bool:
    """Whether a Latin letter with an accent stands in a word as UTF-8 has it, as when two files were joined."""
    return bool(re.search(rb"(?<![\x80-\xff])(?:[\xc3-\xc5][\x80-\xbf](?=[a-z])|(?<=[a-z])\xc3[\x80-\xbf])", content))


def _unmarked_encoding(content: bytes) -> str:
    if content[1:4:2] == b"\0\0":
        return "utf-16-le"
    return "utf-16-be" if content[0:4:2] == b"\0\0" else "utf-8"


def place_in(source: Source, start: int, end: int = 0) -> Place:
    """The place of some characters, whatever ends the lines. A line too long to show has no excerpt."""
    text = re.sub(r"\r(?!\n)", "\n", source.text)
    place = Span(Source(source.name, text), start, end).place
    line = place.excerpt.rstrip("\r") if len(place.excerpt) <= LONGEST_EXCERPT else ""
    return replace(place, excerpt="".join(letter if letter.isprintable() else " " for letter in line))


def write_atomically(path: Path, text: str | bytes) -> None:
    """Replace the file in one step, so that a reader finds the old text or the new, and never a part."""
    content = text.encode() if isinstance(text, str) else text
    try:
        if path.exists() and not path.is_file():  # a pipe or a device must be written to, not replaced
            path.write_bytes(content)
        else:
            _replace(Path(os.path.realpath(path)), content)
    except OSError as error:
        raise EsolError(f"cannot write {path}: {error.strerror}", Place(str(path))) from None


def _replace(target: Path, content: bytes) -> None:
    draft = target.with_name(f".esol-{os.urandom(6).hex()}.tmp")
    try:
        with draft.open("xb") as file:
            if target.exists():
                draft.chmod(target.stat().st_mode)
            file.write(content)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
