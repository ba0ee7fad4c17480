"""Small simulated studies of each design, read from files as a user's would be."""

import likelynet
import numpy as np
import pandas as pd

NODES = 18
ONE, OTHER = np.triu_indices(NODES, 1)


def _rates(rng, preference):
    gregariousness = rng.lognormal(0, 0.5, NODES)
    in_clan = np.where(ONE % 3 == OTHER % 3, preference, 1)
    return gregariousness[ONE] * gregariousness[OTHER] * in_clan


def _pairs(**columns):
    return pd.DataFrame({"source": ONE, "target": OTHER, **columns})


def counts(rng, preference):
    return _pairs(count=rng.poisson(2 * _rates(rng, preference))), {}


def hours(rng, preference):
    watched = rng.lognormal(0, 1, len(ONE))
    table = _pairs(count=rng.poisson(watched * _rates(rng, preference)), hours=watched)
    return table, {"count": "count", "exposure": "hours"}


def trials(rng, preference):
    odds, scans = 0.3 * _rates(rng, preference), rng.integers(2, 25, len(ONE))
    table = _pairs(count=rng.binomial(scans, odds / (1 + odds)), scans=scans)
    return table, {"count": "count", "trials": "scans"}


def durations(rng, preference):
    bouts = rng.poisson(2 * _rates(rng, preference))
    table = _pairs().loc[np.repeat(np.arange(len(ONE)), bouts)]
    table["seconds"] = rng.exponential(30, len(table))
    return table, {"count": "seconds", "measure": "duration"}


def total_times(rng, preference):
    table, options = durations(rng, preference)
    return table.groupby(["source", "target"], as_index=False).sum(), options


def days(rng, preference):
    """Each day has its own absentees, which totals alone would take for preferences."""
    rates, parts = _rates(rng, preference), []
    for day in range(1, 7):
        present = rng.random(NODES) < 0.6
        count = rng.poisson(2 * rates * present[ONE] * present[OTHER])
        parts.append(_pairs(count=count, date=f"2020-03-{day:02}")[count > 0])
    return pd.concat(parts), {"count": "count", "occasion": "date"}


def groups(rng, preference):
    common, rows = rng.lognormal(0, 0.5, NODES), []
    for group in range(90):
        chance = common * np.where(np.arange(NODES) % 3 == group % 3, preference, 1)
        members = rng.choice(NODES, 2 + rng.poisson(2), False, chance / chance.sum())
        rows += [(group, f"n{member}") for member in members]
    return pd.DataFrame(rows, columns=["group", "individual"]), {}


def reports(rng, preference):
    tied = (rng.random(len(ONE)) < 0.2) & (preference > 1)
    named = rng.random((2, len(ONE))) < np.where(tied, 0.85, 0.25 / preference)
    ends = np.r_[ONE[named[0]], OTHER[named[1]]], np.r_[OTHER[named[0]], ONE[named[1]]]
    return pd.DataFrame({"source": ends[0], "target": ends[1]}), {}


def written(folder, make, preference, seed=0):
    table, options = make(np.random.default_rng(seed), preference)
    table.to_csv(folder / "study.csv", index=False)
    return folder / "study.csv", options


def study(folder, make, preference, seed=0):
    path, options = written(folder, make, preference, seed)
    return likelynet.read(path, **options)
