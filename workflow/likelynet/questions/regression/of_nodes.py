"""What makes a node central, and what its position predicts."""

from typing import NamedTuple

import numpy as np

from likelynet.core.arrays import Bools, Floats
from likelynet.core.errors import UserError
from likelynet.data.measurements import Measurements
from likelynet.models.attributes import numbers
from likelynet.posterior import Posterior
from likelynet.questions.pairs import FittedPairs
from likelynet.questions.regression import columns, linear
from likelynet.questions.regression.columns import NODE_METRICS, Column
from likelynet.questions.regression.formula import Formula, Term
from likelynet.questions.regression.of_pairs import remarks
from likelynet.questions.regression.positions import Positions
from likelynet.questions.regression.result import Regression, Scale, pooled

#: Whole numbers are taken for counts if the least is under this.
_LEAST_OF_COUNTS = 10
_YES = {"yes", "y", "true", "t", "alive"}
#: Metrics that sum over a node's own ties, and so are not distorted by its effort.
_UNDISTORTED = {"degree", "in_degree", "out_degree", "eigenvector"}


class _Outcome(NamedTuple):
    values: Floats
    scale: Scale
    words: str


def _is_metric(term: Term) -> bool:
    return term.name.lower() in NODE_METRICS


def _outcome(data: Measurements, term: Term) -> _Outcome:
    known, code = columns.codes(data, term.name)
    if len(known) < 2:
        raise UserError(f"{term.name} is the same for every node.")
    if len(known) == 2 and not term.function:
        yes = int(known[0].lower() not in _YES)
        return _Outcome(
            code if yes else 1 - code, "log odds", f"the odds that {term} is {known[yes]}"
        )
    values = columns.transformed(term, numbers(data, term.name))
    given = values[np.isfinite(values)]
    counts = not (given % 1).any() and given.min() >= 0
    if term.function == "count" and not counts:
        raise UserError(f"{term} needs whole numbers from 0 up.")
    if term.function == "count" or (
        counts and not term.function and given.min() < _LEAST_OF_COUNTS
    ):
        return _Outcome(values, "log", f"the expected count of {term.name}")
    return _Outcome(values, "linear", str(term).replace(f"number({term.name})", term.name))


def _likeness(pairs: FittedPairs, term: Term) -> Floats:
    data = pairs.design.data
    numeric = term.function != "factor" and columns.is_numeric(data, term.name)
    likeness = Term("difference" if numeric else "same", term.name)
    return columns.of_pairs(data, likeness, pairs.batch, [])[0].values


def _controls(
    pairs: FittedPairs, metrics: list[str], known: Floats, rows: Bools
) -> tuple[list[Floats], list[str]]:
    """Columns that are allowed for without being asked, and sentences that say so."""
    controls, notes = [], []
    side = pairs.design.side.astype(float)
    if columns.beyond(known[rows], side[rows]) is not None:
        controls.append(side)
        notes.append("It allows for which side a node is on.")
    effort = np.log(np.where(pairs.watched > 0, pairs.watched, np.nan))
    distorts = pairs.sightings is not None or not _UNDISTORTED.issuperset(metrics)
    if not distorts or effort[rows].std() < 0.05:
        return controls, notes
    what = "how often each node was " + ("watched" if pairs.sightings is None else "seen")
    rest = columns.beyond(np.column_stack([known, *controls])[rows], effort[rows])
    if rest is None and not controls:
        raise UserError(f"its terms cannot be told apart from {what}, which distorts the metric.")
    return controls + [effort] * (rest is not None), [*notes, f"It allows for {what}."]


def _of_metric(term: Term, found: dict[str, Floats], fresh: bool = False) -> Floats:
    if term.function in ("factor", "count"):
        raise UserError(f"{term} makes no sense for a metric.")
    values = found[term.name.lower()]
    return columns.transformed(
        term, np.where(values > 0, values, np.nan) if fresh and term.function == "log" else values
    )


def _metric_column(term: Term, drawn: Floats) -> Column:
    spread = float(np.nanstd(drawn))
    if not spread > 0:
        raise UserError(f"{term.name} is the same for every node, or undefined.")
    return Column(
        str(term),
        f"Each standard deviation of {term.name if term.function == 'scale' else term}",
        drawn,
        spread,
    )


def _fitted(
    outcome: Floats, terms: list[Floats], rows: Bools, scale: Scale
) -> tuple[Floats, Floats]:
    y, *x = (values[:, rows] for values in np.broadcast_arrays(outcome, *terms))
    enough = np.isfinite(y + sum(x)).sum(1) > len(x) + 2
    if enough.mean() < 0.5:
        raise UserError("the metric is undefined for too many nodes.")
    return linear.fit(y[enough], np.dstack(x)[enough], scale)


def regress(posterior: Posterior, formula: Formula) -> Regression:
    pairs, response = FittedPairs(posterior), formula.response
    data, every = pairs.design.data, (response, *formula.terms)
    metrics = [term.name.lower() for term in every if _is_metric(term)]
    given = {t: columns.of_attribute(data, t) for t in formula.terms if not _is_metric(t)}
    outcome = None if _is_metric(response) else _outcome(data, response)
    fixed = [column for each in given.values() for column in each]
    known = np.array([column.values for column in fixed]).reshape(-1, data.size).T
    attributes = [*known.T, *([outcome.values] if outcome else [])]
    rows = np.isfinite(sum(attributes, np.zeros(data.size))) & (pairs.watched > 0)
    freedom = int(rows.sum()) - len(fixed) - len(metrics) - 1
    if freedom < 2:
        raise UserError("too few nodes have a value for every term.")
    columns.require_distinct([column.name for column in fixed], known[rows])
    controls, notes = _controls(pairs, metrics, known, rows)
    likeness = [_likeness(pairs, term) for term in every if not _is_metric(term)]
    # The outcome too shapes the networks, or its link with position would be shrunk.
    positions = Positions(pairs, metrics, attributes + controls, likeness)
    scale = outcome.scale if outcome else "linear"

    def fitted(found: dict[str, Floats], fresh: bool) -> tuple[Floats, Floats]:
        terms: list[Floats] = []
        for term in formula.terms:
            terms += (
                [c.values for c in given[term]]
                if term in given
                else [_of_metric(term, found, fresh)]
            )
        centred = [control - control[rows].mean() for control in controls]
        values = outcome.values if outcome else _of_metric(response, found, fresh)
        return _fitted(values, terms + centred, rows, scale)

    shown = [
        column
        for term in formula.terms
        for column in given.get(term)
        or [_metric_column(term, _of_metric(term, positions.drawn)[:, rows])]
    ]
    means, variances = fitted(positions.drawn, False)
    # Metrics are not independent. Fresh networks show by how much the variances fall short.
    chance, claimed = fitted(positions.fresh, True)
    shortfall = (chance.var(0, ddof=1) / claimed.mean(0).clip(1e-300)).clip(1)
    variances = variances * shortfall
    if not outcome:  # A skewed metric hides its variance in a study that drew no extreme node.
        variances = np.maximum(variances, fitted(positions.repeated, True)[0].var(0, ddof=1))
    words = outcome.words if outcome else str(response)
    effects = pooled(shown, means, variances, freedom, scale, words)
    used = int(
        (rows & np.all([np.isfinite(positions.drawn[m]).any(0) for m in metrics], axis=0)).sum()
    )
    notes += remarks(pairs, positions.model)
    return Regression(formula.text, scale, effects, "node", used, data.size - used, notes)
