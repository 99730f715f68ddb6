"""The fenced blocks of a Markdown page, with the `<!-- key: value -->` lines that stand before them."""

import re
from typing import NamedTuple

MARKS = {"file", "exit", "needs", "run by", "output"}
_BLOCK = re.compile(r"^(?P<fence>(?P<indent> *)`{3,})(?P<language>\w*)[^\n]*\n(?P<text>.*?)^(?P=fence) *$", re.M | re.S)
_MARK = re.compile(r"^ *<!-- *([a-z ]+): *(.*?) *--> *$", re.M)


class Block(NamedTuple):
    line: int
    language: str
    text: str
    marks: dict[str, str]
    follows_closely: bool  # no heading, and at most one paragraph, parts it from the block before


def blocks_of(page):
    end = 0
    for found in _BLOCK.finditer(page):
        between, line = page[end : found.start()], page.count("\n", 0, found.start()) + 1
        marks, prose = dict(_MARK.findall(between)), _MARK.sub("", between).strip()
        assert set(marks) <= MARKS, f"line {line}: a mark must be one of {sorted(MARKS)}"
        closely = "\n\n" not in prose and not prose.startswith("#")
        text = re.sub(f"(?m)^{found['indent']}", "", found["text"])
        yield Block(line, found["language"], text, marks, closely)
        end = found.end()
