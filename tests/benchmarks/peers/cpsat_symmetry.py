"""The usual ways to break each problem's symmetry. Each takes the model, the data and the model's variables."""

from itertools import pairwise

from tests.benchmarks.checks import upto


def golfers(m, d, variables):
    """The first week is in order, and afterwards its first team's golfers play in teams 1, 2 and so on."""
    team, size = variables["Team"], d["size"]
    for golfer in upto(d["groups"] * size):
        m.add(team[1][(golfer - 1) // size + 1][golfer] == 1)
    for week in upto(d["weeks"])[1:]:
        for golfer in upto(size):
            m.add(team[week][golfer][golfer] == 1)


def steiner(m, d, variables):
    """The blocks through the first point are fixed, and the next ones hold the second point, then the third."""
    block, through = variables["Block"], (d["points"] - 1) // 2
    for b in upto(through):
        for point in (1, 2 * b, 2 * b + 1):
            m.add(block[b][point] == 1)
    for k in range(2 * (through - 1)):
        m.add(block[through + 1 + k][2 + k // (through - 1)] == 1)


def coloring(m, d, variables):
    """A greedy clique takes the first colours."""
    near = {v: set() for v in d["Vertex"]}
    for u, v in d["Edge"]:
        near[u].add(v)
        near[v].add(u)
    open_to = set(near)
    for members in variables["Class"].values():
        if open_to:
            vertex = max(sorted(open_to), key=lambda v: len(near[v] & open_to))
            m.add(members[vertex] == 1)
            open_to &= near[vertex]


def _largest_first(m, sets, sizes):
    """The k-th largest item goes in one of the first k sets."""
    for k, item in enumerate(sorted(upto(len(sizes)), key=lambda item: -sizes[item - 1]), 1):
        for members in list(sets.values())[k:]:
            m.add(members[item] == 0)


def bins(m, d, variables):
    _largest_first(m, variables["Bin"], d["size"])


def steel(m, d, variables):
    _largest_first(m, variables["Slab"], d["mass"])


def scenes(m, d, variables):
    for k, day in enumerate(list(variables["day"].values())[:4], 1):
        m.add(day <= k)


def latin(m, d, variables):
    column = variables["column"]
    for i in upto(d["n"]):
        m.add(column[1][i] == i)
        m.add(column[i][1] == i)


def party(m, d, variables):
    """The periods are in the order of the first guest's hosts."""
    at = variables["Visitors"]
    guest = next(boat for boat in d["Boat"] if boat not in d["Host"])
    for earlier, later in pairwise(sum(h * at[h][p][guest] for h in at) for p in upto(d["periods"])):
        m.add(earlier < later)


def golomb(m, d, variables):
    mark, last = variables["mark"], d["marks"]
    m.add(mark[1] == 0)
    m.add(mark[2] < mark[last] - mark[last - 1])
