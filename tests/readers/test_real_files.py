"""Other people's files, against counts that were made without this package."""

import pytest
from likelynet import readers
from likelynet.checks.inspection import describe
from likelynet.core.resources import WORKFLOW
from readers.measured import answered, arcs, pairs

CHIMPS = {"count": "total_AB_gm_gmd", "trials": "total_AB_party"}


@pytest.mark.parametrize(
    ("name", "settings", "expected"),
    [
        ("sparrow_flocks.csv", {}, (47, 348, 1021)),
        ("chimp_grooming.csv", CHIMPS, (38, 324, 4466)),
        ("chimp_grooming.csv", CHIMPS | {"where": {"year": 2010}}, (26, 112, 979)),
        ("pollinators_M_PL_006.csv", {}, (17 + 61, 146, 3150)),
        ("BKFRAT.DAT", {"matrix": "BKFRAB"}, (58, 967, 3184)),
        ("workplace_tij.dat", {}, (92, 755, 9827)),
        ("edgelist38.dat", {"binarize": True, "drop_isolates": True}, (521, 1925, 2340)),
    ],
)
def test_nodes_pairs_and_total(shared_file, name, settings, expected):
    found = describe(readers.read(shared_file(name), settings))
    assert (found["nodes"], found["nonzero_pairs"], found["total"]) == expected


def test_dolphins():
    data = readers.read(WORKFLOW.parent / "data" / "dolphins.csv")
    assert data.labels == tuple(map(str, range(1, 14)))
    assert (len(pairs(data)), sum(pairs(data).values())) == (32, 340)


def test_effort(shared_file):
    assert "336 groups" in readers.read(shared_file("sparrow_flocks.csv")).notes[-1]
    chimps = readers.read(shared_file("chimp_grooming.csv"), CHIMPS)
    assert (len(chimps.count), chimps.trials.sum()) == (610, 688_355)
    assert any(note.startswith("26 measurements") for note in chimps.notes)
    assert readers.read(shared_file("workplace_tij.dat"), {"window": 86400}).unlisted_trials == 10


def test_both_ends_in_karnataka(shared_file):
    path = shared_file("karnataka_village1.csv")
    whole = readers.read(path)
    assert (whole.size, len(answered(whole)), whole.asked) == (417, 203, "ends")
    money = readers.read(path, {"where": {"type": ["borrowmoney", "receivemoney"]}})
    assert (len(arcs(money)), len(money.count)) == (615, 615 + 9)


def test_everyone_on_everyone(shared_file):
    data = readers.read(shared_file("KRACKFR.DAT"))
    assert (data.size, data.count.sum(), len(arcs(data)), data.asked) == (21, 790, 214, "everyone")


@pytest.mark.slow
def test_all_of_add_health(shared_file):
    sizes, tables = {}, 0
    for path in shared_file("edgelist38.dat").parent.glob("edgelist*.dat"):
        settings = {"binarize": True}
        if (nodes := path.with_name(path.name.replace("edgelist", "node_data"))).exists():
            settings |= {"nodes": nodes, "unknown": [0]}
        data = readers.read(path, settings)
        if data.attributes:
            tables += 1
            assert set(data.attribute("sex")) <= {"", "1", "2"}
            assert set(data.attribute("grade")) <= {"", *map(str, range(6, 13))}
        sizes[path.stem] = data.size, len({*data.source, *data.target}), len(data.count)
    assert (len(sizes), tables) == (84, 83)
    assert [sum(column) for column in zip(*sizes.values(), strict=True)] == [75810, 72589, 320406]
    assert (sizes["edgelist38"], sizes["edgelist50"]) == ((542, 521, 2340), (2587, 2539, 12969))
