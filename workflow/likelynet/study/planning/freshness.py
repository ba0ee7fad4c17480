"""Whether stored measurements and draws were made from today's inputs, judged by content.

Each records what it was made from. Dates, and Snakemake's own records, can mislead or be lost.
"""

import csv
import json
import time
import zipfile
from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from likelynet.core.errors import UserError
from likelynet.core.folder import DRAWS, FITTED_FROM
from likelynet.core.storage import read_json, write_text
from likelynet.models.recipe import digest_of, recipe_of
from likelynet.study.config.study import Study
from likelynet.study.planning import code
from likelynet.study.planning.inputs import dataset_checksum

#: Newer than every result. A job whose results are stale takes it as an input, and so runs.
CHANGE = Path(".snakemake/likelynet/inputs-changed")


def mark_change() -> None:
    write_text(CHANGE, f"{time.time_ns()}\n")


class Freshness:
    def __init__(self, study: Study, results: str, digests: Mapping[str, str]) -> None:
        """`digests` has the digest of each dataset's measurements, where it has just been read."""
        self.study, self.results, self.digests = study, Path(results), digests
        self._recorded_digest = cache(self._digest_if_prepared)
        self._wanted = cache(self._basis_of_fit)

    def prepared(self, dataset: str) -> bool:
        return self._recorded_digest(dataset) is not None

    def fitted(self, dataset: str, model: str) -> bool:
        folder = self.results / dataset / model
        with suppress(UserError):
            recorded = read_json(folder / FITTED_FROM)
            chains = recorded["sampling"]["chains"] == self.study.sampling["chains"]
            return chains and self._matches(recorded, dataset, model) and (folder / DRAWS).exists()
        return False

    def sampled(self, dataset: str, model: str, chain: str) -> bool:
        return self.made(dataset, model, f"chain{chain}.npz")

    def made(self, dataset: str, model: str, name: str) -> bool:
        """Whether a chain or trial need not be run: it is on disk, or merged, and up to date."""
        path = self.results / dataset / model / name
        if not path.exists():
            return self.fitted(dataset, model)
        with suppress(OSError, ValueError, KeyError, zipfile.BadZipFile):
            with zipfile.ZipFile(path) as archive:
                facts = json.loads(archive.read("header.npy").partition(b"\n")[2])
            return self._matches(facts, dataset, model)
        return False

    def compared(self, dataset: str) -> bool:
        """Whether model_comparison.csv ranks the dataset's models, and no others."""
        with suppress(OSError, KeyError, ValueError):
            with self.comparison(dataset).open(encoding="utf-8", newline="") as stream:
                ranked = {row["model"].lstrip("'") for row in csv.DictReader(stream)}
            return ranked == set(self.study.analyses[dataset])
        return False

    def comparison(self, dataset: str) -> Path:
        return self.results / dataset / "model_comparison.csv"

    def _digest_if_prepared(self, dataset: str) -> str | None:
        with suppress(UserError, OSError):
            facts = read_json(self.results / dataset / "dataset.json")
            wanted = dataset_checksum(self.study.datasets[dataset], code.of_stage("prepare"))
            return facts["digest"] if facts.get("inputs") == wanted else None
        return None

    def _basis_of_fit(self, model: str) -> dict[str, Any] | None:
        settings = self.study.models[model]
        with suppress(UserError):
            return {"model": digest_of(recipe_of(settings)), "code": code.of_fit(settings)}
        return None

    def _matches(self, facts: Mapping[str, Any], dataset: str, model: str) -> bool:
        digest = self.digests.get(dataset) or self._recorded_digest(dataset)
        return (
            facts["data"] == digest
            and {key: facts.get(key) for key in ("model", "code")} == self._wanted(model)
            and facts["sampling"] | {"chains": 0} == {**self.study.sampling, "chains": 0}
        )
