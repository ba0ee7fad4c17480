"""Stage: can the model be trusted on this design?"""

import sys
from pathlib import Path
from typing import Any

from likelynet import inference
from likelynet.checks.recovery import scoring, strengths
from likelynet.checks.recovery.coverage import COVERAGE_COLUMNS, coverage
from likelynet.checks.recovery.repeats import Repeat, run_repeat
from likelynet.core.errors import UserError
from likelynet.core.settings import Settings, with_defaults
from likelynet.core.storage import StrPath
from likelynet.core.tables import write_table
from likelynet.models.strength.settings import wanted
from likelynet.posterior import Posterior
from likelynet.report import recovery_page


def _repeats(posterior: Posterior, count: int) -> tuple[list[Repeat], list[str]]:
    """The repeats that could be fitted, and what their reader must know."""
    if posterior.model.whole_program:
        return [], ["No recovery was run: a whole Stan program does not say how to simulate data."]
    if posterior.model.prior_only:
        return [], ["No recovery was run: a fit with `prior_only` learns nothing from data."]
    repeats, refusals, cautions = [], [], []
    for number in range(1, count + 1):
        print(f"recovery: fitting simulated dataset {number} of {count}", file=sys.stderr)
        try:
            repeats.append(run_repeat(posterior, number))
        except UserError as error:
            refusals.append(str(error))
    if not posterior.diagnostics["converged"]:
        cautions.append("The fit that supplied the true values did not converge.")
    if refusals:
        cautions.append(
            f"{len(refusals)} of {count} simulated datasets could not be fitted, and are left "
            f"out. The first reason: {refusals[0]}"
        )
    if unconverged := sum(not repeat.converged for repeat in repeats):
        cautions.append(
            f"{unconverged} of {len(repeats)} new fits did not converge. They are counted like "
            "the others."
        )
    return repeats, cautions


def run(folder: StrPath, outputs: Settings) -> None:
    posterior, out = inference.load(folder), Path(folder) / "recovery"
    repeats, cautions = _repeats(posterior, with_defaults("outputs", outputs)["recovery_repeats"])
    weighted = wanted(posterior.model.settings)
    judge: Any = strengths if weighted else scoring
    layout = {
        "coverage": COVERAGE_COLUMNS,
        "scores": judge.SCORE_COLUMNS,
        "calibration": judge.CALIBRATION_COLUMNS,
    }
    tables: dict[str, recovery_page.Rows] = {name: [] for name in layout}
    if repeats:
        outcomes = [repeat.outcomes for repeat in repeats]
        tables["coverage"] = coverage([repeat.estimates for repeat in repeats])
        tables["scores"], tables["calibration"] = (
            judge.scores(outcomes),
            judge.calibration(outcomes),
        )
    for name, columns in layout.items():
        write_table(out / f"{name}.csv", {c: [row[c] for row in tables[name]] for c in columns})
    recovery_page.write(out, posterior.model.description, cautions, len(repeats), tables, weighted)
    for caution in cautions:
        print(f"{out}: {caution}", file=sys.stderr)
