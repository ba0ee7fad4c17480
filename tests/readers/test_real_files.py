"""Other people's files, against counts that were made without this package."""

import pytest
from likelynet import readers
from likelynet.checks.inspection import describe
from likelynet.core.resources import WORKFLOW
from readers.advice import inspected, offered
from readers.measured import answered, arcs, figures, notes, pairs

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


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "expected", "days", "attributes"),
    [
        ("workplace_InVS15_tij.dat.gz", (217, 4274, 78_249), 10, "workplace_InVS15_metadata.txt"),
        ("hospital_lyon_contacts.dat.gz", (75, 1139, 32_424), 5, None),
        (
            "HighSchool2013_proximity_net.csv.gz",
            (327, 5818, 188_508),
            5,
            "HighSchool2013_metadata.txt",
        ),
    ],
)
def test_contact_studies(shared_file, name, expected, days, attributes):
    nodes = {"nodes": shared_file(attributes), "drop_isolates": True} if attributes else {}
    data = readers.read(shared_file(name), nodes)
    assert (figures(data), len(data.occasions.blocks)) == (expected, days)
    assert bool(data.attributes) == bool(attributes)
    # The ward's patients came and went.
    assert ["`presence`" in warning for warning in data.warnings] == [True] * ("hospital" in name)


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("BKFRAT.DAT", "--matrix BKFRAB", (58, 967, 3184)),
        ("chimp_grooming.csv", "--count total_AB_gm_gmd --trials total_AB_party", (38, 324, 4466)),
        ("Baboon_Data.RData", "--matrix Baboon_Data/Grooming", (19, 99, 436)),
        ("RSiena.rda", "--matrix s502", (50, 81, 116)),
    ],
)
def test_our_own_messages_suggest_the_options(shared_file, name, options, expected):
    data = offered(shared_file(name))[options]
    assert (figures(data), data.warnings) == (expected, ())


def test_the_sparrows_two_winters(shared_file):
    options = "--format incidence --transpose"
    first, second = (offered(shared_file(f"GCSPflocks{k}.csv"))[options] for k in (1, 2))
    assert (first.size, second.size, len(set(first.labels) & set(second.labels))) == (31, 43, 20)
    assert (first.occasions.size, second.occasions.size) == (77, 335)  # A flock of each is empty.


def test_the_baboons_log_agrees_with_their_matrix(shared_file):
    path = shared_file("baboons_obs_data.txt.gz")
    assert "5,377 rows" in notes(log := inspected(path, "--where Behavior=Grooming --count none"))
    assert "'EXTERNE', 'SELF'" in notes(log)
    options = "--matrix Grooming --exposure Exposure --nodes Individual"
    matrix = inspected(shared_file("Baboon_Data.RData"), options)
    assert (arcs(matrix), list(matrix.attributes)) == (arcs(log), ["Age", "Sex"])


def test_three_waves(shared_file):
    data = inspected(shared_file("RSiena.rda"), "--period s501,s502,s503")
    assert [len(arcs(wave)) for wave in data.periods.values()] == [113, 116, 122]
    assert (data.size, data.unlisted_trials) == (50, 3)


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
