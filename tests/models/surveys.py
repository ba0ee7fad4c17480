"""Random measurements in every design that `Measurements` can describe."""

from dataclasses import replace
from itertools import combinations, permutations, product

import numpy as np
from likelynet.data.measurements import Measurements


def column(values, kind=np.int64):
    return np.array(list(values), kind)


def from_counts(counts, size, ordered=False, **more):
    """Measurements from {(source, target): count}."""
    return Measurements(
        labels=tuple(f"n{node}" for node in range(size)),
        source=column(source for source, _ in counts),
        target=column(target for _, target in counts),
        count=column(counts.values()),
        observed=np.ones(len(counts), bool),
        ordered=ordered,
        **more,
    )


def _attributes(size, unknown, rng):
    group = ["ab"[node % 2] for node in range(size)]
    age = [str(8 + node % 3 * 2) for node in range(size)]
    if unknown:
        group[2] = group[-1] = age[3] = ""
    return {"group": tuple(group), "age": tuple(rng.permutation(age).tolist())}


def _reporters(asked, ends, people, rng):
    if asked == "listed":
        return rng.choice(people, rng.integers(5), replace=False).tolist()
    return {None: ends[:1], "ends": ends, "everyone": range(people)}[asked]


def survey(
    size=8,
    shape="pairs",
    *,
    density=0.4,
    trials=None,
    exposure=None,
    asked=None,
    observers=0,
    absent=0,
    unobserved=0.0,
    impossible=0,
    compartments=0,
    unlisted_observed=True,
    unknown=False,
    combine=None,
    most=1,
    seed=0,
):
    """`shape` is pairs, arcs or bipartite. Counts go up to `most`, or to the pair's trials.

    `trials` is a number, "by pair" or "by node"; `exposure` a number or "by pair". The entries come
    in no order, some are zeros, and those that a mask hides have counts all the same.
    """
    rng = np.random.default_rng(seed)
    rows = size // 3 + 1 if shape == "bipartite" else None
    pairs = list(product(range(rows), range(rows, size)) if rows else combinations(range(size), 2))
    people = size + observers
    node_trials = rng.integers(1, 4, size) if trials == "by node" else None
    unlisted_trials = {None: 0, "by pair": 3, "by node": 1}.get(trials, trials)
    unlisted_observed &= exposure != "by pair"
    all_listed = asked == "listed" or not unlisted_observed

    entries = []
    for ends in permutations(range(size), 2) if shape == "arcs" else pairs:
        for reporter in _reporters(asked, ends, people, rng):
            tries = unlisted_trials + (0 if node_trials is None else node_trials[list(ends)].sum())
            nonzero, stated_zero, lost = rng.random(3) < [density, density / 4, unobserved]
            if nonzero or stated_zero or lost or (all_listed and rng.random() < 0.7):
                tries = rng.integers(1, 7) if trials == "by pair" else tries
                count = rng.integers(1, (tries or most) + 1) * (nonzero and not lost)
                hours = rng.uniform(0.3, 3) if exposure == "by pair" else exposure or 0
                entries.append((*ends, reporter, count, not lost, tries, hours))
    source, target, reporter, count, observed, tries, hours = (
        rng.permutation(entries).reshape(-1, 7).T
    )

    def some_pairs(count):
        return column(pairs[at] for at in rng.permutation(len(pairs))[:count]).reshape(-1, 2)

    return Measurements(
        labels=tuple(f"n{node}" for node in rng.permutation(size)),
        source=column(source),
        target=column(target),
        count=column(count),
        observed=column(observed, bool),
        ordered=shape == "arcs",
        rows=rows,
        trials=column(tries) if trials else None,
        exposure=column(hours, float) if exposure else None,
        unlisted_observed=unlisted_observed,
        unlisted_trials=unlisted_trials,
        node_trials=node_trials,
        reporter=column(reporter) if asked else None,
        observers=tuple(f"observer{number}" for number in range(observers)),
        asked=asked,
        respondents=rng.permutation(people) >= absent if absent else None,
        compartment=rng.permutation(size) % compartments if compartments else None,
        impossible=some_pairs(impossible),
        combine=combine,
        attributes=_attributes(size, unknown, rng),
        pair_columns=("unused", "kinship"),
        valued_pairs=(valued := some_pairs(size // 2 + 1)),
        pair_values=rng.uniform(0.1, 2, (len(valued), 2)),
        pair_default=0.25,
    )


def reordered(data, rng):
    """The same measurements, with nodes and entries in another order."""
    rows = data.rows or 0
    old = np.r_[rng.permutation(rows), rows + rng.permutation(data.size - rows)]
    old_people = np.r_[old, data.size + np.arange(len(data.observers))]
    new, entries = np.argsort(old_people), rng.permutation(len(data.count))
    ends = new[np.c_[data.source, data.target][entries]]
    source, target = (ends if data.ordered else np.sort(ends, axis=1)).T

    def moved(order, *names):
        return {n: getattr(data, n)[order] for n in names if getattr(data, n) is not None}

    return replace(
        data,
        labels=tuple(data.labels[node] for node in old),
        source=source,
        target=target,
        reporter=None if data.reporter is None else new[data.reporter[entries]],
        impossible=np.sort(new[data.impossible], axis=1),
        valued_pairs=new[data.valued_pairs],
        attributes={name: tuple(v[node] for node in old) for name, v in data.attributes.items()},
        **moved(entries, "count", "observed", "trials", "exposure"),
        **moved(old, "node_trials", "compartment"),
        **moved(old_people, "respondents"),
    )
