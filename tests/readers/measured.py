"""Measurements as plain dictionaries, to compare with what a test expects."""

from itertools import compress

from likelynet.data.symmetry import as_pairs, asymmetry


def _by_label(data, values, keep):
    ends = zip(data.source[keep], data.target[keep], values[keep].tolist(), strict=True)
    return {(data.labels[source], data.labels[target]): value for source, target, value in ends}


def arcs(data):
    return _by_label(data, data.count, data.count > 0)


def pairs(data, field="count"):
    """The non-zero values of symmetric data, each pair's labels in alphabetical order."""
    assert asymmetry(data) is None
    data = as_pairs(data)
    values = getattr(data, field)
    return {tuple(sorted(ends)): v for ends, v in _by_label(data, values, values > 0).items()}


def unobserved(data):
    return set(_by_label(data, data.count, ~data.observed))


def answered(data):
    people = data.labels + data.observers
    return set(people if data.respondents is None else compress(people, data.respondents))


def notes(data):
    return " ".join(data.notes)


def figures(data):
    """Nodes, non-zero pairs and total, as `inspect` gives them."""
    data = as_pairs(data) if asymmetry(data) is None else data
    return data.size, len(set(map(frozenset, arcs(data)))), data.count.sum()


def warned(data):
    return " ".join(data.warnings)
