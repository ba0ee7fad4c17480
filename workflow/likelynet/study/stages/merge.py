"""Stage: merge the chains and diagnose them."""

from collections.abc import Sequence
from pathlib import Path

from likelynet.core.errors import UserError
from likelynet.core.settings import Settings
from likelynet.core.storage import StrPath, write_json, write_text
from likelynet.core.tables import write_table
from likelynet.data.measurements import Measurements
from likelynet.inference import Chain, build, merge, sampler_of
from likelynet.posterior.estimators import COLUMNS


def run(
    measurements_path: StrPath,
    settings: Settings,
    sampling: Settings,
    chain_paths: Sequence[StrPath],
    folder: StrPath,
) -> None:
    folder = Path(folder)
    model = build(Measurements.load(measurements_path), settings)
    posterior = merge(model, [Chain.load(path) for path in chain_paths])
    for key, value in sampling.items():
        if key != "chains" and posterior.sampling[key] != value:
            raise UserError(f"The chains were run with another `{key}`. Delete them and run again.")
    model, table, found = posterior.model, posterior.parameter_table, posterior.diagnostics
    method = sampler_of(model).method(model)
    posterior.save(folder)
    write_table(folder / "parameters.csv", {name: table[name] for name in ("parameter", *COLUMNS)})
    write_text(folder / "model.stan", method.program)
    first = posterior.chains[0]
    facts = {
        "engine": first["engine"],
        "engine_version": first["engine_version"],
        "model": model.settings,
        "sampling": posterior.sampling,
        "description": model.description,
        "likelihood": method.likelihood,
        "priors": model.priors(),
        "notes": [*model.measurements.notes, *model.notes],
        "warnings": list(getattr(model.measurements, "warnings", ())),
        "chains": posterior.chains,
    }
    write_json(folder / "diagnostics.json", found | facts)
