"""From the trials to a full fit of the model that they favour, with a record of why."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from likelynet.checks.choice import agreement, candidates, ranking
from likelynet.checks.choice.folds import planned
from likelynet.checks.choice.ranking import Row, Trials
from likelynet.checks.choice.trial import brief_fit
from likelynet.checks.null.permutation import network_evidence
from likelynet.checks.study_design import StudyDesign
from likelynet.core.errors import UserError
from likelynet.core.settings import Settings
from likelynet.data.measurements import Measurements
from likelynet.posterior import Posterior

#: Fits measurements, with a model's settings and those of the sampling.
Fit = Callable[[Measurements, Settings, Settings], Posterior]
Say = Callable[[str], None]

#: How many times the sampling that was asked for is tried, in turn.
_LENGTHS = (1, 2, 5)


def fit_until_converged(
    fit: Callable[[Settings], Posterior], sampling: Settings, say: Say
) -> Posterior:
    posterior = fit(sampling)
    thin = posterior.chains[0].get("thin", 1)
    for times in _LENGTHS[1:]:
        if posterior.diagnostics["converged"] or sampling["chains"] < 2:
            break
        say(f"The chains did not converge, so they run again, {times} times as long.")
        longer = {"warmup": sampling["warmup"] * times, "thin": thin * times}
        if posterior.diagnostics["divergences"]:
            longer["adapt_delta"] = 0.99
        posterior = fit({**sampling, **longer})
    return posterior


def _keep_to_gregariousness(rows: list[Row]) -> None:
    """Any other model would cut chance, or gregariousness, into ties."""
    if any(row.name == "strengths" for row in ranking.running(rows)):
        for row in ranking.running(rows):
            if row.name != "strengths":
                row.status = "set aside"
                row.reason = "The data show no network, and this model would draw one."


def _winner(
    design: StudyDesign, rows: list[Row], sampling: Settings, fit: Fit, say: Say
) -> tuple[Row, Posterior]:
    """If no full fit converges, the first, whose report then says so."""
    unconverged = []
    while ranking.running(rows):
        row = ranking.preferred(rows)
        say(f"Fitting `{row.name}` to all the data.")
        try:
            settings = candidates.settings_of(design, row.name)
            posterior = fit_until_converged(partial(fit, design.data, settings), sampling, say)
        except UserError as error:
            row.status, row.reason = "set aside", str(error)
            continue
        if posterior.diagnostics["converged"] or sampling["chains"] < 2:
            return row, posterior
        row.status = "set aside"
        row.reason = f"Its full fit did not converge. {posterior.diagnostics['problems'][0]}"
        unconverged.append((row, posterior))
    if unconverged:
        return unconverged[0]
    reasons = "".join(f"\n  {row.name}: {row.reason}" for row in rows if row.reason)
    raise UserError(f"No model could be fitted to these data.{reasons}")


def _judge(rows: list[Row], winner: Row) -> None:
    rivals = [row for row in ranking.running(rows) if row is not winner]
    for row in rivals:
        if row.near(winner):
            row.status, row.reason = "close", "It forecast about as well."
        else:
            row.reason = "It forecast less well."
    best = all(row.behind(winner)[0] >= 0 for row in rivals)
    winner.status = "chosen"
    winner.reason = "It forecast best." if best else "It is the simplest of those that led."
    if not rivals:
        winner.reason = "No other model was left."


def _recorded(design: StudyDesign, row: Row, winner: Row) -> dict[str, Any]:
    gap, error = (None, None) if row.losses is None else row.behind(winner)
    suited = row.status not in ("baseline", "unsuited")
    return {
        **{"candidate": row.name, "status": row.status, "reason": row.reason, "score": row.score},
        **{"difference": gap and -gap, "standard_error": error},
        "settings": candidates.settings_of(design, row.name) if suited else None,
    }


def _agreements(
    design: StudyDesign, rows: list[Row], posterior: Posterior, sampling: Settings
) -> dict[str, Any]:
    found = {}
    for row in (row for row in rows if row.status == "close"):
        with suppress(UserError):  # the report says that it could not be compared
            settings = candidates.settings_of(design, row.name)
            rival, fault = brief_fit(design.data, settings, sampling)
            if not fault:
                found[row.name] = agreement.compare(design, posterior, rival)
    return found


def choose(
    data: Measurements, trials: Trials, sampling: Settings, fit: Fit, say: Say = lambda _: None
) -> Posterior:
    folds = planned(data, sampling["seed"])
    design, rows = folds.design, ranking.rows_of(folds, trials)
    null = network_evidence(design.data, sampling["seed"])
    if null["evidence"] == "none":
        _keep_to_gregariousness(rows)
    winner, posterior = _winner(design, rows, sampling, fit, say)
    _judge(rows, winner)
    choice = {
        "chosen": winner.name,
        "design": design.in_words(),
        "null": null,
        "folds": folds.count,
        "left_out": folds.words,
        "shares_occasions": folds.shares_occasions,
        "beats_baseline": not rows[-1].near(winner),
        "rows": [_recorded(design, row, winner) for row in rows],
        "agreement": _agreements(design, rows, posterior, sampling),
    }
    return replace(posterior, choice=choice)
