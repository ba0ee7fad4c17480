"""Which config a run uses, and the faults of a YAML file that loading it would hide."""

import codecs
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import yaml

from likelynet.core.errors import UserError
from likelynet.core.storage import StrPath

DEFAULT_FILE = Path("config/config.yaml")
_NO_BREAK_SPACE = re.compile(r"^[^#\n'\"]*[\xa0\u202f]", re.MULTILINE)
_TIGHT_COLON = re.compile(r"^ *[\w\[\]]+:(?!//)\S", re.MULTILINE)


def read_text(path: StrPath) -> str:
    """A config or a sample sheet as text. Its encoding is not guessed."""
    try:
        raw = Path(path).read_bytes()
    except OSError as error:
        raise UserError(f"Could not read {path}: {error.strerror}.") from error
    wide = raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = raw.decode("utf-16" if wide else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = raw.count(b"\n", 0, error.start) + 1
        raise UserError(f"{path}, line {line}: this is not UTF-8. Save it as UTF-8.") from error
    if "\0" in text:
        raise UserError(f"{path} is not a UTF-8 text file. Save it as UTF-8.")
    return text


def read_config(path: StrPath) -> dict[str, Any]:
    text = read_text(path)
    if found := _NO_BREAK_SPACE.search(text):
        line = text.count("\n", 0, found.end()) + 1
        raise UserError(
            f"{path}, line {line}: there is a no-break space, as in text copied from a web page. "
            "Type a plain space, or put the value in quotes."
        )
    try:
        loader = yaml.SafeLoader(text)
        root = loader.get_single_node()
        if not isinstance(root, yaml.MappingNode):
            raise UserError(f"{path} must hold keys such as `datasets`, `models` and `analyses`.")
        _refuse_lossy(root, loader, path, set())
        return loader.construct_document(root)
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark or error.context_mark
        place = f"{path}, line {mark.line + 1}" if mark else path
        hint = _likely_cause(text, error)
        raise UserError(f"{place}: this is not valid YAML ({error.problem}). {hint}") from error
    except yaml.YAMLError as error:
        raise UserError(f"{path} is not valid YAML ({error}).") from error


def _likely_cause(text: str, error: yaml.MarkedYAMLError) -> str:
    if "\\t" in str(error.problem):
        return "Indent with spaces, not tabs."
    if tight := _TIGHT_COLON.search(text):
        line = text.count("\n", 0, tight.end()) + 1
        return f"Put a space after the colon in line {line}."
    return (
        "Check this line and the one above: keys of one level must be indented alike, brackets "
        "and quotes must be closed, and a value with a colon in it needs quotes."
    )


def _refuse_lossy(node: yaml.Node, loader: yaml.SafeLoader, path: StrPath, seen: set[int]) -> None:
    """YAML keeps only the last of two equal keys, and reads 010 as 8 and the key `no` as False."""

    def refuse(at: yaml.Node, problem: str) -> None:
        raise UserError(f"{path}, line {at.start_mark.line + 1}: {problem}")

    if id(node) in seen:
        return
    seen.add(id(node))
    children = node.value if isinstance(node, yaml.SequenceNode) else []
    if isinstance(node, yaml.MappingNode):
        names = set()
        for key, _ in node.value:
            if not isinstance(key, yaml.ScalarNode) or key.tag.endswith((":bool", ":null")):
                refuse(key, "YAML does not take this key as text. Put it in quotes.")
            if key.value in names:
                refuse(key, f"the key '{key.value}' is given twice.")
            names.add(key.value)
        children = [child for pair in node.value for child in pair]
    elif node.tag.endswith(":int") and isinstance(node, yaml.ScalarNode):
        number = loader.construct_yaml_int(node)
        if str(number) != node.value.replace("_", "").lstrip("+"):
            refuse(
                node, f"YAML reads {node.value} as {number}. If it is a label, put it in quotes."
            )
    for child in children:
        _refuse_lossy(child, loader, path, seen)


def choose(
    given: Mapping[str, Any], command_line: Mapping[str, Any], files: Iterable[StrPath] = ()
) -> dict[str, Any]:
    """The config to run, from Snakemake's `config` and the part of it that the command line gave.

    One that has both `datasets` and `analyses` is a whole study, and inherits nothing. Anything
    less amends config/config.yaml, whose `analyses` it replaces if it has any.
    """
    for path in files:
        read_config(path)
    if _is_whole(command_line):
        return dict(command_line)
    if _is_whole(given):
        base = given
    elif DEFAULT_FILE.is_file():
        base = read_config(DEFAULT_FILE)
    elif given:
        return dict(given)
    else:
        raise UserError(f"There is no {DEFAULT_FILE} here. Name a config with --configfile.")
    chosen = _merged(base, given)
    if "analyses" in command_line:
        chosen["analyses"] = command_line["analyses"]
    elif isinstance(command_line.get("datasets"), Mapping):
        for name in command_line["datasets"]:
            if name not in (chosen.get("analyses") or ()):
                raise UserError(f"The dataset '{name}' has no models. List them under `analyses`.")
    return chosen


def _is_whole(config: Mapping[str, Any]) -> bool:
    return "datasets" in config and "analyses" in config


def _merged(base: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    merged = dict(base)
    for key, value in changes.items():
        nested = isinstance(value, Mapping) and isinstance(base.get(key), Mapping)
        merged[key] = _merged(base[key], value) if nested else value
    return merged
