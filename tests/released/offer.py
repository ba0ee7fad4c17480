"""What an installed likelynet offers, in a form that can be compared between releases."""

import csv
import inspect
import json
import re
from pathlib import Path

import likelynet
import yaml
from likelynet import cli, exports, tables
from likelynet.resources import WORKFLOW

POSTERIOR = """labels size diagnostics parameter_table draws_of theta edge_probabilities
type_probabilities sample_networks evaluate product_average save"""


def _arguments(function):
    if not callable(function):
        return None
    parameters = inspect.signature(function).parameters.values()
    return [[p.name, p.kind.name, None if p.default is p.empty else p.default] for p in parameters]


def api():
    found = {name: getattr(likelynet, name) for name in ("read", "fit", "load")}
    found |= {"sampled_graphs": exports.sampled_graphs, "read_table": tables.read_table}
    found |= {f"Posterior.{n}": getattr(likelynet.Posterior, n) for n in POSTERIOR.split()}
    return json.loads(json.dumps({name: _arguments(each) for name, each in found.items()}))


def _keys(rule, place):
    for name, each in {**rule.get("properties", {}), **rule.get("$defs", {})}.items():
        choices = each.get("enum") or each.get("examples") or each.get("items", {}).get("enum")
        kinds = each.get("type", [])
        kinds = [kinds] if isinstance(kinds, str) else kinds
        about = {"default": each.get("default"), "choices": choices or [], "types": kinds}
        yield f"{place}.{name}", about
        yield from _keys(each, f"{place}.{name}")


def keys():
    return {
        key: about
        for path in sorted(WORKFLOW.glob("schemas/*.yaml"))
        for key, about in _keys(yaml.safe_load(path.read_text()), path.name.partition(".")[0])
    }


def options():
    commands = {name: cli.main.get_command(None, name) for name in ("inspect", "fit", "init")}
    return {
        name: sorted(flag for p in command.params for flag in [*p.opts, *p.secondary_opts])
        for name, command in commands.items()
    }


def rules():
    text = "\n".join(
        path.read_text() for path in [WORKFLOW / "Snakefile", *WORKFLOW.glob("rules/*")]
    )
    return sorted(re.findall(r"^rule (\w+):", text, re.MULTILINE))


def files(results):
    """Each result file, with its columns or keys."""
    found = {}
    for path in sorted(Path(results).rglob("[!.]*.*")):
        name, fields = path.relative_to(results).as_posix(), []
        if path.suffix == ".csv":
            fields = next(csv.reader(path.read_text(encoding="utf-8").splitlines()))
        elif path.suffix == ".json":
            fields = sorted(json.loads(path.read_text(encoding="utf-8")))
        if not name.startswith(("logs/", "benchmarks/")):
            found[name] = fields
    return found
