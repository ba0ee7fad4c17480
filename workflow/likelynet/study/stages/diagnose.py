"""Stage: the parameters' table, and whether the chains converged."""

from pathlib import Path

from likelynet import inference
from likelynet.checks.choice.commands import recommended
from likelynet.core.settings import Settings
from likelynet.core.storage import StrPath, write_json, write_text
from likelynet.core.tables import write_table
from likelynet.models.model import Model
from likelynet.models.strength.settings import wanted
from likelynet.posterior import Posterior
from likelynet.posterior.estimators import COLUMNS


def run(folder: StrPath, outputs: Settings) -> None:
    write(inference.load(folder), Path(folder))


def _allows_for_effort(model: Model) -> bool | None:
    """None if the data state none."""
    data = model.measurements
    if data.trials is None and data.exposure is None:
        return None
    if model.whole_program or (not wanted(model.settings) and model.data.ignores_effort):
        return False
    return getattr(data, model.design.entries.kind) is not None


def write(posterior: Posterior, folder: Path) -> None:
    model, table, first = posterior.model, posterior.parameter_table, posterior.chains[0]
    method = inference.sampler_of(model).method(model)
    write_table(folder / "parameters.csv", {name: table[name] for name in ("parameter", *COLUMNS)})
    write_text(folder / "model.stan", method.program)
    facts = {
        "engine": first["engine"],
        "engine_version": first["engine_version"],
        "model": model.settings,
        "sampling": posterior.sampling,
        "description": model.description,
        "likelihood": method.likelihood,
        "allows_for_effort": _allows_for_effort(model),
        "priors": model.priors(),
        "notes": [*model.measurements.notes, *model.notes],
        "warnings": model.measurements.warnings,
        "chains": posterior.chains,
        "choice": posterior.choice,
        "recommended": None if posterior.choice else recommended(model.measurements, mailed=True),
    }
    write_json(folder / "diagnostics.json", posterior.diagnostics | facts)
