"""The verdict's words for a model of strengths. A run's last lines import this: no NumPy."""

from collections.abc import Mapping
from typing import Any

from likelynet.checks.finding import Finding
from likelynet.core.wording import counted, equals_chance, fixed, listing, number

Facts = Mapping[str, Any]

#: How closely the raw index follows the true strengths, from the least correlation for each.
_LENGTH = (
    (0.8, "the study was long enough to describe single pairs"),
    (0.4, "the study shows the broad pattern, but single pairs are uncertain"),
    (-1, "the study was too short to say much of single pairs"),
)


def interval(estimate: Facts) -> str:
    mean, lower, upper = (fixed(estimate[key], 2) for key in ("mean", "lower", "upper"))
    return f"{mean} (95% interval {lower} to {upper})"


def fit(checks: Facts, missed: list[str], extreme: float) -> Finding:
    """For chains that converged. `missed` are the features that the replicates do not show."""
    chance = checks["p_value"]
    evidence = f"({equals_chance('p', chance)})"
    if min(chance, 1 - chance) < extreme / 2:
        missed = [f"how far the strongest pairs stand out {evidence}", *missed]
    if not missed:
        level: Any = "neutral" if checks["doubts"] else "good"
        headline = "Fits in part" if checks["doubts"] else "No misfit found"
        but = " But see the cautions below." * bool(checks["doubts"])
        return Finding(level, headline, f"Replicates resemble the data {evidence}.{but}")
    return Finding(
        "caution",
        "Fits in part",
        f"Replicates with fresh preferences do not reproduce {listing(missed)}.",
        [
            "The strengths of well-observed pairs rest on their own data, and are little affected. "
            "Be wary of those of pairs that were seldom or never seen."
        ],
    )


def network(ties: Facts) -> Finding:
    facts = ties["strengths"]
    preferred, correlation = facts["preferred_pairs"], facts["index_correlation"]
    sentences = [
        f"The {counted(ties['nodes'], 'node')} make "
        f"{counted(ties['possible_pairs'], 'possible pair')}, whose mean strength is "
        f"{number(facts['mean'])} ({facts['unit']}).",
        "Social differentiation, the coefficient of variation of the true strengths, is "
        f"{interval(facts['social_differentiation'])}.",
    ]
    if correlation["mean"] is not None:
        meaning = next(words for least, words in _LENGTH if correlation["mean"] >= least)
        sentences.append(
            f"The {facts['index']} has an estimated correlation of {interval(correlation)} with "
            f"the true strengths: {meaning}."
        )
    sentences.append(
        "A pair is clearly preferred if, with a probability above 0.95, it is stronger than the "
        "two nodes' gregariousness explains."
    )
    headline = f"{counted(preferred, 'pair')} clearly preferred" if preferred else ""
    return Finding("neutral", headline or "No pair is clearly preferred", " ".join(sentences))
