import pytest

import esol
from esol.explain.routes import routing_notes
from esol.presolve.pipeline import prepare
from tests.presolve.routing.wordings import DATA, SERVED, VISIT, WHOLE, made_up

pytestmark = pytest.mark.filterwarnings("ignore::esol.EsolWarning")
RANKS = "find rank[Client] in Client\n"


def notes(text):
    ground = esol.loads(DATA + text, made_up(14, 3))._ground
    return routing_notes(ground, prepare(ground))


def test_what_was_recognised_is_listed():
    assert notes(WHOLE["pickups"]) == [
        "the routing search puts 14 stops in up to 3 routes; running totals, such as a time (1);"
        " groups of stops that ride together (7); rules on pairs of stops (7)"
    ]


@pytest.mark.parametrize(
    "text",
    [
        RANKS
        + """find arc[Client, Client] in 0..1
        require forall a in Client: sum(arc[a, b] for b in Client) = 1 and sum(arc[b, a] for b in Client) = 1
        require forall a in Client, b in 2..clients: rank[b] >= rank[a] + 1 - clients * (1 - arc[a, b])
        minimize sum(distance[a, b] * arc[a, b] for a, b in Client)""",
        RANKS
        + VISIT
        + """require forall c in Client: visit[c] != 1 -> rank[visit[c]] = rank[c] + 1
        minimize sum(distance[c, visit[c]] for c in Client)""",
        """find visit[Truck, 1..9] in Node
        require forall c in Client: count(v = c for v in visit) = 1
        minimize sum(distance[visit[t, i], visit[t, i + 1]] for t in Truck, i in 1..8)""",
    ],
    ids=["arcs", "successors", "rows"],
)
def test_a_tour_that_cannot_be_read_gets_a_suggestion(text):
    assert "sequence of" in notes(text)[0]


def test_routes_that_are_priced_by_their_items_are_told_of_legs():
    cost = "minimize sum(if i < |R| then distance[R[i], R[i + 1]] else 0 for R in Route, i in 1..clients - 1)"
    assert "legs(R)" in notes(SERVED + cost)[0]


@pytest.mark.parametrize(
    "text",
    [
        VISIT + "minimize sum(demand[a] * bulk[b] * distance[visit[a], visit[b]] for a, b in Client)",
        VISIT + "minimize sum(distance[c, visit[c]] for c in Client)",
        RANKS + "require forall a, b in Client where a < b: rank[a] + 1 <= rank[b] minimize sum(rank)",
    ],
)
def test_other_problems_get_none(text):
    assert not notes(text)
