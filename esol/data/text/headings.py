"""Matching headers, and the names of files and sheets, to a model's `given`s."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from enum import IntEnum
from functools import lru_cache

from esol.data.text.spelling import tidy
from esol.model.data_interface import Signature

_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth")
_PLACE = rf"(?<!\d)(\d{{1,6}})(?:st|nd|rd|th)?(?!\d)|(?<![^\W_])({'|'.join(_ORDINALS)})(?![^\W_])"
_BRACKETS = r"\([^()]*\)|\[[^\[\]]*\]"
_LONGEST_HEADER = 1000
_STRAIGHT_QUOTES = str.maketrans("‘’“”–—", "''\"\"--")


class Fit(IntEnum):
    """How well a header spells a name. Where several headers do, the best fit counts."""

    NONE = 0
    START = 1  # up to its first bracket: `Pay (£) last year`
    UNIT = 2  # apart from what is in brackets: `Pay (£)`
    LETTERS = 3  # apart from punctuation: `Pay?`
    WORDS = 4  # apart from case and spacing


def letters(text: str) -> str:
    """Without case, spaces and punctuation. Marks stay, since in Hindi, Tamil or Thai they are the vowels."""
    folded = text.casefold()
    if folded.isascii():
        return "".join(filter(str.isalnum, folded))
    folded = unicodedata.normalize("NFC", folded).replace("i\u0307", "i")  # what is left of a Turkish capital İ
    return "".join(each for each in folded if each.isalnum() or _is_vowel_sign(each))


def _is_vowel_sign(letter: str) -> bool:
    return unicodedata.category(letter) in ("Mn", "Mc") and not "\ufe00" <= letter <= "\ufe0f"  # those style emoji


def header_key(text: str) -> str:
    """The letters of a header, without a unit in brackets."""
    return letters(text.partition("(")[0].partition("[")[0])


@lru_cache(maxsize=4096)
def _spellings(header: str) -> dict[str, Fit]:
    return {
        header_key(header): Fit.START,
        letters(re.sub(_BRACKETS, "", header)): Fit.UNIT,
        letters(header): Fit.LETTERS,
        re.sub(r"[\s_-]", "", header.casefold()): Fit.WORDS,
        "": Fit.NONE,
    }


def _as_typed(text: str) -> str:
    """A header as one would copy it into a model, without a form's marks for a question that must be answered."""
    return " ".join(tidy(text).casefold().translate(_STRAIGHT_QUOTES).split()).rstrip("?:* ")


def fit_of_name(header: str, name: str) -> Fit:
    return _spellings(header[:_LONGEST_HEADER]).get(letters(name), Fit.NONE)


def fit_of_text(header: str, text: str) -> Fit:
    """How well a header is the text after `from`. Punctuation counts, since £/h is not €/h."""
    if header.split() == tidy(text).split():
        return Fit.WORDS
    if _as_typed(header) == _as_typed(text):
        return Fit.LETTERS
    return Fit.UNIT if _as_typed(re.sub(_BRACKETS, "", header)) == _as_typed(text) else Fit.NONE


def is_titled(titles: Iterable[str], text: str) -> bool:
    """A file may be named with its folder."""
    wanted = {_as_typed(text), _as_typed(text.rpartition("/")[2])} if "." in text else {_as_typed(text)}
    return not wanted.isdisjoint(map(_as_typed, titles))


class Headings:
    """What the headers of one table may name. `titles` are the names of its sheet and its file."""

    def __init__(self, signatures: Mapping[str, Signature], titles: Sequence[str]) -> None:
        self.signatures = signatures
        self.givens = [each for each in signatures.values() if each.table is None or is_titled(titles, each.table)]
        self._sets = {name for each in signatures.values() for name in each.indices if name}

    def fit(self, header: str, given: Signature) -> Fit:
        """A `given` with `from` takes its values from that header alone."""
        if not header:
            return Fit.NONE
        return fit_of_name(header, given.name) if given.header is None else fit_of_text(header, given.header)

    def named_by(self, header: str) -> list[Signature]:
        """Those whose `from` is this header, or else those whose name it spells best."""
        fits = [(self.fit(header, given), given) for given in self.givens]
        if quoting := [given for fit, given in fits if fit and given.header is not None]:
            return quoting
        best = max((fit for fit, _ in fits), default=Fit.NONE)
        return [given for fit, given in fits if fit and fit == best]

    def fit_of_key(self, header: str, set_name: str | None) -> Fit:
        """A column of keys is headed by its set's name, or by that set's `from`."""
        if not header or not set_name:
            return Fit.NONE
        given = self.signatures.get(set_name)
        quoted = fit_of_text(header, given.header) if given and given.header is not None else Fit.NONE
        return Fit.WORDS if quoted else fit_of_name(header, set_name)

    def names_an_index(self, header: str) -> bool:
        return any(self.fit_of_key(header, name) for name in self._sets)

    def knows(self, header: str) -> bool:
        return bool(self.named_by(header)) or self.names_an_index(header)

    def label_in(self, header: str, array: Signature) -> str | None:
        """The 2 of `Choice 2`, `2nd choice` or `Choice [2nd]`, and the Mon of `Hours [Mon]`."""
        stem = letters(array.name if array.header is None else array.header)
        stems, header = {stem, stem.removesuffix("s")} - {""}, header[:_LONGEST_HEADER]
        if (bracket := re.fullmatch(r"(?s)(.*)[(\[]([^()\[\]]+)[)\]]", header)) and letters(bracket[1]) in stems:
            label = tidy(bracket[2])
            place = re.match(rf"(?:{_PLACE})(?<!\d)(?: \w+)?$", label.casefold())
            return _number_of(place) if place else label
        folded = header.casefold()
        for place in re.finditer(_PLACE, folded):
            rest = folded[: place.start()] + folded[place.end() :]
            if letters(rest) in stems or header_key(rest) in stems:
                return _number_of(place)
        return None


def _number_of(place: re.Match[str]) -> str:
    return str(int(place[1]) if place[1] else _ORDINALS.index(place[2]) + 1)
