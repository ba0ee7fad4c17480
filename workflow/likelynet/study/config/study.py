"""A whole config, checked and resolved."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Self

from likelynet.checks.choice import plan
from likelynet.core import settings
from likelynet.core.errors import UserError, nearest
from likelynet.core.settings.validation import validated
from likelynet.questions.regression.formula import parse
from likelynet.study.config import datasets, names

Resolved = dict[str, Any]


@dataclass(frozen=True)
class Study:
    """Only the datasets and models that an analysis uses are kept, though all are checked."""

    datasets: dict[str, Resolved]
    models: dict[str, Resolved]
    #: The names of the models of each dataset.
    analyses: dict[str, list[str]]
    #: The datasets of each entry that stands for many files.
    collections: dict[str, list[str]]
    sampling: Resolved
    outputs: Resolved
    offline: bool
    paper: bool
    custom_rules: list[str]
    custom_targets: list[str]

    @classmethod
    def of(cls, config: Mapping[str, Any]) -> Self:
        top = settings.with_defaults("config", validated(config, _outline()))
        entries = {name: datasets.expand(name, entry) for name, entry in top["datasets"].items()}
        models = {
            name: settings.resolve("model", model, f"models.{name}")
            for name, model in top.get("models", {}).items()
        }
        collections = {
            name: [member for member, _ in members]
            for name, members in entries.items()
            if members[0][0] != name
        }
        names.check("dataset", [*entries, *(name for of in collections.values() for name in of)])
        names.check("model", models)
        models.setdefault(plan.AUTO, plan.automatic())
        chosen = _checked_analyses(top["analyses"], entries, models)
        for path in top["custom_rules"]:
            if not os.path.isfile(path):
                raise UserError(f"`custom_rules`: {path} does not exist.")
        outputs = settings.resolve("outputs", top.get("outputs", {}), "outputs")
        for formula in outputs.get("regressions", []):
            parse(formula)
        return cls(
            datasets={name: keys for entry in chosen for name, keys in entries[entry]},
            models={name: models[name] for used in chosen.values() for name in used},
            analyses={name: used for entry, used in chosen.items() for name, _ in entries[entry]},
            collections={name: members for name, members in collections.items() if name in chosen},
            sampling=settings.resolve("sampling", top.get("sampling", {}), "sampling"),
            outputs=outputs,
            offline=top["offline"],
            paper=top["paper"],
            custom_rules=top["custom_rules"],
            custom_targets=top["custom_targets"],
        )

    @property
    def automatic(self) -> list[str]:
        """`auto`, if an analysis uses it and the config has no model of its own by that name."""
        return [name for name, model in self.models.items() if plan.is_automatic(model)]

    def analyses_of(self, datasets: Iterable[str]) -> list[tuple[str, str]]:
        return [(dataset, model) for dataset in datasets for model in self.analyses[dataset]]


def _outline() -> dict[str, Any]:
    """The config's schema without its sections, which are each checked with their own."""
    rule = settings.schema("config")
    sections = {
        name: {"type": "object", "description": rule["properties"][name]["description"]}
        for name in ("datasets", "models", "sampling", "outputs")
    }
    return rule | {
        "properties": rule["properties"] | sections,
        "required": ["datasets", "analyses"],
    }


def _checked_analyses(
    analyses: dict[str, list[str]], entries: Mapping[str, Any], models: Mapping[str, Any]
) -> dict[str, list[str]]:
    for dataset, used in analyses.items():
        if dataset not in entries:
            raise UserError(
                f"`analyses` names the dataset '{dataset}', which is not under `datasets`. "
                + nearest(dataset, entries)
            )
        for model in used:
            if model not in models:
                raise UserError(
                    f"`analyses.{dataset}` names the model '{model}', which is not under `models`. "
                    + nearest(model, models)
                )
    if not any(analyses.values()):
        raise UserError("`analyses` is empty. List the models to fit to each dataset.")
    return {dataset: used for dataset, used in analyses.items() if used}
