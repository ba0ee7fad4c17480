"""Stage: analyse each period with the folder's model, and compare each with the next."""

import sys
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import Any

from likelynet import inference
from likelynet.checks.choice.choosing import fit_until_converged
from likelynet.core.errors import UserError
from likelynet.core.folder import PERIODS, ResultFolder
from likelynet.core.settings import Settings
from likelynet.core.storage import write_json
from likelynet.core.tables import write_table
from likelynet.data.measurements import Measurements
from likelynet.inference import Chain
from likelynet.models.building import from_recipe
from likelynet.posterior import Posterior
from likelynet.questions.periods.comparison import compare
from likelynet.study.config import names
from likelynet.study.stages import diagnose, prepare
from likelynet.study.stages.workers import run_all

_CHANGES = ("metric", "from", "to", "mean", "lower", "upper")
_PAIRS = ("source", "target", "from", "to", "change", "probability", "index_before", "index_after")
_PAIRS_IN_RECORD, _LONGEST_NAME = 10, 50

Fit = Callable[[Measurements], Posterior]


def _chain(data: Measurements, recipe: Settings, sampling: Settings, number: int) -> Chain:
    return inference.run_chain(from_recipe(data, recipe, 0), sampling, number)


def _fit(recipe: Settings, cores: int | None, data: Measurements, sampling: Settings) -> Posterior:
    model, numbers = from_recipe(data, recipe, 0), range(1, sampling["chains"] + 1)
    jobs = [partial(_chain, data, recipe, sampling, number) for number in numbers]
    return inference.merge(model, run_all(jobs, cores))


def folder_names(periods: Iterable[str]) -> dict[str, str]:
    """A period's name is the user's text, and must not lead out of the folder or clash."""
    found: dict[str, str] = {}
    for period in periods:
        name = names.safe(period).lstrip(".")[:_LONGEST_NAME] or "_"
        while name.casefold() in {each.casefold() for each in found.values()}:
            name += "_"
        found[period] = name
    return found


def _stored_or_fitted(data: Measurements, whole: Posterior, fit: Fit, folder: Path) -> Posterior:
    with suppress(UserError):
        stored = inference.load(folder)
        basis = stored.model.measurements.digest, stored.model.digest, stored.sampling
        if basis == (data.digest, whole.model.digest, whole.sampling):
            return stored
    posterior = fit(data)
    posterior.save(folder)
    prepare.save(data, folder)
    diagnose.write(posterior, folder)
    return posterior


def _write(folder: Path, periods: list[dict[str, Any]], comparisons: list[dict[str, Any]]) -> None:
    for file, part, columns in (
        ("changes", "metrics", _CHANGES),
        ("changed_pairs", "changed", _PAIRS),
    ):
        rows = [each | row for each in comparisons for row in each.get(part, [])]
        write_table(folder / f"{file}.csv", {name: [row[name] for row in rows] for name in columns})
    for each in comparisons:
        changed = each.get("changed", [])
        each |= {"changed": changed[:_PAIRS_IN_RECORD], "changed_pairs": len(changed)}
    write_json(folder / "changes.json", {"periods": periods, "comparisons": comparisons})


def run(
    folder: Path, outputs: Settings, cores: int | None, conclude: Callable[[Path, Settings], None]
) -> None:
    """`conclude` does all that follows a fit. A period that fails costs none of the others."""
    whole = inference.load(folder)
    parts, fits, periods = whole.model.measurements.periods, {}, []
    homes = folder_names(parts)

    def fit(data: Measurements) -> Posterior:
        once = partial(_fit, whole.model.recipe, cores, data)
        if whole.choice is None:
            return once(whole.sampling)
        return fit_until_converged(once, whole.sampling, partial(print, file=sys.stderr))

    for old in (folder / PERIODS).glob("*/"):
        if old.name not in homes.values():
            ResultFolder(old).remove()
    for number, (name, data) in enumerate(parts.items(), 1):
        print(f"fitting period {number} of {len(parts)}", file=sys.stderr, flush=True)
        home, record = folder / PERIODS / homes[name], {"name": name, "nodes": data.size}
        try:
            named = replace(data, provenance=data.provenance | {"period": name})
            fits[name] = _stored_or_fitted(named, whole, fit, home)
            conclude(home, outputs)
            periods.append(record | {"folder": f"{PERIODS}/{home.name}"})
        except UserError as error:
            periods.append(record | {"failure": str(error)})
    comparisons = []
    for earlier, later in pairwise(fits):
        try:
            found = compare(fits[earlier], fits[later], fit, outputs)
        except UserError as error:
            found = {"failure": str(error)}
        comparisons.append({"from": earlier, "to": later, **found})
    _write(folder, periods, comparisons)
