"""A config is checked whole, and each mistake gets one message that names the key."""

from pathlib import Path

import numpy as np
import pytest
import yaml
from jsonschema import Draft202012Validator
from likelynet.core import settings
from likelynet.core.errors import UserError
from likelynet.study.config import loading, reference
from likelynet.study.config.study import Study
from likelynet.study.planning import inputs
from referencing import Registry, Resource

GOOD = {
    "datasets": {"pod": {"path": "pod.csv"}},
    "models": {"two": {}},
    "analyses": {"pod": ["two"]},
}


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"samplng": {}}, ["'samplng'", "Did you mean 'sampling'?"]),
        ({"sampling": {"chain": 2}}, ["'chain'", "`sampling`", "Did you mean 'chains'?"]),
        ({"sampling": {"chains": 0}}, ["`sampling.chains`", "at least 1"]),
        ({"sampling": {"draws": 10.5}}, ["`sampling.draws`", "a whole number"]),
        ({"sampling": {"adapt_delta": float("nan")}}, ["`sampling.adapt_delta`"]),
        ({"sampling": {"engine": "stanly"}}, ["`sampling.engine`", "Did you mean 'stanli'?"]),
        ({"seed": 3}, ["'seed'", "a key of `sampling`"]),
        ({"models": {"two": {"binarize": True}}}, ["`models.two`", "a key of a dataset"]),
        ({"models": {"two": "poisson"}}, ["`models.two`", "a mapping"]),
        ({"outputs": {"metrics": ["degre"]}}, ["`outputs.metrics[0]`", "Did you mean 'degree'?"]),
        ({"datasets": {"pod": {"pth": "x"}}}, ["`datasets.pod`", "Did you mean 'path'?"]),
        ({"datasets": {"pod": {}}}, ["`datasets.pod`", "names no data"]),
        ({"datasets": {"pod": {"path": "x", "url": "y"}}}, ["both `path` and `url`"]),
        ({"datasets": {"pod": {"url": "y"}}}, ["`datasets.pod`", "`sha256`"]),
        ({"datasets": {"pod": {"simulate": {"node": 9}}}}, ["Did you mean 'nodes'?"]),
        ({"datasets": {"pod": {"simulate": {}, "binarize": True}}}, ["`datasets.pod.binarize`"]),
        ({"analyses": {"pods": ["two"]}}, ["'pods'", "Did you mean 'pod'?"]),
        ({"analyses": {"pod": ["tow"]}}, ["`analyses.pod`", "'tow'", "Did you mean 'two'?"]),
        ({"analyses": {"pod": ["two", "two"]}}, ["`analyses.pod`", "twice"]),
        ({"analyses": {"pod": []}}, ["`analyses` is empty"]),
        ({"analyses": None}, ["lacks the key 'analyses'"]),
        ({"models": {"two": {}, "Two": {}}}, ["'Two'", "share a folder"]),
        ({"models": {"two": {}, "../up": {}}}, ["'../up'"]),
        ({"datasets": {"pod": {"path": "x"}, "paper": {"path": "x"}}}, ["'paper'"]),
        ({"custom_rules": ["absent.smk"]}, ["`custom_rules`", "absent.smk"]),
    ],
)
def test_a_mistake_is_named(change, words):
    with pytest.raises(UserError) as caught:
        Study.of(GOOD | change)
    assert [word for word in words if word not in str(caught.value)] == []


def test_what_has_one_reading_is_accepted():
    study = Study.of(
        yaml.safe_load("""
        datasets: {2010: {path: pod.csv, where: {day: 2010-05-01}, sheet: }}
        models: {two: , tight: {fixed: {rho: 1e-3}}}
        analyses: {2010: tight}
        sampling: {chains: "2", draws: 1e3}
        outputs:
        """)
    )
    assert study.analyses == {"2010": ["tight"]}
    assert study.datasets["2010"]["where"] == {"day": "2010-05-01"}
    assert "sheet" not in study.datasets["2010"]
    assert study.models["tight"]["fixed"] == {"rho": 0.001}
    assert repr((study.sampling["chains"], study.sampling["draws"])) == "(2, 1000)"


def test_python_values_resolve_to_plain_ones():
    given = {"data": Path("mine.stan"), "edge_types": np.int64(3), "bounds": {"rho": (0, None)}}
    model = settings.resolve("model", given)
    assert repr([model[key] for key in given]) == "['mine.stan', 3, {'rho': [0, None]}]"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_a_config_reads_the_same_however_it_was_saved(tmp_path, encoding, newline):
    (tmp_path / "c.yaml").write_text("a:\n  é: 1\n", encoding=encoding, newline=newline)
    assert loading.read_config(tmp_path / "c.yaml") == {"a": {"é": 1}}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"models:\n  a: {}\n  a: {}\n", "line 3: the key 'a' is given twice"),
        (b"where:\n  id: 010\n", "line 2: YAML reads 010 as 8"),
        (b"where:\n  at: 12:30\n", "line 2: YAML reads 12:30 as 750"),
        (b"datasets:\n  NO: {}\n", "line 2: .* quotes"),
        (b"datasets:\n\ta: {}\n", "line 2: .* not tabs"),
        (b"a: 1\nb: caf\xe9\n", "line 2: .* UTF-8"),
        (b"a:\n\xc2\xa0 b: 1\n", "line 2: .* no-break space"),
        (b"a:\n  path:x.csv\n  count: n\n", "space after the colon in line 2"),
        (b"a:\n    b: 1\n  c: 2\n", "line 3: .* indented alike"),
        (b"", "must hold keys"),
    ],
)
def test_what_yaml_would_lose_is_refused_with_its_line(tmp_path, content, message):
    (tmp_path / "c.yaml").write_bytes(content)
    with pytest.raises(UserError, match=message):
        loading.read_config(tmp_path / "c.yaml")


@pytest.mark.parametrize(
    ("change", "advice"),
    [
        ({"models": {"two": "data:poisson"}}, "space after the colon"),
        ({"models": {"two": {"data:poisson": None}}}, "space after the colon"),
        ({"herd": {"path": "herd.csv"}}, "indent it"),
    ],
)
def test_a_slip_that_is_valid_yaml_is_explained(change, advice):
    with pytest.raises(UserError, match=advice):
        Study.of(GOOD | change)


def test_a_whole_study_inherits_nothing_and_a_part_amends(checkout, monkeypatch):
    monkeypatch.chdir(checkout)
    default = loading.choose({}, {})
    assert loading.choose(GOOD, GOOD) == GOOD
    assert loading.choose(default | GOOD, GOOD) == GOOD

    part = {"sampling": {"draws": 50}, "analyses": {"dolphins": ["two_types"]}}
    amended = loading.choose(part, part)
    assert amended["sampling"] == default["sampling"] | {"draws": 50}
    assert amended["analyses"] == part["analyses"]

    forgetful = {"datasets": GOOD["datasets"]}
    with pytest.raises(UserError, match="'pod' has no models"):
        loading.choose(forgetful, forgetful)


def test_a_glob_names_each_file_by_what_varies(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("a/north 1.csv", "a/~$north 1.csv", "b/O'Hare.v2.csv.gz"):
        Path("data", name).parent.mkdir(parents=True, exist_ok=True)
        Path("data", name).touch()
    study = Study.of(GOOD | {"datasets": {"pod": {"glob": "data/*/*.csv*", "binarize": True}}})
    assert {name: (keys["path"], keys["binarize"]) for name, keys in study.datasets.items()} == {
        "pod_a_north 1": ("data/a/north 1.csv", True),
        "pod_b_O_Hare.v2": ("data/b/O'Hare.v2.csv.gz", True),
    }
    with pytest.raises(UserError, match="no file matches"):
        Study.of(GOOD | {"datasets": {"pod": {"glob": "data/*.tsv"}}})


def sheet_study(folder, text, encoding="utf-8"):
    (folder / "sheet.csv").write_text(text, encoding=encoding)
    entry = {"samples": str(folder / "sheet.csv"), "binarize": True, "where": {"kind": "groom"}}
    return Study.of(GOOD | {"datasets": {"pod": entry}})


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("dataset,path,binarize,where.year\n007,a.csv,,2010\n7,b.csv,no,\n", "utf-8"),
        (
            "dataset,Notes,path,binarize,where.year,_by\n007,wet,a.csv,,2010,me\n#8\n7,,b.csv,0",
            "utf-8",
        ),
        ("dataset\tpath\tbinarize\twhere.year\r007\ta.csv\t\t2010\r7\tb.csv\tno\r", "utf-16"),
        (
            "My sites;;;\n\nSample; Path;BINARIZE;where.year;\n"
            '"007";a.csv;;2010;\n;;;\n7;b.csv;FALSE',
            "utf-8-sig",
        ),
    ],
)
def test_a_sample_sheet_as_people_save_it(tmp_path, text, encoding):
    study = sheet_study(tmp_path, text, encoding)
    assert {n: (k["path"], k["binarize"], k["where"]) for n, k in study.datasets.items()} == {
        "pod_007": ("a.csv", True, {"kind": "groom", "year": "2010"}),
        "pod_7": ("b.csv", False, {"kind": "groom"}),
    }


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("dataset,pth\na,a.csv\n", "line 1: .*'pth'.*Did you mean 'path'"),
        ("dataset,path,format\na,a.csv,matrx\n", "line 2: .*Did you mean 'matrix'"),
        ("dataset;path;window\na;a.csv;2,5\n", "line 2: .*decimal point"),
        ("dataset,path\na,\n", "line 2 names no data"),
        ("dataset,path\n,a.csv\n", "line 2: the row has no name"),
        ("dataset,path\na,a.csv,stray\n", "line 2: a cell has no column"),
        ("dataset,path\na,a.csv\na,b.csv\n", "share a folder"),
        ("dataset,path\n", "no rows"),
        ("a,a.csv\n", "needs a header"),
    ],
)
def test_a_faulty_sample_sheet_is_refused(tmp_path, text, message):
    with pytest.raises(UserError, match=message):
        sheet_study(tmp_path, text)


def test_the_ready_configs_pass_both_our_check_and_an_editors(checkout, monkeypatch):
    monkeypatch.chdir(checkout)
    sections = ("dataset", "model", "sampling", "outputs")
    registry = Registry().with_resources(
        (f"{name}.schema.yaml", Resource.from_contents(settings.schema(name))) for name in sections
    )
    editor = Draft202012Validator(settings.schema("config"), registry=registry)
    for path in sorted(Path("config").rglob("*.yaml")):
        config = loading.read_config(path)
        editor.validate(config)
        assert Study.of(config).analyses
    assert not editor.is_valid(GOOD | {"datasets": {"pod": {"pth": "pod.csv"}}})
    assert not editor.is_valid(GOOD | {"models": {"two": {"pooling": "some"}}})


def test_the_sheet_of_the_84_has_the_files_own_checksums(checkout, monkeypatch, shared_file):
    from hashlib import sha256

    folder = shared_file("edgelist38.dat").parent
    monkeypatch.chdir(checkout)
    study = Study.of(loading.read_config("config/addhealth-all.yaml"))
    assert {name: keys["sha256"] for name, keys in study.datasets.items()} == {
        f"community_{k}": sha256((folder / f"edgelist{k}.dat").read_bytes()).hexdigest()
        for k in range(1, 85)
    }
    assert all(keys["url"].endswith(f"/edgelist{n[10:]}.dat") for n, keys in study.datasets.items())


def test_the_readme_has_every_key(checkout):
    readme = (checkout / "config" / "README.md").read_text(encoding="utf-8")
    assert readme == reference.updated(readme), "Run: python -m likelynet.study.config.reference"
    model_schema = reference.MODEL_SCHEMA.read_text()
    assert model_schema == reference.with_catalogue(model_schema)


def test_every_key_of_outputs_reaches_a_stage():
    reaching = {key for keys in inputs.OUTPUT_KEYS.values() for key in keys}
    assert reaching | {"report", "comparison"} == set(settings.schema("outputs")["properties"])


def test_no_key_is_in_two_sections_as_each_is_an_option():
    sections = ("dataset", "model", "sampling", "outputs")
    keys = [key for name in sections for key in settings.schema(name)["properties"]]
    assert len(keys) == len(set(keys))
