"""Who prefers whom: `tie ~ ...` and `strength ~ ...`."""

import numpy as np

from likelynet.core.arrays import Bools, Floats, sum_by
from likelynet.core.errors import UserError
from likelynet.core.wording import fixed
from likelynet.posterior import Posterior
from likelynet.questions.pairs import FittedPairs, has_strengths
from likelynet.questions.regression import columns
from likelynet.questions.regression.families import Family, Strengths, Ties
from likelynet.questions.regression.formula import Formula
from likelynet.questions.regression.node_effects import NodeEffects
from likelynet.questions.regression.result import Regression, Scale, pooled

#: Draws of the measurements' own parameters, and how many where the pairs are many.
_VERSIONS, _FEW_VERSIONS, _MANY_PAIRS = 10, 5, 100_000


def family_of(pairs: FittedPairs, rows: Bools, strengths: bool) -> Family:
    if not pairs.total[rows].any():
        raise UserError("no pair that can be used has a measurement above zero.")
    if strengths:
        return Strengths(pairs, rows)
    return Ties(pairs, rows, _VERSIONS if rows.sum() < _MANY_PAIRS else _FEW_VERSIONS)


def remarks(pairs: FittedPairs, model: NodeEffects) -> list[str]:
    notes = ["The estimates did not settle, so do not rely on them."] * (not model.settled)
    if sampled := (pairs.weight > 1).sum():
        notes.append(f"A sample of {fixed(sampled)} stands for the pairs never seen.")
    return notes


def _with_node_means(
    model_terms: Floats, source: np.ndarray, target: np.ndarray, weight: Floats, of_nodes: Bools
) -> Floats:
    """The terms, and each node's mean of those that belong to pairs.

    Without those means, a commoner sex that is also more sociable would seem to prefer its own.
    """
    ends = np.r_[source, target]
    extra: list[Floats] = []
    for column in model_terms.T[~of_nodes]:
        mean = sum_by(ends, np.tile(column * weight, 2)) / sum_by(ends, np.tile(weight, 2)).clip(1)
        known = np.column_stack([model_terms[:, of_nodes], *extra])
        rest = columns.beyond(known, mean[source] + mean[target])
        if (
            rest is not None
            and columns.beyond(np.column_stack([model_terms, *extra]), rest) is not None
        ):
            extra.append(rest)
    return np.column_stack([model_terms, *extra])


def regress(posterior: Posterior, formula: Formula) -> Regression:
    data, strengths = posterior.model.measurements, formula.response.name == "strength"
    if has_strengths(posterior) and not strengths:
        raise UserError("this fit has strengths, not yes-or-no ties. Write `strength ~`.")
    spelling = {name.lower(): name for name in data.pair_columns}
    named = [term.name for term in formula.terms if term.function == "pair"]
    pairs = FittedPairs(posterior, [spelling[name.lower()] for name in named])
    found = [(t, c) for t in formula.terms for c in columns.of_pairs(data, t, pairs.batch, named)]
    terms = np.column_stack([column.values for _, column in found])
    known, observed = np.isfinite(terms).all(1), pairs.effort > 0
    rows = known & observed
    source, target = pairs.batch.source[rows], pairs.batch.target[rows]
    freedom = len(np.union1d(source, target)) - len(found) - 1
    if freedom < 2:
        raise UserError("too few nodes have a value for every term.")
    columns.require_distinct([column.name for _, column in found], terms[rows])
    of_nodes = np.array([term.function in ("sum", "source", "target") for term, _ in found])
    terms = _with_node_means(terms[rows], source, target, pairs.weight[rows], of_nodes)
    model = NodeEffects(pairs, rows, terms, family_of(pairs, rows, strengths))
    means, variances = np.array([model.estimates() for _ in model.fits()]).transpose(1, 0, 2)
    scale: Scale = "log" if strengths else "log odds"
    outcome = "the strength" if strengths else "the odds of a tie"
    effects = pooled([column for _, column in found], means, variances, freedom, scale, outcome)
    notes = remarks(pairs, model)
    if strengths and not has_strengths(posterior):
        notes.append("A strength is here a pair's mean measurement for a unit of effort.")
    used, dropped = (round(pairs.weight[each].sum()) for each in (rows, observed & ~known))
    return Regression(formula.text, scale, effects, "pair", used, dropped, notes)
