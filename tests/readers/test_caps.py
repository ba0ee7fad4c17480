import numpy as np
import pytest
from likelynet import readers


def survey(cap):
    rng = np.random.default_rng(1)
    rows = [
        f"{who},{friend}"
        for who in range(80)
        for friend in rng.choice(np.delete(np.arange(80), who), min(rng.poisson(4), cap), False)
    ]
    return "\n".join(["ego,alter", *rows])


def test_lists_that_stop_at_one_length_are_a_warning(read):
    assert not read(survey(80)).warnings
    (warning,) = read(survey(5)).warnings
    assert "Set `cap` to 5" in warning
    for cap, kept in ((5, 5), (0, None)):
        data = read(survey(5), cap=cap)
        assert (data.cap, data.warnings) == (kept, ())


def test_a_cap_that_the_data_contradict(read, refusal):
    assert "more names than the `cap` of 3" in read(survey(5), cap=3).warnings[0]
    assert "who named whom" in refusal("a,b,c\na,b\n", format="groups", cap=2)
    assert "no node attributes" in refusal(survey(5), cap=5, cap_by="sex")


@pytest.mark.parametrize("community", [8, 38])
def test_add_health_allowed_five_of_each_sex(shared_file, community):
    path = shared_file(f"edgelist{community}.dat")
    settings = {"nodes": shared_file(f"node_data{community}.dat"), "unknown": [0], "binarize": True}
    assert "`cap` to 5 and `cap_by` to sex" in readers.read(path, settings).warnings[0]
    data = readers.read(path, settings | {"cap": 5, "cap_by": "sex"})
    assert (data.cap, data.cap_by, data.warnings) == (5, "sex", ())
