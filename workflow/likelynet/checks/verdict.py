"""The verdict in plain words: did it converge, does it fit, and what did it find?"""

import math
from dataclasses import asdict, dataclass, replace
from typing import Any, Literal, Self

from likelynet.checks import evidence, strength_findings
from likelynet.checks.finding import Facts, Finding
from likelynet.core.wording import counted, equals_chance, fixed, listing, number

#: A predictive p-value within this of 0 or 1 is remarked on.
EXTREME_P = 0.05


@dataclass(frozen=True)
class Verdict:
    convergence: Finding
    fit: Finding
    network: Finding
    #: Conclusions that should not be trusted, though the chains converged.
    doubts: list[str]
    #: Suspicions that the file was misread.
    warnings: list[str]
    #: Whether the data show preferences at all. None: that was not tested.
    network_evidence: Literal["clear", "weak", "none"] | None = None

    @property
    def findings(self) -> list[Finding]:
        """In the order in which a reader meets them."""
        three = [self.convergence, self.fit, self.network]
        warnings = [Finding("caution", "Check how the file was read", w) for w in self.warnings]
        doubts = [Finding("caution", "Read with care", each) for each in self.doubts]
        if self.network_evidence == "none":
            return [self.network, *warnings, *three[:2], *doubts]
        return [*warnings, *three, *doubts]

    def as_json(self) -> dict[str, Any]:
        stored = asdict(self)
        findings = {name: stored.pop(name) for name in ("convergence", "fit", "network")}
        return {"fit": self.fit.headline, **stored, "findings": findings}

    @classmethod
    def from_json(cls, stored: Facts) -> Self:
        findings: dict[str, Any] = {
            name: Finding(**each) for name, each in stored["findings"].items()
        }
        findings["fit"] = replace(findings["fit"], headline=stored["fit"])
        others = {key: stored[key] for key in ("doubts", "warnings", "network_evidence")}
        return cls(**findings, **others)


def convergence(diagnostics: Facts) -> Finding:
    chains = counted(diagnostics["sampling"]["chains"], "chain")
    model = diagnostics["model"]
    can_diverge = model.get("ties") != "strength" and model.get("network") != "learned"
    divergences = f", {counted(diagnostics['divergences'], 'divergence')}" * can_diverge
    evidence = (
        f"{chains}, largest R-hat {fixed(diagnostics['max_r_hat'], 3)}, smallest bulk effective "
        f"sample size {fixed(diagnostics['min_ess_bulk'])}{divergences}."
    )
    if diagnostics["converged"]:
        return Finding("good", "Converged", evidence)
    warning = f"Do not use the numbers in this report. {evidence}"
    return Finding("bad", "Did not converge", warning, list(diagnostics["problems"]))


def histogram_is_missed(check: Facts) -> bool:
    """Whether a bin lies far outside its 95% band, or more lie outside than chance would put."""
    bins = list(zip(check["observed"], check["lower"], check["upper"], strict=True))
    misses = [max(low - seen, seen - high, 0) / (high - low + 1) for seen, low, high in bins]
    outside = sum(miss > 0 for miss in misses)
    as_many = sum(
        math.comb(len(bins), k) * 0.05**k * 0.95 ** (len(bins) - k)
        for k in range(outside, len(bins) + 1)
    )
    return max(misses, default=0) > 1 or (outside > 2 and as_many < 0.01)


def missed_features(checks: Facts) -> list[str]:
    """The features of the data that the replicates do not reproduce."""
    names = {"count_histogram": "the counts", "degree_histogram": "the degrees"}
    missed = [
        f"the distribution of {name}"
        for key, name in names.items()
        if checks.get(key) and histogram_is_missed(checks[key])
    ]
    returned = checks.get("reciprocity")
    seen = returned["observed"] if returned else None
    if returned and seen is not None and not returned["lower"] <= seen <= returned["upper"]:
        missed.append("the share of reports that are returned")
    return missed + [each["feature"] for each in checks.get("doubts", []) if "feature" in each]


def fit(diagnostics: Facts, checks: Facts) -> Finding:
    if diagnostics["model"].get("prior_only"):
        return Finding(
            "neutral",
            "Prior only",
            "The measured values were ignored. Everything here shows what the priors imply, and "
            "nothing here is a finding about the data.",
        )
    if checks.get("unavailable") or checks.get("p_value") is None:
        return Finding("neutral", "Fit not checked", checks.get("unavailable") or "")
    paper, marginal = checks["p_value"], checks["p_value_marginal"]
    if diagnostics["converged"] and diagnostics["model"].get("ties") == "strength":
        return strength_findings.fit(checks, missed_features(checks), EXTREME_P)
    evidence = f"({equals_chance('p', paper)}, {equals_chance('marginal p', marginal)})"
    missed = missed_features(checks)
    misses = f" The model does not reproduce {listing(missed)}." if missed else ""
    if not diagnostics["converged"]:
        detail = f"The predictive checks {evidence} mean little until the chains converge."
        return Finding("neutral", "Fit cannot be judged", detail)
    if min(paper, marginal) < EXTREME_P:
        return Finding(
            "bad",
            "Fits poorly",
            f"The data lie further from the model's predictions than its own replicates do "
            f"{evidence}.{misses}",
            ["The ties may be less certain than they look."],
        )
    # The paper's p-value leans toward 1 even under the true model, so it cannot show overfitting.
    if marginal > 1 - EXTREME_P:
        return Finding(
            "caution",
            "May be overfitted",
            f"The data lie closer to the model's predictions than its own replicates do "
            f"{evidence}.{misses}",
            ["The model may be fitting noise, or its priors may allow more than the data have."],
        )
    if missed:
        return Finding(
            "caution",
            "Fits in part",
            f"The discrepancy test finds no misfit {evidence}.{misses}",
            ["Be wary of conclusions that rest on what the model misses."],
        )
    return Finding("good", "No misfit found", f"Replicates resemble the data {evidence}.")


def network(ties: Facts, interval: tuple[float, float] | None) -> Finding:
    if "strengths" in ties:
        return strength_findings.network(ties)
    noun = "directed tie" if ties["directed"] else "tie"
    expected, doubtful = ties["expected_edges"], ties["doubtful_pairs"]
    about = f"{number(expected, 2)} {noun}s" if expected < 1.5 else counted(expected, noun)
    sentences = [
        f"The {counted(ties['nodes'], 'node')} make "
        f"{counted(ties['possible_pairs'], 'possible pair')}, with a tie more likely than not for "
        f"{fixed(ties['likely_edges'])}.",
        "A pair is in doubt if its probability lies between 0.1 and 0.9.",
    ]
    if interval:
        sentences.insert(0, "The 95% interval is {} to {} ties.".format(*map(fixed, interval)))
    if not ties["silent_pairs_listed"]:
        sentences.append(
            "Pairs with no count are too many to list, so their part in these counts is estimated."
        )
    headline = f"About {about}, {counted(doubtful, 'pair')} in doubt"
    return Finding("neutral", headline, " ".join(sentences))


def judge(
    diagnostics: Facts, checks: Facts, ties: Facts, interval: tuple[float, float] | None
) -> Verdict:
    """From the content of diagnostics.json, checks.json and ties.json."""
    missed = checks.get("doubts", []) if diagnostics["converged"] else []
    null, choice = checks.get("null") or {}, diagnostics.get("choice")
    # A choice has tried what the advice would suggest.
    undoing = [doubt["text"] + doubt.get("advice", "") * (not choice) for doubt in missed]
    undoing += evidence.doubts(null, choice)
    fitted = evidence.qualified(fit(diagnostics, checks), null, bool(undoing))
    if diagnostics.get("recommended") and fitted.level in ("caution", "bad"):
        advice = f"To let held-out data choose the model: `{diagnostics['recommended']}`"
        fitted = replace(fitted, advice=[*fitted.advice, advice])
    return Verdict(
        convergence(diagnostics),
        fitted,
        evidence.beside(network(ties, interval), null, "strengths" in ties),
        doubts=[*diagnostics["cautions"], *undoing],
        warnings=list(diagnostics.get("warnings", [])),
        network_evidence=null.get("evidence"),
    )
