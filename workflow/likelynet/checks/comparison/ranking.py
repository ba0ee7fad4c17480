"""Rank the models of a dataset, and say how far the ranking can be trusted."""

import math
from collections.abc import Collection, Mapping
from typing import Any

import numpy as np

from likelynet.checks import arviz_bridge
from likelynet.checks.comparison.pointwise import leave_one_out, plug_in
from likelynet.checks.comparison.survey import Scores, Survey
from likelynet.core.randomness import stream
from likelynet.models.strength.durations import Durations
from likelynet.models.strength.model import StrengthModel
from likelynet.posterior import Posterior

COLUMNS = (
    *("model", "group", "rank", "elpd_loo", "se", "p_loo", "elpd_diff", "diff_se"),
    *("subsampling_se", "diff_subsampling_se", "pairs", "pairs_sampled", "draws"),
    *("max_pareto_k", "high_k_pairs", "converged", "verdict", "warning"),
)
#: A smaller difference in elpd means little, whatever its standard error.
NEGLIGIBLE_DIFFERENCE = 4

Row = dict[str, Any]


def _obstacle(posterior: Posterior) -> str | None:
    model = posterior.model
    if model.whole_program:
        return "a whole Stan program gives no likelihood for each pair"
    if model.prior_only:
        return "it was fitted with `prior_only`, so it has seen no measurements"
    if not model.independent_pairs and not isinstance(model, StrengthModel):
        return f"under `network: {model.settings['network']}`, a pair has no likelihood of its own"
    if posterior.size < arviz_bridge.FEWEST_DRAWS:
        return f"it has fewer than {arviz_bridge.FEWEST_DRAWS} draws"
    return None


def _measure(posterior: Posterior) -> str:
    """Words for what a model of strengths predicts, if that is not what the others do."""
    model = posterior.model
    if not isinstance(model, StrengthModel):
        return ""
    if isinstance(model.measure, Durations):
        return "the bouts and their total time" if model.counts_bouts else "a total of time"
    return "the sum of a pair's measurements" if model.design.stated.count.shape[1] > 1 else ""


def _view(posterior: Posterior) -> str:
    design = posterior.model.design
    if measure := _measure(posterior):
        return measure
    if design.combine:
        return f"the {design.combine} of each pair's two directions"
    if design.directed:
        return "each direction of a pair on its own"
    return "both directions of a pair together" if design.two_ways else "one value for each pair"


def _mismatch(name: str, posteriors: Mapping[str, Posterior]) -> str:
    others = [other for other in posteriors if other != name]
    if not others:
        return "there is no other model to compare it with"
    mine, theirs = _view(posteriors[name]), _view(posteriors[others[0]])
    detail = f"it predicts {mine}, and {others[0]} predicts {theirs}"
    if mine == theirs:
        detail = f"it and {others[0]} were fitted to different data"
    return f"no other model sees the same measurements ({detail})"


def _score(posterior: Posterior, survey: Survey, converged: bool) -> tuple[Scores, Row]:
    pointwise = leave_one_out(posterior, *survey.pairs)
    scores = Scores(pointwise.elpd, plug_in(posterior, *survey.rough_pairs))
    limit = arviz_bridge.reliable_k(pointwise.draws)
    high = round(survey.total((pointwise.pareto_k > limit).astype(float)))
    warnings = [] if converged else ["The fit did not converge, so its score cannot be trusted."]
    if posterior.model.settings["network"] == "learned":
        warnings.append("A left-out pair still shapes the surroundings of others, which flatters.")
    if high:
        warnings.append(
            f"Pareto k is above {limit:.2g} for {'about ' if survey.sampled else ''}{high:,} of "
            f"{survey.measured:,.0f} pairs. Leaving one of those out changes the fit too much "
            "for this approximation, and the score is probably too high."
        )
    return scores, {
        **dict(zip(("elpd_loo", "se", "subsampling_se"), survey.estimate(scores), strict=True)),
        "p_loo": survey.total(pointwise.p_loo),
        "pairs": round(survey.measured),
        "pairs_sampled": survey.sampled,
        "draws": pointwise.draws,
        "max_pareto_k": float(np.fmax.reduce(pointwise.pareto_k)),
        "high_k_pairs": high,
        "warning": " ".join(warnings),
    }


def _error(row: Row) -> float:
    return math.hypot(row["diff_se"], row["diff_subsampling_se"])


def _clearly_worse(row: Row) -> bool:
    return -row["elpd_diff"] > max(2 * _error(row), NEGLIGIBLE_DIFFERENCE)


def _verdict(row: Row, ranked: list[Row]) -> str:
    best = ranked[0]
    if row is best:
        close = [other["model"] for other in ranked[1:] if not _clearly_worse(other)]
        text = "Predicts best" + (
            f", but not clearly better than {', '.join(close)}." if close else "."
        )
    else:
        opening = "Predicts worse than" if _clearly_worse(row) else "Not clearly worse than"
        text = f"{opening} {best['model']}: {row['elpd_diff']:,.1f} ± {_error(row):,.1f} in elpd."
    involved = ranked if row is best else [best, row]
    if unsettled := [other["model"] for other in involved if not other["converged"]]:
        return f"{text} Do not rely on this: {', '.join(unsettled)} did not converge."
    if shaky := [other["model"] for other in involved if other["high_k_pairs"]]:
        return f"{text} See the Pareto k warning for {', '.join(shaky)}."
    return text


def _rank(
    posteriors: Mapping[str, Posterior], unconverged: Collection[str], sample_size: int
) -> list[Row]:
    # Pair covariates make a design list more pairs. Sampling the fewest leaves the least error.
    design = min((p.model.design for p in posteriors.values()), key=lambda d: d.silent_count)
    seed = min(posterior.sampling["seed"] for posterior in posteriors.values())
    survey = Survey.draw(design, sample_size, stream(seed, "comparison"))
    scores = {}
    rows: list[Row] = []
    for name, posterior in posteriors.items():
        scores[name], row = _score(posterior, survey, name not in unconverged)
        rows.append(row | {"model": name, "converged": name not in unconverged})
    rows.sort(key=lambda row: -row["elpd_loo"])
    for rank, row in enumerate(rows, 1):
        difference = survey.estimate(scores[row["model"]] - scores[rows[0]["model"]])
        row.update(zip(("elpd_diff", "diff_se", "diff_subsampling_se"), difference, strict=True))
        row["rank"] = rank
    return [row | {"verdict": _verdict(row, rows)} for row in rows]


def _refusal(name: str, reason: str, unconverged: Collection[str]) -> Row:
    verdict = f"Not compared: {reason}."
    return {"model": name, "converged": name not in unconverged, "verdict": verdict}


def compare(
    posteriors: Mapping[str, Posterior], unconverged: Collection[str], sample_size: int
) -> list[Row]:
    """A row of COLUMNS for each model: each group of comparable ones, best first, then the rest."""
    reasons = {name: why for name, posterior in posteriors.items() if (why := _obstacle(posterior))}
    eligible = {name: posterior for name, posterior in posteriors.items() if name not in reasons}
    groups: dict[tuple[str, str], dict[str, Posterior]] = {}
    for name, posterior in eligible.items():
        seen = posterior.model.design.digest, _measure(posterior)
        groups.setdefault(seen, {})[name] = posterior
    rows = []
    for number, group in enumerate((group for group in groups.values() if len(group) > 1), 1):
        rows += [row | {"group": number} for row in _rank(group, unconverged, sample_size)]
    for name in eligible.keys() - {row["model"] for row in rows}:
        reasons[name] = _mismatch(name, eligible)
    rows += [_refusal(name, reasons[name], unconverged) for name in posteriors if name in reasons]
    return [{column: row.get(column) for column in COLUMNS} for row in rows]
