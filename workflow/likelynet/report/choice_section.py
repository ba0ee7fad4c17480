"""What the report of `analyse` says of the design, the null test and the choice."""

from typing import Any

import yaml

from likelynet.checks.choice.commands import changed, dataset_settings
from likelynet.checks.choice.plan import BASELINE, DESCRIPTIONS
from likelynet.checks.evidence import p_value
from likelynet.checks.finding import Facts
from likelynet.core.wording import MISSING, counted, fixed, listing
from likelynet.report.tables import PageTable
from likelynet.results.analysis import Analysis

#: From this rank correlation on, two models tell the same story.
_AGREEING = 0.9
_EVIDENCE = {
    "clear": "clear evidence of preferences beyond gregariousness",
    "weak": "weak evidence of preferences beyond gregariousness",
    "none": "no evidence of preferences beyond gregariousness",
}


def null_sentences(analysis: Analysis) -> list[str]:
    null = analysis.checks.get("null")
    if not null or not null["evidence"]:
        return []
    return [
        f"To test for a network, we {null['shuffle']}.",
        f"We measured how concentrated the data were on a few pairs, against "
        f"{counted(null['permutations'], 'such permutation')}, and found "
        f"{_EVIDENCE[null['evidence']]} ({p_value(null)}).",
    ]


def _row(choice: Facts, name: str) -> Facts:
    return next(row for row in choice["rows"] if row["candidate"] == name)


def choice_sentences(analysis: Analysis) -> list[str]:
    if not (choice := analysis.diagnostics.get("choice")):
        return []
    scored = [r["candidate"] for r in choice["rows"][:-1] if r["score"] is not None]
    chosen, baseline = (_row(choice, name)["score"] for name in (choice["chosen"], BASELINE))
    return [
        f"In each of {choice['folds']} folds we left out {choice['left_out']}, and forecast what "
        f"was left out from the rest, with {counted(len(scored), 'model')} "
        f"({'; '.join(DESCRIPTIONS[name] for name in scored)}).",
        f"The chosen one explained {fixed(100 * chosen, 1)}% of the held-out Poisson deviance, "
        f"and the smoothed raw counts {fixed(100 * baseline, 1)}%.",
    ]


def _candidates(choice: Facts) -> PageTable:
    def against(row: Facts) -> str:
        if row["score"] is None or row["status"] == "chosen":
            return MISSING
        return f"{fixed(row['difference'], 3)}\xa0±\xa0{fixed(row['standard_error'], 3)}"

    rows = [
        [
            *(DESCRIPTIONS[row["candidate"]].capitalize(), fixed(row["score"], 3), against(row)),
            f"{row['status'].capitalize()}. {row['reason']}".strip(),
        ]
        for row in choice["rows"]
    ]
    notes = [
        "The score is the share of the held-out deviance that a forecast explains: 0 is no better "
        "than one rate for all pairs, and chance keeps even the true model below 1."
    ]
    if choice["shares_occasions"]:
        notes.append(
            "If one occasion showed many pairs at once, as a group does, this trial favours a "
            "model that uses a pair's surroundings. Give the dataset's `occasion` for a fairer one."
        )
    return PageTable(["Candidate", "#Score", "#Against the chosen", "Outcome"], rows, notes)


def _ranking(found: Facts) -> tuple[bool, str]:
    shared = f"{found['shared']} of the top {found['top']} are the same"
    if found["correlation"] is None:
        return False, shared
    holds = found["correlation"] >= _AGREEING and found["shared"] >= 0.6 * found["top"]
    return holds, f"rank correlation {fixed(found['correlation'], 2)}, and {shared}"


def _agreement(found: Facts) -> list[list[str]]:
    conclusions = {
        "Which pairs are closest": _ranking(found["pairs"]),
        "Which nodes are best connected": _ranking(found["nodes"]),
    }
    ours, theirs = found["ties"]
    if ours and theirs:
        ranges = ["{} to {}".format(*map(fixed, ends)) for ends in (ours, theirs)]
        overlap = ours[0] <= theirs[1] and theirs[0] <= ours[1]
        conclusions["How many ties there are"] = overlap, " against ".join(ranges)
    elif ours or theirs:
        conclusions["Whether ties are yes-or-no or graded"] = False, "one model has each"
    return [
        [name, "Holds" if holds else "Depends on the model", evidence]
        for name, (holds, evidence) in conclusions.items()
    ]


def _close(analysis: Analysis, choice: Facts) -> list[str | PageTable]:
    close = [row["candidate"] for row in choice["rows"] if row["status"] == "close"]
    if analysis.no_network:
        return []
    if not close:
        return ["No other candidate came close."]
    parts: list[str | PageTable] = [
        PageTable(["Conclusion", "Under both", "Evidence"], _agreement(found), [], title)
        for name, found in choice["agreement"].items()
        for title in [f"Beside {DESCRIPTIONS[name]}"]
    ]
    if failed := [DESCRIPTIONS[name] for name in close if name not in choice["agreement"]]:
        parts.append(f"A short fit of {listing(failed)} failed, so it could not be compared.")
    return parts


def _config(analysis: Analysis, choice: Facts) -> str:
    name, dataset = choice["chosen"], dataset_settings(analysis.measurements, mailed=True)
    sampling = analysis.diagnostics["sampling"]
    config = {
        "datasets": {"study": dataset or {"path": "FILE"}},
        "models": {name: _row(choice, name)["settings"]},
        "analyses": {"study": [name]},
        "sampling": changed("sampling", sampling) | {"seed": sampling["seed"]},
    }
    blocks = (
        yaml.safe_dump({key: value}, default_flow_style=None, sort_keys=False, allow_unicode=True)
        if key != "sampling"
        else yaml.safe_dump({key: value}, sort_keys=False)
        for key, value in config.items()
    )
    return "".join(blocks)


def content(analysis: Analysis) -> dict[str, Any] | None:
    if not (choice := analysis.diagnostics.get("choice")):
        return None
    null = null_sentences(analysis) or [f"That was not tested. {choice['null'].get('reason')}"]
    return {
        "design": " ".join(choice["design"]),
        "null": " ".join(null),
        "parts": [
            " ".join(choice_sentences(analysis)),
            _candidates(choice),
            *_close(analysis, choice),
        ],
        "config": _config(analysis, choice),
    }
