"""Stage: posterior-predictive checks."""

from pathlib import Path
from typing import Any

from likelynet import inference
from likelynet.checks import predictive
from likelynet.checks.null.permutation import network_evidence
from likelynet.core.settings import Settings
from likelynet.core.storage import StrPath, write_json
from likelynet.core.tables import write_table
from likelynet.posterior import Posterior


def run(folder: StrPath, outputs: Settings) -> None:
    folder = Path(folder)
    posterior = inference.load(folder)
    checks = predictive.run
    if posterior.model.settings.get("ties") == "strength":
        from likelynet.checks import strengths  # numba is slow to import

        checks = strengths.run
    table, summary = checks(posterior, outputs.get("replicates"))
    write_table(folder / "discrepancy.csv", table)
    write_json(folder / "checks.json", summary | {"null": _null_test(posterior)})


def _null_test(posterior: Posterior) -> dict[str, Any] | None:
    if posterior.choice:
        return posterior.choice["null"]
    if posterior.model.prior_only:
        return None
    return network_evidence(posterior.model.measurements, posterior.sampling["seed"])
