"""A formula's terms as columns of numbers, which are NaN where a value is missing."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from likelynet.core.arrays import Floats
from likelynet.core.errors import UserError, nearest
from likelynet.data.measurements import Measurements
from likelynet.data.pairs.batch import PairBatch
from likelynet.models.attributes import levels, numbers
from likelynet.questions.regression.formula import Formula, Term

NODE_METRICS = ("degree", "in_degree", "out_degree", "eigenvector", "betweenness", "clustering")
_MOST_LEVELS = 30


class Column(NamedTuple):
    name: str
    #: For the sentence: what a `step` in this column is.
    subject: str
    values: Floats
    step: float = 1.0


def _is_number(text: str) -> bool:
    try:
        return bool(np.isfinite(float(text)))
    except ValueError:
        return False


def is_numeric(data: Measurements, name: str) -> bool:
    return all(map(_is_number, set(data.attribute(name)) - {""}))


def codes(data: Measurements, name: str) -> tuple[list[str], Floats]:
    """An attribute's known values in order, and each node's place among them."""
    names, code = levels(data.attribute(name))
    known = [value for value in names if value]
    return known, np.where(code < len(known), code, np.nan)


def transformed(term: Term, values: Floats) -> Floats:
    """The last axis is the nodes'."""
    if term.function == "log":
        if (values <= 0).any():
            raise UserError(f"{term} is undefined, since {term.name} can be 0 or less.")
        return np.log(values)
    if term.function == "scale":
        return (values - np.nanmean(values)) / max(float(np.nanstd(values)), 1e-300)
    return values


def of_attribute(data: Measurements, term: Term) -> list[Column]:
    """A number as it is. A category as each of its levels against the first."""
    if term.function in ("log", "scale") or (
        term.function != "factor" and is_numeric(data, term.name)
    ):
        subject = {"scale": f"Each standard deviation of {term.name}"}.get(term.function)
        values = transformed(term, numbers(data, term.name))
        return [Column(str(term), subject or f"Each unit of {term}", values)]
    known, code = codes(data, term.name)
    words = [value for value in known if not _is_number(value)]
    if term.function != "factor" and len(words) < len(known) / 2:
        raise UserError(
            f"'{term.name}' holds numbers, but also '{words[0]}'. Correct it, list it under the "
            f"dataset's `unknown`, or write factor({term.name}) for categories."
        )
    if not 2 <= len(known) <= _MOST_LEVELS:
        raise UserError(
            f"a category needs 2 to {_MOST_LEVELS} values, and '{term.name}' has {len(known)}."
        )
    return [
        Column(
            f"{term}[{value}]",
            f"Having {term.name} {value} instead of {known[0]}",
            (code == at) + 0 * code,
        )
        for at, value in enumerate(known[1:], 1)
    ]


def of_pairs(
    data: Measurements, term: Term, pairs: PairBatch, covariates: list[str]
) -> list[Column]:
    """`covariates` names those of `pairs`."""
    name, source, target = term.name, pairs.source, pairs.target
    if term.function == "pair":
        return [
            Column(str(term), f"Each unit of {name}", pairs.covariates[:, covariates.index(name)])
        ]
    if term.function == "same":
        code = codes(data, name)[1]
        same = 1 - np.sign(np.abs(code[source] - code[target]))
        return [Column(str(term), f"Having the same {name}", same)]
    if term.function == "difference":
        values = numbers(data, name)
        apart = np.abs(values[source] - values[target])
        return [Column(str(term), f"Each unit of difference in {name}", apart)]
    ends = {"sum": [source, target], "source": [source], "target": [target]}[term.function]
    who = "either node" if term.function == "sum" else f"the {term.function}"
    return [
        Column(
            str(term) + column.name.removeprefix(name),
            f"{column.subject}, in {who},",
            column.values[np.array(ends)].sum(0),
        )
        for column in of_attribute(data, Term("", name))
    ]


def node_metrics(directed: bool, bipartite: bool) -> list[str]:
    unsuited = ("in_degree", "out_degree") * (not directed) + ("clustering",) * bipartite
    return [name for name in NODE_METRICS if name not in unsuited]


def _pair_terms(data: Measurements, directed: bool) -> list[str]:
    terms = []
    for name in data.attributes:
        functions = ["same", *["difference"] * is_numeric(data, name), "sum"]
        functions += ["source", "target"] * (directed or data.rows is not None)
        terms += [f"{function}({name})" for function in functions]
    return terms + [f"pair({name})" for name in data.pair_columns]


def check_terms(formula: Formula, data: Measurements, directed: bool) -> None:
    """Refuse a term that these measurements do not have, and list those that they do."""
    if formula.of_pairs:
        known, used = _pair_terms(data, directed), [str(term) for term in formula.terms]
    else:
        known = node_metrics(directed, data.rows is not None) + list(data.attributes)
        used = [term.name for term in (formula.response, *formula.terms)]
    folded = {name.lower() for name in known}
    for name in (name for name in used if name.lower() not in folded):
        lacking = " The dataset has no node attributes: give it `nodes`." * (not data.attributes)
        raise formula.error(f"there is no term '{name}'. {nearest(name, known)}{lacking}")
    if not formula.of_pairs and not {name.lower() for name in used} & set(NODE_METRICS):
        raise formula.error(
            f"it has no metric of the network. Name one of {', '.join(NODE_METRICS)}."
        )
    if not formula.of_pairs and used[0].lower() in map(str.lower, used[1:]):
        raise formula.error(f"{used[0]} is on both sides.")


def beyond(known: Floats, column: Floats) -> Floats | None:
    """What `known`, as [rows, columns], and a constant leave unexplained. None if nothing."""
    basis = np.column_stack([np.ones(len(column)), known - known.mean(0)])
    rest = column - column.mean()
    rest = rest - basis @ np.linalg.lstsq(basis, rest)[0]
    return rest if rest.std() > 1e-7 * column.std() + 1e-13 * np.abs(column).max() else None


def require_distinct(names: Sequence[str], matrix: Floats) -> None:
    for place, name in enumerate(names):
        if not np.ptp(matrix[:, place]):
            raise UserError(f"{name} is the same in every row that can be used.")
        if beyond(matrix[:, :place], matrix[:, place]) is None:
            raise UserError(f"{name} follows from the terms before it. Leave one of them out.")
