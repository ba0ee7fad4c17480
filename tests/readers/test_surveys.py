"""What survey tools export."""

import pytest
from readers.advice import offered
from readers.measured import answered, arcs, figures, warned

NAMED = {("Ash", "Birch"): 1, ("Ash", "Elm"): 1, ("Birch", "Ash"): 1, ("Cedar", "Birch"): 1}


def lines(text):
    return text.replace("|", "\n").replace("@", '"{""ImportId"":""x""}"') + "\n"


@pytest.mark.parametrize(
    "text",
    [
        "StartDate,Q1,Q2_1,Q2_2,Q3_1,Q3_2,Q3_3|Start,You?,Pal,Pal,Fun,Fun,Fun|@,@,@,@,@,@,@"
        "|2024-05-01,Ash,Birch,Elm,1,1,2|2024-05-01,Birch,Ash,,2,2,2|2024-05-02,Cedar,Birch,,3,1,3",
        'ResponseId,Q1,Q2|Id,Your name?,Your pals?|@,@,@|R_1,Ash,"Birch,Elm"|R_2,Birch,Ash'
        "|R_3,Cedar,Birch",
        "V1,Q1,Q2_1,Q2_2|ResponseID,Who are you?,First pal,Second pal"
        "|R_1,Ash,Birch,Elm|R_2,Birch,Ash,|R_3,Cedar,Birch,",
        "Respondent ID,Your name,Your pals,|,Open-Ended Response,Pal 1,Pal 2"
        "|901,Ash,Birch,Elm|902,Birch,Ash,|903,Cedar,Birch,",
        'Timestamp,Your name,Whom do you ask?|5/13/2024 9:00,Ash,"Birch, Elm"'
        "|5/13/2024 9:05,Birch,Ash|5/13/2024 9:07,Cedar,Birch",
        "Progress,Q1,Q5_1,Q5_2,Q5_3,Q5_4,Q6|Progress,You?,Pals? - Ash,Pals? - Birch,Pals? - Cedar,"
        "Pals? - Elm,Age?|@,@,@,@,@,@,@|100,Ash,,1,,1,9|100,Birch,1,,,,8|100,Cedar,,1,,,9",
    ],
    ids=["Qualtrics", "ticked", "legacy", "SurveyMonkey", "Google Forms", "grid"],
)
def test_one_survey_from_many_tools(read, text):
    data = read(lines(text))
    assert (arcs(data), answered(data), data.size) == (NAMED, {"Ash", "Birch", "Cedar"}, 4)
    assert not data.warnings


def test_a_row_of_units(read):
    data = read(lines("from,to,count,hours|(id),(id),(bouts),(h)|a,b,3,2|b,c,1,4"))
    assert figures(data) == (3, 2, 4)


def test_two_questions_are_asked_about(write):
    text = "id,pal11,pal12,pal21,pal22|a,b,c,b,|b,a,,c,a|c,a,,,"
    found = offered(write(lines(text)))
    assert [data.count.sum() for data in found.values()] == [4, 3]
    assert list(found) == [f"--members pal{k}1,pal{k}2 --source id" for k in (1, 2)]


def test_single_names_may_answer_one_question_or_several(write):
    found = offered(write(lines("Q1,Q2,Q3|You?,Pal?,Foe?|@,@,@|a,b,c|b,a,|c,b,a")))
    assert {options: data.count.sum() for options, data in found.items()} == {
        f"--members {members} --source Q1": total
        for members, total in (("Q2,Q3", 5), ("Q2", 3), ("Q3", 2))
    }


def test_ids_that_start_again_in_each_school(read):
    text = lines("id,school,friend1|1,A,2|2,A,3|1,B,2|2,B,")
    data = read(text, within="school")
    assert arcs(data) == {("A:1", "A:2"): 1, ("A:2", "A:3"): 1, ("B:1", "B:2"): 1}
    assert (data.compartment.tolist(), data.warnings) == ([0, 0, 0, 1, 1], ())
    again = read(text, occasion=["school"])
    assert (arcs(again)["1", "2"], again.warnings) == (2, ())


def test_labels_that_two_columns_make(write):
    found = offered(write(lines("h1,m1,h2,m2,age1,age2|A,1,A,2,3,4|A,1,B,1,3,9|A,2,A,1,4,3")))
    data = found["--source h1+m1 --target h2+m2"]
    assert arcs(data) == {("A:1", "A:2"): 1, ("A:1", "B:1"): 1, ("A:2", "A:1"): 1}


@pytest.mark.parametrize(
    ("text", "phrase", "settings", "expected"),
    [
        ("id,pal1,pal2|1,2,999|2,1,3|3,999,999", "'999'", {"nobody": [999]}, (3, 2, 3)),
        ("id,pal1|a,b|b,c|a,b", "lines 2 and 4", {"trials": 2}, (3, 2, 3)),
        ("from,to,n|a,b,1|,c,2|,d,1|b,c,1", "line 3", {"where": {"from": "!="}}, (3, 2, 2)),
        (
            "from,to,n|a,b,1|b,c,2|c,d,1|d,a,3|all,rows,7",
            "line 6",
            {"nobody": ["all", "rows"]},
            (4, 4, 7),
        ),
        ("from,to,n|a,b,1|b,c,2|c,d,3|d,a,4|a,c,5", "rises by 1", {"count": "none"}, (4, 5, 5)),
        ("from,to|x,a|x,b|x,c", "same label", {"source": "from"}, (4, 3, 3)),
        ("from,to|x,a|x,b|y,c|y,a", "No label is in both", {"bipartite": True}, (5, 4, 4)),
        ("from,to|a,b|b,c|c,a;b", "lists of nodes", {"separator": ";"}, (3, 3, 4)),
        ("from,to,q|a,b,4|b,c,2|c,d,9", "one column of numbers", {"count": "q"}, (4, 3, 15)),
        (
            "Q1,Q2,Q3|a,b,c|b,a,|c,d,|d,e,a|e,a,",
            "as respondents are",
            {"format": "roster", "source": "Q1"},
            (5, 6, 7),
        ),
        (
            "0 1 2 3 4|4 0 1 2 3|1 2 0 3 4|2 1 4 0 3|1 2 3 4 0",
            "may be ranks",
            {"binarize": True},
            (5, 10, 10),
        ),
    ],
)
def test_each_warning_is_settled_by_its_advice(read, text, phrase, settings, expected):
    warning = warned(read(lines(text)))
    assert phrase in warning
    assert all(f"`{key}`" in warning for key in settings)
    settled = read(lines(text), **settings)
    assert (figures(settled), settled.warnings) == (expected, ())
