"""Durations, proportions, and effort that is not a column."""

import pytest
from likelynet import inference
from likelynet.core.errors import UserError
from readers.measured import arcs, pairs


def test_durations_keep_their_fractions_and_exposure(read):
    data = read(
        "from,to,minutes,exposure,bouts\na,b,1.5,60,2\na,b,2.25,30,1\nb,c,0,45,0\n", count="minutes"
    )
    assert (data.measure, arcs(data)) == ("duration", {("a", "b"): 3.75})
    assert (data.exposure.tolist(), data.bouts.tolist()) == ([90, 45], [3, 0])
    with pytest.raises(UserError, match=r"whole counts.*`ties: strength`"):
        inference.build(data, {})


def test_whole_durations_still_suit_a_model_of_counts(read):
    data = read("from,to,seconds\na,b,40\nb,c,3\n")
    assert (data.measure, data.count.dtype.kind) == ("duration", "i")
    assert "overstates" in " ".join(inference.build(data, {}).notes)


def test_a_proportion_is_multiplied_by_its_effort(read, refusal):
    text = "from,to,proportion,watched\na,b,0.25,10\na,b,0.5,2\nb,c,0.333,3\n"
    timed = read(text, exposure="watched")
    assert (timed.measure, arcs(timed)) == (
        "proportion",
        {("a", "b"): 3.5, ("b", "c"): pytest.approx(0.999)},
    )
    scanned = read(text.replace("10", "8"), trials="watched")
    assert (scanned.measure, arcs(scanned)) == ("count", {("a", "b"): 3, ("b", "c"): 1})
    assert "Supply each pair's `exposure`" in refusal(text, count="proportion")
    assert "above 1" in refusal(text.replace("0.5", "50"), exposure="watched")


@pytest.mark.parametrize("text", [",a,b,c|a,0,.2,.5|b,.2,0,0|c,.5,0,0", "from,to,weight|a,b,0.2"])
def test_an_index_is_refused_with_what_to_supply(refusal, text):
    message = refusal(text.replace("|", "\n"))
    assert "honest intervals" in message and "`trials` or `exposure`" in message
    assert "likelynet inspect" not in message


def test_one_exposure_for_a_whole_matrix(read):
    data = read(",a,b,c\na,0,.2,.5\nb,.2,0,0\nc,.5,0,0\n", measure="proportion", exposure=60)
    assert pairs(data) == {("a", "b"): 12, ("a", "c"): 30} and data.unlisted_observed


def test_exposure_from_the_nodes(read, write):
    nodes = write("id,hours\na,1\nb,2.5\nc,4\n")
    data = read(",a,b,c\na,0,3,0\nb,3,0,0\nc,0,0,0\n", nodes=nodes, exposure="hours")
    assert pairs(data, "exposure") == {("a", "b"): 3.5, ("a", "c"): 5, ("b", "c"): 6.5}


LOG = """date,actor,recipient,behaviour,duration
13/06/2019 09:35,a,,rest,30
13/06/2019 09:36,a,b,groom,12.5
13/06/2019 09:40,a,b,groom,7.5
02/07/2019 10:00,b,SELF,groom,5
02/07/2019 10:01,b,a,groom,10
02/07/2019 10:02,c,a,chase,4
"""


def test_an_event_log(read):
    data = read(LOG, where={"behaviour": "groom"})
    assert (data.labels, arcs(data)) == (("a", "b"), {("a", "b"): 20, ("b", "a"): 10})
    assert (data.bouts.tolist(), data.occasions.blocks) == ([2, 1], ("13/06/2019", "02/07/2019"))
    assert "1 row with the codes 'SELF'" in " ".join(data.notes) and not data.warnings
    assert "'behaviour'" in read(LOG).warnings[0]


@pytest.mark.parametrize("count", ["duration", "none"])
def test_a_focal_animal_is_watched_whatever_it_does(read, count):
    data = read(LOG, where={"behaviour": "groom"}, presence="focal", count=count)
    assert data.labels == ("a", "b", "c")
    assert data.exposure.tolist() == [50, 50, 15, 15, 4, 4]
    july = read(LOG, where={"behaviour": "groom", "date": ">=2019-07-01"}, presence="focal")
    assert july.exposure.tolist() == [15, 15, 4, 4]
