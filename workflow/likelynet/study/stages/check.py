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
    table, summary = predictive.run(posterior, outputs.get("replicates"))
    write_table(folder / "discrepancy.csv", table)
    write_json(folder / "checks.json", summary)
