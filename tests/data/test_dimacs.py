import pytest

from tests.data.loading import fault, givens, warnings_of

GRAPH = "given Vertex: set\ngiven Edge: set of (Vertex, Vertex)"


@pytest.mark.parametrize(
    "text",
    [
        "c a path\nc\np edge 4 2\ne 1 2\ne 3 2\n",
        "p col  4   4\t\r\ne 1 2\r\ne 2 1\r\n\r\nc both ways\r\n e 2 3\r\ne 3 2",
    ],
)
def test_each_edge_once(text):
    assert givens(GRAPH, {"g.clq": text}) == {"Vertex": [1, 2, 3, 4], "Edge": [(1, 2), (2, 3)]}
    assert "promises" not in warnings_of(GRAPH, {"g.clq": text})


def test_truncated_file_gets_a_warning():
    assert "promises 5 edges, but the file lists 1" in warnings_of(GRAPH, {"g.col": "p edge 4 5\ne 1 2"})


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("p edge 2 1\ne 1 3", "2:5: vertex 3 is not in 1..2"),
        ("p edge 2 1\ne 0 1", "2:3: vertex 0 is not in 1..2"),
        ("p edge 2 1\ne 1", "2:1: expected an edge"),
        ("p edge 2 1\nq 1 5", "2:1: expected an edge"),
        ("p edge 2 1\np edge 3 1", "2:1: expected an edge"),
        ("e 1 2", "1:1: this graph has no line `p edge"),
    ],
)
def test_fault_is_placed(text, expected):
    assert fault(GRAPH, {"g.col": text}).startswith(f"g.col:{expected}")


def test_descriptors_of_vertices_are_skipped_with_one_warning():
    files = {"g.col": "p edge 2 1\nn 1 5\nn 2 3\ne 1 2"}
    assert givens(GRAPH, files) == {"Vertex": [1, 2], "Edge": [(1, 2)]}
    assert warnings_of(GRAPH, files).count("g.col:2:1: warning") == warnings_of(GRAPH, files).count("not used") == 1
