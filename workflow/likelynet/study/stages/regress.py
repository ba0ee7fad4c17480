"""Stage: regressions.csv, and regressions.json with their sentences."""

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from likelynet import inference
from likelynet.core.errors import UserError
from likelynet.core.folder import as_shown
from likelynet.core.settings import Settings
from likelynet.core.storage import StrPath, read_json, write_json
from likelynet.core.tables import write_table
from likelynet.data.measurements import Measurements
from likelynet.questions.regression.columns import check_terms
from likelynet.questions.regression.formula import parse
from likelynet.questions.regression.result import COLUMNS, Regression
from likelynet.questions.regression.running import regress


def check(measurements: Measurements, outputs: Settings) -> None:
    """Before any fit, refuse a formula that is mistyped."""
    for formula in outputs.get("regressions", []):
        check_terms(parse(formula), measurements, measurements.ordered)


def _record(found: Regression) -> dict[str, Any]:
    effects = [dict(zip(COLUMNS[1:], effect, strict=False)) for effect in found.effects]
    return {"formula": found.formula, "scale": found.scale, "effects": effects} | {
        "rows": found.rows,
        "dropped": found.dropped,
        "sentences": found.sentences,
    }


def _store(folder: Path, records: list[dict[str, Any]]) -> None:
    """Each takes the place of an earlier one of the same formula."""
    path = folder / "regressions.json"
    earlier = read_json(path)["regressions"] if path.exists() else []
    kept = list({parse(each["formula"]): each for each in earlier + records}.values())
    rows = [{"formula": each["formula"], **effect} for each in kept for effect in each["effects"]]
    write_table(folder / "regressions.csv", {name: [row[name] for row in rows] for name in COLUMNS})
    write_json(path, {"regressions": kept})


def add(folder: Path, formulas: Sequence[str]) -> list[Regression]:
    """All of them or, after a mistake, none."""
    for formula in formulas:
        parse(formula)
    posterior = inference.load(folder)
    found = [regress(posterior, formula) for formula in formulas]
    _store(folder, list(map(_record, found)))
    return found


def run(folder: StrPath, outputs: Settings) -> None:
    """A study's formulas need not all suit each of its analyses: those that do not are noted."""
    folder, records = Path(folder), []
    posterior = inference.load(folder)
    if outputs.get("only_dataset"):
        check(posterior.model.measurements, outputs)
    for formula in outputs["regressions"]:
        try:
            records.append(_record(regress(posterior, formula)))
        except UserError as error:
            print(f"{as_shown(folder)}: not run. {error}", file=sys.stderr)
            records.append({"formula": formula, "effects": [], "sentences": [f"Not run. {error}"]})
    _store(folder, records)
