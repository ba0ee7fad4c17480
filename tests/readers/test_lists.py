"""Rosters, groups and contacts."""

import pytest
from readers.measured import answered, arcs, notes, pairs


def test_a_roster_shows_who_answered(read):
    data = read("grade,id,friend1,friend2\n7,Ana,Bo,Cy\n7,Bo,Ana,NA\n8,Di,,\n")
    assert arcs(data) == {("Ana", "Bo"): 1, ("Ana", "Cy"): 1, ("Bo", "Ana"): 1}
    assert answered(data) == {"Ana", "Bo", "Di"}


def test_respondents_overrides_a_roster(read):
    text = "name,friend1\nAna,Bo\nDi,\n"
    assert answered(read(text, respondents="all")) == {"Ana", "Bo", "Di"}
    assert answered(read(text, respondents="nominators")) == {"Ana"}


def test_someone_called_na_has_a_row(read, refusal):
    data = read("id,friend1,friend2\nNA,Nan,\nNan,NA,Bo\n")
    assert arcs(data) == {("NA", "Nan"): 1, ("Nan", "NA"): 1, ("Nan", "Bo"): 1}
    assert "line 3" in refusal("id,friend1,friend2\nNA,Bo,\nBo,NA,NA\n")


def test_a_roster_of_numbers_with_codes_and_repeats(read):
    data = read("id,friend1,friend2,friend3\n1,2.0,2.0,0\n2,2,3.0,0\n3,0,0,0\n", nobody=[0])
    assert arcs(data) == {("1", "2"): 1, ("2", "3"): 1}
    assert "1 self-tie" in notes(data)
    assert "1 nomination repeated" in notes(data)


def test_a_roster_without_a_header(read):
    assert arcs(read("Di\nAna,Bo,Cy\nBo,Ana\n", format="roster")) == {
        ("Ana", "Bo"): 1,
        ("Ana", "Cy"): 1,
        ("Bo", "Ana"): 1,
    }


def test_two_questions_in_one_roster_need_members(read, refusal):
    text = "id,friend1,friend2,enemy1,enemy2\nA,B,,C,\n"
    assert "`members`" in refusal(text)
    assert arcs(read(text, members=["enemy*"])) == {("A", "C"): 1}


def test_lists_packed_into_one_cell_are_split_if_their_parts_are_labels(read, refusal):
    assert len(arcs(read('id,friends\nA,"B, C"\nB,A\n', format="roster"))) == 3
    assert "`separator`" in refusal('id,friends\nA,"Lee, C"\nB,A\n', format="roster")


# The groups are ABC, AB, C and AD.
GROUPS = [
    ("A,B,C|A,B|C|A,D", {"format": "groups"}),
    ("C|A B C|A B|A D", {"format": "groups"}),
    ("date,bird1,bird2,bird3|x,A,B,C|x,A,B,B,A|y,C,NA|,,|z,A,D", {}),
    ("site,one,two,three|n,A,B,C|n,A,B,|s,C,,|s,A,D,", {"members": ["one", "two", "three"]}),
    ("group,individual|1,A|1,B|2,A|1,C|2,B|3,C|4,A|4,D|4,D", {}),
    ("1 A|1 B|1 C|2 A|2 B|3 C|4 A|4 D", {"format": "sightings"}),
    (
        "day,flock,id|1,1,A|1,1,B|1,1,C|1,2,A|1,2,B|2,1,C|2,2,A|2,2,D",
        {"group_id": ["day", "flock"]},
    ),
    ("A,B,C,D|1,1,1,0|1,1,0,0|0,0,1,0|1,0,0,1", {"format": "incidence"}),
    (",A,B,C,D|g1,1,1,1,|g2,x,x,,|g3,,,1,|g4,1,,,1", {"format": "incidence"}),
    ("date,A,B,C,D|7,1,1,1,0|7,1,1,0,0|8,0,0,1,0|9,1,0,0,1", {"format": "incidence"}),
    (
        "site,n,A,B,C,D|s,3,1,1,1,0|s,2,1,1,0,0|t,1,0,0,1,0|t,2,1,0,0,1",
        {"format": "incidence", "group_id": ["site", "n"]},
    ),
    (
        "id,1,2,3,4|A,1,1,0,1|B,1,1,0,0|C,1,0,1,0|D,0,0,0,1",
        {"format": "incidence", "transpose": True},
    ),
]


@pytest.mark.parametrize(("text", "settings"), GROUPS)
def test_trials_are_the_groups_that_hold_either_one(read, text, settings):
    data = read(text.replace("|", "\n"), **settings)
    assert data.labels == ("A", "B", "C", "D")
    assert pairs(data) == {("A", "B"): 2, ("A", "C"): 1, ("B", "C"): 1, ("A", "D"): 1}
    assert pairs(data, "trials") == {("A", "B"): 3, ("A", "C"): 4, ("B", "C"): 3, ("A", "D"): 3}
    assert data.node_trials.tolist() == [3, 2, 2, 1]


@pytest.mark.parametrize(
    ("text", "settings", "option"),
    [
        (",A,B,C|g1,1,1,0|g2,0,1,1", {}, "`format`"),
        ("A,B,C|A,B|C,D,A,B", {}, "`format`"),
        ("id,member1,member2,member3|1,2,3|2,1,|3,1,2", {}, "`format`"),
        ("date,group,id|mon,1,A|mon,1,B|tue,1,C", {}, "`group_id`"),
        ("date,place,who,partner|1,x,A,B", {"format": "groups"}, "`members`"),
        ("A,B|1,2|1,0", {"format": "incidence"}, "`binarize`"),
        ("A,B|A,C", {"format": "groups", "respondents": "nominators"}, "`respondents`"),
        ("A,B|A,C", {"format": "groups", "trials": 3}, "`trials`"),
    ],
)
def test_what_is_unclear_names_the_option(refusal, text, settings, option):
    assert option in refusal(text.replace("|", "\n"), **settings)


CONTACTS = "time,i,j\n0,A,B\n20,B,A\n40,A,C\n60,A,B\n200,A,B\n200,C,C\n"


def test_contacts_are_counted_without_direction(read):
    data = read(CONTACTS)
    assert (pairs(data), data.ordered) == ({("A", "B"): 4, ("A", "C"): 1}, False)


def test_windows_with_any_contact_are_the_trials(read):
    data = read(CONTACTS, window=60)
    assert pairs(data) == {("A", "B"): 3, ("A", "C"): 1}
    assert (data.trials.tolist(), data.unlisted_trials) == ([3, 3], 3)


def test_days_start_at_local_midnight(read, refusal):
    times = ["2024-03-01T00:30+09:00", "2024-03-01 23:30:00+09:00", "2024-03-01T15:10Z"]
    text = "time,i,j\n" + "".join(f"{time},A,B\n" for time in times)
    assert pairs(read(text, window=86400)) == {("A", "B"): 2}
    assert "line 5" in refusal(text + "01/02/2024,A,B\n", window=86400)
