"""Graphs in the DIMACS format for colouring and cliques."""

import re
from typing import Any

from esol.data.faults import counted
from esol.data.formats.files import place_in
from esol.errors import EsolError, EsolWarning, Place, Source
from esol.limits import check_limit, check_time

_SIZE = r"(?m)^[ \t]*p[ \t]+(?:edges?|col)[ \t]+([0-9]{1,18})[ \t]+([0-9]{1,18})[ \t]*$"
_EDGE = r"e[ \t]+[0-9]{1,18}[ \t]+[0-9]{1,18}[ \t]*"
_DESCRIPTOR = r"[ndvx][ \t]"  # the weight of a vertex, a geometry, a position, a parameter
_OTHER_LINE = rf"\n(?!{_EDGE}\n)([^\n]+)"


def read_graph(source: Source, warnings: list[EsolWarning]) -> tuple[dict[str, Any], Place]:
    """`Vertex` and `Edge`, each edge once as (low, high), and the place of the line that gives their sizes."""
    text = source.text.replace("\r\n", "\n").replace("\r", "\n") + "\n"
    if "\n " in text or "\n\t" in text:
        text = re.sub(r"(?m)^[ \t]+", "", text)
    source = Source(source.name, text := text.lstrip(" \t"))
    size = re.search(_SIZE, text)
    if not size:
        raise EsolError("this graph has no line `p edge VERTICES EDGES`", Place(source.name))
    place = place_in(source, *size.span())
    order, promised = int(size[1]), int(size[2])
    check_limit("constant-size", order, place)

    words = _edge_lines(source, size.start(), warnings).split()
    starts, ends = list(map(int, words[1::3])), list(map(int, words[2::3]))
    check_time()
    if starts and not 1 <= min(min(starts), min(ends)) <= max(max(starts), max(ends)) <= order:
        raise _foreign_vertex(source, order)
    edges = [(u, v) if u < v else (v, u) for u, v in zip(starts, ends)]
    if promised not in (len(edges), 2 * len(edges)) and promised != len(set(edges)):  # some count both directions
        message = f"this line promises {counted(promised, 'edge')}, but the file lists {len(edges):,}"
        warnings.append(EsolWarning(message, place))
    return {"Vertex": range(1, order + 1), "Edge": edges}, place


def _edge_lines(source: Source, size_start: int, warnings: list[EsolWarning]) -> str:
    """The text without its comments, descriptors and `p` line. Any other line that is not an edge is a fault."""
    text, kept, position, is_described = "\n" + source.text, [], 0, False
    for line in re.finditer(_OTHER_LINE, text):
        if re.match(_DESCRIPTOR, line[1]):
            if not is_described:
                message = "lines that describe a vertex or how the graph was made, as this one does, are not used"
                warnings.append(EsolWarning(message, place_in(source, line.start(), line.end() - 1)))
            is_described = True
        elif not line[1].startswith("c") and line.start() != size_start:
            hint = "a graph has comments `c ...`, one line `p edge VERTICES EDGES`, and edges `e U V`"
            raise EsolError("expected an edge such as `e 1 2`", place_in(source, line.start(), line.end() - 1), hint)
        kept.append(text[position : line.start()])
        position = line.end()
    return "".join([*kept, text[position:]])


def _foreign_vertex(source: Source, order: int) -> EsolError:
    lines = re.finditer(r"(?m)^e[ \t]+(\d+)[ \t]+(\d+)", source.text)
    line, end = next((line, end) for line in lines for end in (1, 2) if not 1 <= int(line[end]) <= order)
    return EsolError(f"vertex {line[end]} is not in 1..{order}", place_in(source, *line.span(end)))
