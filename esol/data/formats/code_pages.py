"""Text that is not Unicode. Nothing marks its code page, so each one is judged by the words that it would give.

General detectors such as charset-normalizer need running text. On a table with a few names they choose a wrong page
more often than the right one, and cannot say that they are unsure.
"""

import re
from collections.abc import Callable
from contextlib import suppress

WESTERN = "windows-1252"
_MOST_WORDS = 5000
_SAMPLE_BYTES = 1 << 22
# Signs that every Windows page has, and a few where they stand as in `£5`, `m²`, `nº`, `‘A` or `¿Qué`.
_SIGNS = r"[\xa0\xad’“”„«»–—…·•€°§©®™±×´、。，：（）\u3000]|(?<![^\W\d])[‘£¥½¼¾ºª](?![a-zà-ÿ])|(?<=m)[²³]|(?<=\b[nN])º"
_SIGNS += r"|(?<!\w)‘|[¿¡](?=[A-ZÀ-Þ])|µ(?=[gmsl]\b)"
_WESTERN_LETTERS = "àáâãäåæçèéêëìíîïðñòóôõöøùúûüýþÿßœšž"
# The western letters that stand where other pages have theirs, in places where no western language puts them:
# `Kuèera` was Kučera, `Jiøí` Jiří, and `Yýlmaz` Yılmaz.
_UNWESTERN = (
    "è[aeiouyáéíý]|(?<![qg])[aou]è|ì.|ù.|[aeiou]ò|ò[aeouá]|[aeiouáíé]ø|ø[aouáíé]|pø[ei]|^œ(?!u|i|d)|œ[cæ]|[iy]æ$|.[^n]æ$"
    "|[aeiouy]ý|ý.*ý|.þ|ð[l]u|^ð|ñ(?![aeiouáéíóú])|ê[bdkg]|[^çlh]õ(?!e)|õ$|ã(?![oes]|$)|û(?![tlmnrs]|ch|$)|(?<![aeou])ï"
)


def _spelt_with(*alphabets: str) -> Callable[[str], bool]:
    """Words in the Latin script, each with the accents of one language."""
    return lambda word: any(re.fullmatch(f"[a-z{letters}]+", word.replace("İ", "i").lower()) for letters in alphabets)


def _matching(pattern: str) -> Callable[[str], bool]:
    return lambda word: bool(re.fullmatch(pattern, word))


def _is_western(word: str) -> bool:
    return _spelt_with(_WESTERN_LETTERS)(word) and not re.search(_UNWESTERN, word.lower())


_HAN = "[\u4e00-\u9fff]"
_PAGES = {
    "windows-1250": _spelt_with(
        "ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "ăâîşţ", "čćđšžäöüßëç"
    ),
    "windows-1251": _matching("[А-ЯЁЄІЇЎҐЂЈЉЊЋЏЃЌЅ]*[а-яёєіїўґђјљњћџѓќѕ]*"),
    "windows-1253": _matching("[Α-ΩΆ-Ώ]+|[Α-ΩΆ-Ώ]?[α-ρσ-ωά-ίό-ώϊϋΐΰ]*ς?"),
    "windows-1254": _spelt_with("âçğıîöşûü"),
    "windows-1255": _matching("[א-ת]+"),
    "windows-1256": _matching("[\u0621-\u06d2]+"),
    "windows-1257": _spelt_with("ąčęėįšųūž", "āčēģīķļņšūž", "äõöüšž"),
    "cp874": _matching("[\u0e01-\u0e4e]+"),
    "cp932": _matching(f"({_HAN}|[\u3005\u3041-\u30fc])+"),
    "gbk": _matching(f"{_HAN}+"),
    "cp949": _matching("[\uac00-\ud7a3]+"),
    "cp950": _matching(f"{_HAN}+"),
    "mac-roman": _is_western,
    "cp850": _is_western,
}


def readings(content: bytes) -> tuple[dict[str, str], bool]:
    """The pages that could be meant, each with a word as it reads there, and whether the first can be relied on.

    Windows-1252 is relied on if its words are spelt as in a western language. Another page is relied on only if
    no other gives words, and Windows-1252 does not even give letters.
    """
    lines = (line for line in content.splitlines() if not line.isascii())
    sample = b"\n".join(dict.fromkeys(lines))
    sample = (
        sample[: sample.rfind(b"\n", 0, _SAMPLE_BYTES) % len(sample) + 1] if len(sample) > _SAMPLE_BYTES else sample
    )
    western = _words(sample, WESTERN)
    lettered = western is not None and all(map(_could_be_western, western))
    if western is not None and lettered and all(map(_is_western, western)):
        return {WESTERN: western[0] if western else re.findall(r"[^\x00-\x7f]", sample.decode(WESTERN))[0]}, True
    found = {tuple(western or ()): WESTERN} if lettered else {}
    for page, fits in _PAGES.items():
        if (words := _words(sample, page)) and all(fits(word) and _is_cased_as_a_word(word) for word in words):
            found.setdefault(tuple(words), page)
    telling = next((at for at, words in enumerate(zip(*found)) if len(set(words)) == len(found)), 0)
    return {page: words[telling] for words, page in found.items()}, len(found) == 1


def _words(sample: bytes, page: str) -> list[str] | None:
    """The words that are not ASCII."""
    with suppress(UnicodeDecodeError):
        words = re.split(r"[\x00-\x40\x5b-\x60\x7b-\x7f]+", re.sub(_SIGNS, " ", sample.decode(page)))
        return [word for word in words if not word.isascii()][:_MOST_WORDS]
    return None


def _could_be_western(word: str) -> bool:
    other_script = re.search(r"[^\x00-\x7f]{4}|^[^\x00-\x7f]{2,}$", word)
    return _spelt_with(_WESTERN_LETTERS)(word) and _is_cased_as_a_word(word) and not other_script


def _is_cased_as_a_word(word: str) -> bool:
    """A capital may follow a small letter in `McCoy` or `prixÉté`, but does not end the word."""
    return not (word[-1].isupper() and word[-2:-1].islower() and not word[-1].isascii())
