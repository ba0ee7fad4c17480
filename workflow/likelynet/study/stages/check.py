"""Stage: posterior-predictive checks."""

from pathlib import Path

from likelynet import inference
from likelynet.checks import predictive
from likelynet.core.settings import Settings
from likelynet.core.storage import StrPath, write_json
from likelynet.core.tables import write_table


def run(folder: StrPath, outputs: Settings) -> None:
    folder = Path(folder)
    posterior = inference.load(folder)
    checks = predictive.run
    if posterior.model.settings.get("ties") == "strength":
        from likelynet.checks import strengths  # numba is slow to import

        checks = strengths.run
    table, summary = checks(posterior, outputs.get("replicates"))
    write_table(folder / "discrepancy.csv", table)
    write_json(folder / "checks.json", summary)
