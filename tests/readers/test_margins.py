"""Matrices with more along their edges than one row and one column of labels."""

import pytest
from readers.advice import offered
from readers.measured import answered, arcs, figures, pairs, unobserved, warned

PAIRS = {("Ash", "Birch"): 3, ("Ash", "Cedar"): 2, ("Birch", "Cedar"): 5}
WEB = ",bee,fly,moth,ant|sage,4,1,1,2|thyme,1,2,3,1|mint,0,1,0,0"


def lines(text):
    return text.replace("|", "\n") + "\n"


@pytest.mark.parametrize(
    "text",
    [
        "sex,name,Ash,Birch,Cedar|F,Ash,0,3,2|F,Birch,3,0,5|M,Cedar,2,5,0",
        "name,sex,age,Ash,Birch,Cedar|Ash,F,12,0,3,2|Birch,F,7,3,0,5|Cedar,M,9,2,5,0",
        "no,name,Ash,Birch,Cedar|1,Ash,0,3,2|2,Birch,3,0,5|3,Cedar,2,5,0",
        "Ash,Birch,Cedar,name|0,3,2,Ash|3,0,5,Birch|2,5,0,Cedar",
        ",Ash,Birch,Cedar,remarks|Ash,0,3,2,|Birch,3,0,5,lame in May|Cedar,2,5,0,",
        ",,F,F,M|,,Ash,Birch,Cedar|F,Ash,0,3,2|F,Birch,3,0,5|M,Cedar,2,5,0",
        ",Ash,Birch,Cedar|,F,F,M|Ash,0,3,2|Birch,3,0,5|Cedar,2,5,0",
        ",,Receiver,,|,,Ash,Birch,Cedar|Actor,Ash,0,3,2|,Birch,3,0,5|,Cedar,2,5,0",
        ",Ash,Birch,Cedar,N|Ash,0,3,2,5|Birch,3,0,5,8|Cedar,2,5,0,7|N,5,8,7,20",
        ",Total,Ash,Birch,Cedar|Total,20,5,8,7|Ash,5,0,3,2|Birch,8,3,0,5|Cedar,7,2,5,0",
        ",Ash,Birch,Cedar,|Ash,0,3,2,5|Birch,3,0,5,8|Cedar,2,5,0,7|,5,8,7,",
        ",Ash,Birch,Cedar,Hours|Ash,0,3,2,1.5|Birch,3,0,5,2|Cedar,2,5,0,4",
        ",Ash,Birch,Cedar|Ash,0,3,2|Birch,3,0,5|Cedar,2,5,0||Source: the field notes",
        "sex,name,Ash,Birch,Cedar|F,Ash,,3,2|F,Birch,,,5|M,Cedar,,,",
        "who,Q [Ash],Q [Birch],Q [Cedar],age|Ash,0,3,2,9|Birch,3,0,5,8|Cedar,2,5,0,9",
    ],
)
def test_one_matrix_in_many_frames(read, text):
    data = read(lines(text))
    assert (pairs(data), data.size, data.warnings) == (PAIRS, 3, ())


def test_other_columns_of_labels_are_attributes(read):
    data = read(lines("sex,id,11,12,13|F,11,0,3,2|F,12,3,0,5|M,13,2,5,0"), format="matrix")
    assert (data.labels, data.attribute("sex")) == (("11", "12", "13"), ("F", "F", "M"))


def test_genus_and_species(read, write):
    data = read(
        lines(
            ",,Apis,Bombus,Bombus|,,sp.,sp.,major|Salvia,alba,1,0,2|Salvia,sp.,0,3,1|Mentha,sp.,4,0,0"
        )
    )
    assert data.labels[:4] == ("Salvia alba", "Salvia sp.", "Mentha sp.", "Apis sp.")
    assert figures(data) == (6, 5, 11)
    found = offered(write(lines("family,plant,bee,fly,ant|L,sage,4,0,1|L,mint,0,2,3|R,rose,1,1,0")))
    assert figures(found["--format matrix"]) == (6, 6, 12)


def test_a_sum_under_any_name(read):
    text = lines(WEB + "|Gesamt,5,4,4,3")
    assert "'Gesamt' is the sum" in warned(read(text))
    assert figures(read(text)) == figures(read(lines(WEB)))
    assert not read(text, margins=["Gesamt"]).warnings
    kept = read(text, margins=["none"])
    assert (kept.size, kept.warnings) == (8, ())


def test_a_row_that_exceeds_the_others_is_kept_with_a_warning(read, refusal):
    text = lines(WEB + "|Trapped,50,14,9,30")
    assert (read(text).size, "`margins`" in warned(read(text))) == (8, True)
    assert figures(read(text, margins=["trapped"])) == figures(read(lines(WEB)))
    assert "Did you mean 'Trapped'" in refusal(text, margins=["Traped"])


def test_a_column_of_words_is_not_dropped_in_silence(read, refusal):
    text = lines(",bee,fly,moth|sage,4,0,p|thyme,0,2,p|mint,1,1,")
    assert "'moth' hold words" in warned(read(text))
    assert not read(text, margins=["moth"]).warnings
    assert "'3a'" in refusal(lines(",a,b,c|a,0,3a,1|b,3,0,1|c,1,1,0"), format="matrix")


def test_rows_or_columns_that_are_left_out(read, write):
    text = lines(",a,b,c|a,0,1,2|b,3,0,0")
    assert answered(read(text)) == {"a", "b"}
    assert answered(read(text, unlisted="zero")) == {"a", "b", "c"}
    found = offered(write(lines(",b,c,d|a,1,2,0|b,0,4,1|c,1,0,0")))
    assert list(found) == ["--unlisted zero", "--unlisted unobserved"]
    assert arcs(found["--unlisted zero"])["b", "c"] == 4
    assert not unobserved(found["--unlisted zero"])
    assert {("d", "b"), ("b", "a")} < unobserved(found["--unlisted unobserved"])


def test_a_code_that_fills_a_row(read):
    text = lines("0 1 0 0 10|1 0 1 0 10|0 0 0 1 10|1 0 0 0 10|10 10 10 10 0")
    assert "list 10 under `missing`" in warned(read(text))
    assert (figures(data := read(text, missing=[10])), data.warnings) == ((5, 4, 5), ())


def test_an_incidence_table_with_dates_and_places(read):
    data = read(lines("date,site,a,b,c|2024-05-01,N,1,1,0|2024-05-02,S,1,1,1"), format="incidence")
    assert (pairs(data)["a", "b"], data.occasions.attributes["site"]) == (2, ("N", "S"))


def test_an_incidence_table_on_its_side(read):
    text = lines(",flock1,flock2,flock3|Ash,1,1,0|Birch,1,1,1")
    assert "`transpose`" in warned(read(text, format="incidence"))
    data = read(text, format="incidence", transpose=True)
    assert (pairs(data), data.warnings) == ({("Ash", "Birch"): 2}, ())
    data = read(text, format="incidence", group_id=[1])
    assert (data.size, data.warnings) == (3, ())
