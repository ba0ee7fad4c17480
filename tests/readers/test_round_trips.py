"""Any measurements, written in each format, read back the same."""

import contextlib
import csv
import io
from collections import Counter
from itertools import combinations, permutations

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from likelynet.checks import inspection
from likelynet.core.errors import UserError
from readers.measured import arcs, pairs

AWKWARD = [
    "007",
    "7",
    "1",
    "2",
    "404647567",
    "Nan",
    "Kim Lee",
    "a,b",
    "x;y",
    "José",
    "王",
    "i",
    "to",
]
LABELS = st.lists(
    st.sampled_from(AWKWARD) | st.text("abAB019_", min_size=1, max_size=3),
    min_size=2,
    max_size=6,
    unique=True,
)
DELIMITERS = st.sampled_from(",;\t")


@st.composite
def networks(draw, largest=1500):
    labels = draw(LABELS)
    ends = st.sampled_from(list(permutations(labels, 2)))
    return labels, draw(st.dictionaries(ends, st.integers(1, largest), min_size=1))


def test_the_headers_delimiter_beats_one_that_only_labels_hold(read):
    data = read("id,friend1,friend2\nAna,x;y\nx;y\nu;v\n")
    assert (data.labels, arcs(data)) == (("Ana", "u;v", "x;y"), {("Ana", "x;y"): 1})
    assert pairs(read("member1,member2\nx;y\nx;y,Ana\n", format="groups")) == {("Ana", "x;y"): 1}


def test_two_contacts_are_no_matrix_though_their_diagonal_is_zero(read):
    assert pairs(read("time,id1,id2\n0,0,7\n20,7,0\n")) == {("0", "7"): 2}


def table(rows, delimiter):
    stream = io.StringIO()
    csv.writer(stream, delimiter=delimiter).writerows(rows)
    return stream.getvalue()


def edge_list(labels, counts, delimiter):
    rows = [[*ends, count] for ends, count in counts.items()] + [[one, "", ""] for one in labels]
    return table([["source", "target", "count"], *rows], delimiter)


def matrix(labels, counts, delimiter):
    rows = [[one, *(counts.get((one, other), 0) for other in labels[::-1])] for one in labels]
    return table([["", *labels[::-1]], *rows], delimiter)


def dl(labels, layout, lines):
    names = ",".join(f'"{label}"' for label in labels)
    return f"DL N={len(labels)} FORMAT={layout}\nLABELS:\n{names}\nDATA:\n" + "\n".join(lines)


def dl_matrix(labels, counts, _):
    cells = [str(counts.get((one, other), 0)) for one in labels for other in labels]
    return dl(labels, "FULLMATRIX", [" ".join(cells[at : at + 5]) for at in range(0, 36, 5)])


def dl_edges(labels, counts, _):
    rows = [f"{labels.index(a) + 1} {labels.index(b) + 1} {n}" for (a, b), n in counts.items()]
    return dl(labels, "EDGELIST1", rows)


def graph_file(generate):
    def write(labels, counts, _):
        graph = nx.DiGraph()
        graph.add_nodes_from(labels)
        graph.add_weighted_edges_from((*ends, count) for ends, count in counts.items())
        return "\n".join(generate(graph))

    return write


GRAPHS = [graph_file(generate) for generate in (nx.generate_graphml, nx.generate_gml)]


@pytest.mark.parametrize("write_as", [edge_list, matrix, dl_matrix, dl_edges, *GRAPHS])
@given(networks(), DELIMITERS)
def test_counts(read, write_as, network, delimiter):
    labels, counts = network
    data = read(write_as(labels, counts, delimiter))
    assert (sorted(data.labels), arcs(data)) == (sorted(labels), counts)


@given(networks(largest=1), DELIMITERS)
def test_rosters(read, network, delimiter):
    labels, counts = network
    rows = [[one, *(b for a, b in counts if a == one)] for one in labels]
    data = read(table([["id", *(f"friend{k}" for k in range(1, 6))], *rows], delimiter))
    assert (sorted(data.labels), arcs(data)) == (sorted(labels), counts)


@given(networks(largest=4), DELIMITERS)
def test_contacts(read, network, delimiter):
    met = list(Counter(network[1]).elements())
    rows = [[20 * time, *ends] for time, ends in enumerate(met)]
    data = read(table([["time", "id1", "id2"], *rows], delimiter))
    assert pairs(data) == Counter(tuple(sorted(ends)) for ends in met)


@pytest.mark.parametrize("layout", ["groups", "sightings", "incidence"])
@given(LABELS, st.data(), DELIMITERS)
def test_groups(read, layout, labels, source, delimiter):
    members = st.lists(st.sampled_from(labels), min_size=1, unique=True)
    groups = [*source.draw(st.lists(members, max_size=6)), labels]
    rows = {
        "groups": [[f"member{k}" for k in range(1, 7)], *groups],
        "sightings": [["group", "id"], *([k, one] for k, g in enumerate(groups) for one in g)],
        "incidence": [["", *labels]]
        + [[f"g{k}", *(int(one in g) for one in labels)] for k, g in enumerate(groups)],
    }
    data = read(table(rows[layout], delimiter), format=layout)
    every = list(combinations(sorted(labels), 2))
    assert pairs(data) == {(a, b): sum(a in g and b in g for g in groups) for a, b in every}
    assert pairs(data, "trials") == {
        (a, b): sum(a in g or b in g for g in groups) for a, b in every
    }


CELLS = ["", "", "0", "1", "1", "2", "1.5", "NA", "a", "b", "c", "id", "to", "from", "time", "²"]
CELLS += ["friend1", "friend2", "group", "count", "reporter", "trials", "Total", "# x", '"', "a b"]
FORMATS = ["auto", "edgelist", "matrix", "roster", "groups", "sightings", "incidence", "contacts"]
OPTIONS = [{}, {}, {"bipartite": True}, {"transpose": True}, {"drop_isolates": True}]
OPTIONS += [{"header": "absent"}, {"header": "present"}, {"respondents": "nominators"}]
OPTIONS += [{"window": 2}, {"trials": 2}, {"where": {"1": "a"}}, {"row_labels": "present"}]


@settings(max_examples=300)
@given(
    st.lists(st.lists(st.sampled_from(CELLS), max_size=5), max_size=5),
    st.sampled_from(", "),
    st.sampled_from(FORMATS),
    st.sampled_from(OPTIONS),
)
def test_any_table_gives_a_result_or_a_clean_error(read, rows, delimiter, layout, options):
    with contextlib.suppress(UserError):
        data = read("\n".join(map(delimiter.join, rows)), format=layout, **options)
        assert len(set(data.labels)) == data.size
        assert inspection.as_text(inspection.describe(data))
