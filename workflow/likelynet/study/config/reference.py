"""What is written from the schemas and the catalogue, by running this module."""

import json
import re
from pathlib import Path

from likelynet.core.resources import WORKFLOW
from likelynet.core.settings import schema
from likelynet.core.settings.validation import Schema, types_of
from likelynet.core.storage import write_text
from likelynet.models.catalogue import CATALOGUE

MARKER = "<!-- The rest is written by `python -m likelynet.study.config.reference`. -->"
MODEL_SCHEMA = WORKFLOW / "schemas" / "model.schema.yaml"
_WORDS = {"array": "list", "object": "mapping", "string": "text", "boolean": "true, false"}


def _values(rule: Schema) -> str:
    choices = rule.get("enum") or rule.get("examples") or rule.get("items", {}).get("enum")
    if choices:
        return "list of " * ("items" in rule) + ", ".join(f"`{choice}`" for choice in choices)
    return " or ".join(_WORDS.get(name, name) for name in types_of(rule) or ["object"])


def _default(rule: Schema) -> str:
    return "`{}`".format(json.dumps(rule["default"]).strip('"')) if "default" in rule else ""


def _table(title: str, rule: Schema) -> str:
    rows = [
        f"| `{key}` | {_values(item)} | {_default(item)} | {item['description']} |"
        for key, item in rule["properties"].items()
    ]
    head = ["| Key | Values | Default | Meaning |", "| --- | --- | --- | --- |"]
    return "\n".join([f"### {title}", "", rule["description"], "", *head, *rows])


def tables() -> str:
    origin = schema("config")["$defs"]["origin"]
    sections = {
        "Top level": schema("config"),
        "A dataset": schema("dataset"),
        "Many files, or a simulation": origin,
        "`simulate`": origin["properties"]["simulate"],
        "A model": schema("model"),
        "`sampling`": schema("sampling"),
        "`outputs`": schema("outputs"),
    }
    return "\n\n".join(_table(title, rule) for title, rule in sections.items()) + "\n"


def updated(readme: str) -> str:
    return f"{readme.partition(MARKER)[0]}{MARKER}\n\n{tables()}"


def with_catalogue(model_schema: str) -> str:
    """The schema's text, with the built-in names that editors and `--help` offer."""
    for role, entries in CATALOGUE.items():
        examples = rf"(?s)(\n  {role}:\n.*?examples: )\[.*?\]"
        model_schema = re.sub(examples, rf"\1[{', '.join(entries)}]", model_schema, count=1)
    return model_schema


if __name__ == "__main__":
    for path, rewrite in (MODEL_SCHEMA, with_catalogue), (Path("config/README.md"), updated):
        write_text(path, rewrite(path.read_text(encoding="utf-8")))
