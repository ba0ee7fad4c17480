"""Real studies cut in two, without likelynet's readers: the first part, and both counts."""

import json
import os
from collections.abc import Callable
from itertools import combinations
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

HOUR, DAY = 3600, 86400


class Split(NamedTuple):
    #: The first part as a table, and the options that read it.
    first: pd.DataFrame
    options: dict[str, Any]
    #: Each part's `count`, and where it is known its `effort`, by the labels `a` < `b`.
    before: pd.DataFrame
    after: pd.DataFrame


def data_file(name: str) -> Path:
    found = sorted(Path(os.environ.get("LIKELYNET_DATA", "data")).rglob(name))
    if not found:
        raise FileNotFoundError(f"{name} is not in the folder that LIKELYNET_DATA names.")
    return found[0]


def _by_pair(rows: pd.DataFrame, one: str, other: str, **columns: str) -> pd.DataFrame:
    ends = rows[[one, other]].astype(str)
    summed = {name: rows[column] for name, column in columns.items()} or {"count": 1}
    table = pd.DataFrame({"a": ends.min(axis=1), "b": ends.max(axis=1), **summed})
    return table.query("a != b").groupby(["a", "b"]).sum()


def contacts(name: str, days: int, start: int = 0, **reading: Any) -> Split:
    """Counted as hours with any contact. `start` is the time of day at which the clock is 0."""
    rows = pd.read_csv(
        data_file(name), **{"sep": r"\s+", "header": None, "usecols": [0, 1, 2]} | reading
    )
    rows.columns = ["time", "i", "j"]
    rows["time"] += start
    early = (rows["time"] // DAY).rank(method="dense") <= days
    ends = rows[["i", "j"]]
    hours = pd.DataFrame({"i": ends.min(axis=1), "j": ends.max(axis=1), "h": rows["time"] // HOUR})
    parts = (_by_pair(hours[part].drop_duplicates(), "i", "j") for part in (early, ~early))
    return Split(rows[early], {"format": "contacts", "window": HOUR}, *parts)


def worms() -> Split:
    def synapses(number: int) -> pd.DataFrame:
        rows = pd.DataFrame(json.loads(data_file(f"witvliet_2020_{number}.json").read_text()))
        rows = rows[rows["typ"] == 0].assign(synapses=lambda r: r["syn"].map(len))
        return _by_pair(rows, "pre", "post", count="synapses")

    first = synapses(7)
    return Split(first.reset_index(), {"source": "a", "target": "b"}, first, synapses(8))


def flocks(name: str) -> Split:
    table = pd.read_csv(data_file(name), index_col=0)
    members = [list(map(str, table.index[table[flock] > 0])) for flock in table]
    cut = len(members) // 3

    def counts(groups: list[list[str]]) -> pd.DataFrame:
        pairs = [pair for group in groups for pair in combinations(group, 2)]
        return _by_pair(pd.DataFrame(pairs, columns=["i", "j"]), "i", "j")

    rows = [(number, bird) for number, group in enumerate(members[:cut]) for bird in group]
    first = pd.DataFrame(rows, columns=["group", "individual"])
    return Split(first, {}, counts(members[:cut]), counts(members[cut:]))


def baboons(behaviour: str) -> Split:
    rows = pd.read_csv(data_file("baboons_obs_data.txt.gz"), sep="\t").dropna(subset="Recipient")
    rows = rows[(rows["Behavior"] == behaviour) & rows["Recipient"].isin(rows["Actor"])]
    rows = rows.assign(date=pd.to_datetime(rows["DateTime"], dayfirst=True).dt.date, count=1)
    early = rows["date"].rank(method="dense") <= rows["date"].nunique() // 3
    first = rows.loc[early, ["Actor", "Recipient", "date", "count"]]
    options = {"source": "Actor", "target": "Recipient", "count": "count", "combine": "sum"}
    parts = (_by_pair(rows[part], "Actor", "Recipient") for part in (early, ~early))
    return Split(first, options | {"occasion": "date"}, *parts)


def chimpanzees() -> Split:
    rows = pd.read_csv(data_file("chimp_grooming.csv"))
    columns = {"count": "total_AB_gm_gmd", "effort": "total_AB_party"}
    early = rows["year"].rank(method="dense") <= 3
    options = {"count": columns["count"], "trials": columns["effort"], "occasion": "year"}
    parts = (_by_pair(rows[part], "ID1", "ID2", **columns) for part in (early, ~early))
    return Split(rows.loc[early, ["ID1", "ID2", "year", *columns.values()]], options, *parts)


STUDIES: dict[str, Callable[[], Split]] = {
    "Workplace 2013": lambda: contacts("workplace_tij.dat", 3),
    "Workplace 2015": lambda: contacts("workplace_InVS15_tij.dat.gz", 2),
    "Hospital": lambda: contacts("hospital_lyon_contacts.dat.gz", 2, 13 * HOUR),
    "High school": lambda: contacts("HighSchool2013_proximity_net.csv.gz", 2),
    "Worm": worms,
    "Sparrows, second winter": lambda: flocks("GCSPflocks2.csv"),
    "Sparrows, first winter": lambda: flocks("GCSPflocks1.csv"),
    "Baboons, grooming": lambda: baboons("Grooming"),
    "Baboons, play": lambda: baboons("Playing with"),
    "Chimpanzees": chimpanzees,
}
#: No part of the method was developed on these. They are SocioPatterns', but for the sparrows.
KEPT_ASIDE: dict[str, Callable[[], Split]] = {
    "Sparrows, third winter": lambda: flocks("GCSPflocks3.csv"),
    "Baboons, sensors": lambda: contacts("baboons_proximity_data.txt.gz", 2, skiprows=1),
    "Village in Malawi": lambda: contacts(
        "tnet_malawi_pilot.csv.gz", 4, sep=",", usecols=[1, 3, 4], skiprows=1
    ),
    "Conference, Hypertext": lambda: contacts("ht2009_contact_list.dat.gz", 1, 8 * HOUR),
    "High school 2011": lambda: contacts("highschool_2011.csv.gz", 2),
    "High school 2012": lambda: contacts("highschool_2012.csv.gz", 2),
    "Primary school": lambda: contacts("primaryschool.csv.gz", 1),
}
