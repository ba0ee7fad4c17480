import pytest
from readers.measured import answered, arcs, notes, pairs, unobserved


def test_ids_stay_as_typed(read):
    data = read("source,target\n007,7\n100000,404647567\n1e5,7\n")
    assert set(data.labels) == {"007", "7", "100000", "404647567", "1e5"}
    assert arcs(data) == {("007", "7"): 1, ("100000", "404647567"): 1, ("1e5", "7"): 1}


def test_nodes_come_in_natural_order_whatever_the_order_of_rows(read):
    rows = ["b10,B2", "10,9", "a,1"]
    first, second = (read("from,to\n" + "\n".join(order)) for order in (rows, rows[::-1]))
    assert first.labels == ("1", "9", "10", "a", "B2", "b10")
    assert first.digest == second.digest


def test_a_data_frames_floats_are_the_same_ids(read):
    assert arcs(read("source,target\n1,2.0\n2,3.0\n3,\n")) == {("1", "2"): 1, ("2", "3"): 1}
    assert set(read("source,target\n1.0,1.1\n1.10,1\n").labels) == {"1.0", "1.1", "1.10", "1"}


@pytest.mark.parametrize("row", ["Kim,", "Kim", "Kim,NA", ",Kim", "Kim,#N/A"])
def test_a_row_with_one_node_is_an_isolate(read, row):
    data = read(f"source,target\nAna,Bo\n{row}\n")
    assert data.labels == ("Ana", "Bo", "Kim")
    assert arcs(data) == {("Ana", "Bo"): 1}
    assert "'Kim'" in notes(data)


@pytest.mark.parametrize("slip", ["Brambel", "Bramle", "Brammble", "Bremble"])
def test_a_rare_label_close_to_a_common_one_is_kept_and_reported(read, slip):
    rows = "from,to\nBramble,Ana\nBramble,Bo\nCy,Bramble\n"
    data = read(f"{rows}{slip},Di\n")
    assert slip in data.labels and f"'{slip}' (like 'Bramble')" in notes(data)
    assert "mistyped" not in notes(read(f"{rows}Damson,Di\n"))


def test_what_effort_means_is_noted_whether_or_not_it_is_used(read, refusal):
    text = "from,to,count,Hours watched\nAna,Bo,3,1.5\nBo,Cy,1,4\n"
    assert "'Hours watched' may be effort" in notes(read(text))
    used = notes(read(text, exposure="Hours watched"))
    assert "no row is unobserved" in used and "may be effort" not in used
    assert "`exposure`" in refusal(text, trials="Hours watched")


def test_people_called_na(read, write):
    assert arcs(read("source,target\nAna,Nan\nNA,Ana\n")) == {("Ana", "Nan"): 1, ("NA", "Ana"): 1}
    listed = read("source,target\nAna,NA\n", nodes=write("id\nAna\nNA\n"))
    assert arcs(listed) == {("Ana", "NA"): 1}
    assert read("source,target\nAna,Bo\nNA,Ana\n", nobody=["NA"]).labels == ("Ana", "Bo")


def test_self_ties_are_ignored_and_counted(read):
    data = read("source,target,count\nAna,Ana,-1\nKim,Kim,2\nAna,Bo,3\n")
    assert arcs(data) == {("Ana", "Bo"): 3}
    assert "Kim" in data.labels
    assert "2 self-ties" in notes(data)


def test_labels_that_differ_in_case_are_reported(read):
    data = read("source,target\nAna,Bo\nana,Cy\n")
    assert data.size == 4
    assert "'Ana', 'ana'" in notes(data)


def test_repeated_rows_add_up(read):
    data = read("source,target,count,trials\na,b,1,4\na,b,2,5\na,b,NA,100\nb,c,0,2\n")
    assert pairs(data) == {("a", "b"): 3}
    assert pairs(data, "trials") == {("a", "b"): 9, ("b", "c"): 2}
    assert not data.unlisted_observed


def test_na_and_zero_effort_are_unobserved(read):
    text = "source,target,count,hours\na,b,2,1.5\na,c,0,0\nb,c,-99,2\nc,d,1,\n"
    data = read(text, exposure="hours", missing=[-99])
    assert unobserved(data) == {("a", "c"), ("b", "c"), ("c", "d")}
    assert arcs(data) == {("a", "b"): 2}


def test_a_code_for_a_missing_count_is_still_a_label(read):
    assert arcs(read("source,target,count\n99,1,2\n1,2,99\n", missing=[99])) == {("99", "1"): 2}


@pytest.mark.parametrize("trials", [5, "5"])
def test_one_number_of_trials_covers_unlisted_pairs(read, trials):
    data = read("source,target,count\na,b,2\nb,c,5\n", trials=trials)
    assert (data.trials.tolist(), data.unlisted_trials, data.unlisted_observed) == ([5, 5], 5, True)


@pytest.mark.parametrize(
    ("row", "settings", "cause"),
    [
        ("b,c,-1,5", {}, "negative"),
        ("b,c,1.5,5", {}, "fractional"),
        ("b,c,six,9", {}, "not a number"),
        ("b,c,inf,9", {}, "not a number"),
        ("b,c,1e400,9", {}, "not a number"),
        ("b,c,3000000000,9", {}, "limit"),
        ("b,c,6,5", {"trials": "effort"}, "only 5 trials"),
        ("b,c,6,5", {"trials": 5}, "only 5 `trials`"),
        ("a,b,4,5", {"trials": 4}, "only 4 `trials`"),
        ("b,c,1,0", {"exposure": "effort"}, "exposure of 0"),
        ("b,c,1,2.5", {"trials": "effort"}, "fractional"),
        ("b,c,1,5,7", {}, "5 cells"),
        ('b,"c,1,5\nc,d,1,5', {}, "quote"),
    ],
)
def test_bad_rows_are_refused_with_their_line(refusal, row, settings, cause):
    message = refusal(f"source,target,count,effort\n\na,b,1,5\n{row}\n", **settings)
    assert "data.csv, line 4" in message
    assert cause in message


def test_binarize_takes_weights(read):
    assert arcs(read("i,j,w\nA,B,0.5\nB,C,6\nA,C,0\n", binarize=True)) == {
        ("A", "B"): 1,
        ("B", "C"): 1,
    }


YEARS = "from,to,year,kind\na,b,2010,lend\na,c,2010.0,Borrow\nb,c,2010,visit\nc,d,2011,lend\n"


def test_where_takes_several_columns_and_values(read):
    data = read(YEARS, where={"YEAR": 2010, "kind": ["lend", "borrow"]})
    assert arcs(data) == {("a", "b"): 1, ("a", "c"): 1}
    assert data.labels == ("a", "b", "c")


def test_where_refuses_what_matches_nothing(refusal):
    assert "Did you mean 'lend'" in refusal(YEARS, where={"kind": ["lent", "visit"]})
    assert "Did you mean 'year'" in refusal(YEARS, where={"yaer": 2010})
    assert "all the conditions" in refusal(YEARS, where={"year": 2011, "kind": "visit"})


def test_the_column_of_counts_is_never_picked_from_several(read, refusal):
    text = "from,to,calls,texts\na,b,2,7\n"
    assert "`count`" in refusal(text)
    assert arcs(read(text, count="Texts")) == {("a", "b"): 7}
    assert arcs(read(text, count=3)) == {("a", "b"): 2}
    assert arcs(read(text, count="none")) == arcs(read("from,to,year\na,b,2010\n"))


def test_a_first_row_that_could_be_either_needs_header(read, refusal):
    text = "Ana,Bo\nCy,Di\n"
    assert "`header`" in refusal(text)
    assert read(text, header="absent").size == 4
    assert read(text, header="present").size == 2
    assert read(text + "Bo,Cy\n").size == 4


def test_a_typo_in_the_first_count_does_not_make_a_header(refusal):
    assert "line 1" in refusal("Ana,Bo,l2\nBo,Cy,3\nAna,Cy,4\n")


def test_bipartite_sides_may_share_labels(read):
    data = read("plant,visitor,count\n1,1,4\n2,1,5\n2,7,1\n", bipartite=True)
    assert data.labels == ("1 (row)", "2", "1 (column)", "7")
    assert (data.rows, data.ordered, data.count.tolist()) == (2, False, [4, 5, 1])


def test_transpose_reverses_arcs(read):
    assert arcs(read("from,to\na,b\n", transpose=True)) == {("b", "a"): 1}


def reports(data):
    people = data.labels + data.observers
    return {
        (people[who], data.labels[source], data.labels[target])
        for who, source, target in zip(data.reporter, data.source, data.target, strict=True)
    }


def test_reports_by_both_ends(read):
    text = "respondent,i,j,type\nA,A,B,lend\nB,A,B,lend\nB,C,B,lend\nC,C,D,visit\nA,A,E,lend\n"
    data = read(text, where={"type": "lend"})
    assert reports(data) == {("A", "A", "B"), ("B", "A", "B"), ("B", "C", "B"), ("A", "A", "E")}
    assert (data.asked, answered(data)) == ("ends", {"A", "B", "C"})
    assert answered(read(text, where={"type": "lend"}, respondents="nominators")) == {"A", "B"}


def test_reports_by_outsiders(read, refusal):
    text = "who,from,to,count\nZed,a,b,1\na,b,c,1\n"
    data = read(text, reporter="who")
    assert (data.asked, data.observers, answered(data)) == ("everyone", ("Zed",), {"Zed", "a"})
    assert read(text + "a,a,c,0\n", reporter="who").asked == "listed"
    assert "line 2" in refusal(text, reporter="who", asked="ends")
    assert "line 4" in refusal(text + ",a,c,1\n", reporter="who")


def test_a_reporter_who_is_dropped_as_an_isolate_keeps_their_reports(read):
    data = read("reporter,from,to\nz,a,b\nz,z,\n", drop_isolates=True)
    assert (data.labels, reports(data)) == (("a", "b"), {("z", "a", "b")})


def test_an_option_that_cannot_apply_is_an_error(refusal):
    text = "from,to\na,b\n"
    assert "`window` does not apply" in refusal(text, format="edgelist", window=5)
    assert "`reporter`" in refusal(text, asked="ends")
    assert "not a workbook" in refusal(text, sheet="x")
    assert "Did you mean 'binarize'" in refusal(text, binarise=True)


def test_many_stated_zeros_put_the_unlisted_pairs_in_doubt(read):
    text = "a,b,count\n" + "".join(f"{n},{n + 1},{n % 2}\n" for n in range(1, 13))
    (warning,) = read(text).warnings
    assert "6 rows state a zero" in warning
    assert not read(text, unlisted="zero").warnings
    assert not read(text, unlisted="unobserved").unlisted_observed


def test_a_column_of_remarks_leaves_contacts_as_contacts(read):
    text = "time,i,j,note\n20,Ana,Bo,ok\n40,Bo,Ana,ok\n40,Bo,Cy,weak\n"
    assert read(text).provenance["format"] == "contacts"
