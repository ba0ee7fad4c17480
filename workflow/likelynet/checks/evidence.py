"""What the null test and the choice of a model add to a verdict. No NumPy, as for the verdict."""

from dataclasses import replace

from likelynet.checks.finding import Facts, Finding
from likelynet.core.wording import counted


def p_value(null: Facts) -> str:
    shown = max(null["p_value"], 0.001)
    if null["p_value"] * (1 + null["permutations"]) < 0.999:  # a test that stopped early
        return f"p\xa0≤\xa0{shown:.3f} by Cantelli's inequality"
    return f"p\xa0=\xa0{shown:.3f}"


def _test(null: Facts) -> str:
    return f"({p_value(null)}, {counted(null['permutations'], 'permutation')})"


def _absent(null: Facts) -> str:
    return (
        "Some nodes appear more often than others, and that alone explains these data: shuffled "
        f"data look the same {_test(null)}. There may be no preferences, or too few observations "
        "to show them."
    )


def beside(network: Finding, null: Facts, weighted: bool) -> Finding:
    """What was found, as far as the null test allows."""
    if null.get("evidence") == "none":
        drawn = (
            "The strengths below reflect gregariousness and chance."
            if weighted
            else "The ties below are this model's way of describing gregariousness and chance."
        )
        advice = f"{drawn} Do not report preferred pairs or communities."
        return Finding("bad", "No evidence of a network", _absent(null), [advice])
    if null.get("evidence") == "clear":
        sentence = f"The pairs differ by more than gregariousness explains {_test(null)}."
        return replace(network, detail=f"{sentence} {network.detail}")
    return network


def doubts(null: Facts, choice: Facts | None) -> list[str]:
    found = []
    if null.get("evidence") == "weak":
        found.append(
            f"The evidence of a network is weak {_test(null)}: gregariousness and chance may be "
            "all that there is."
        )
    if choice and not null.get("evidence"):
        found.append(f"Whether there is a network at all was not tested. {null['reason']}")
    if choice and not choice["beats_baseline"]:
        found.append(
            "The chosen model did not forecast held-out data clearly better than the raw counts. "
            "It adds intervals to them, but little accuracy."
        )
    return found


def warnings(choice: Facts) -> list[str]:
    """For a caller in Python, who sees no report."""
    null = choice["null"]
    absent = [f"No evidence of a network. {_absent(null)}"] if null["evidence"] == "none" else []
    return absent + doubts(null, choice)


def qualified(fit: Finding, null: Facts, has_doubts: bool) -> Finding:
    """A green heading may not stand above a result that undoes it."""
    if fit.level != "good":
        return fit
    if null.get("evidence") == "none":
        detail = f"{fit.detail} That shows no network, since shuffled data resemble them too."
        return Finding("caution", "Fits, as would no network", detail)
    if has_doubts:
        return Finding("caution", "Fits in part", f"{fit.detail} But see the cautions below.")
    return fit
