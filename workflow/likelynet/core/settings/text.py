"""Settings typed as text, on the command line or in a cell of a sample sheet."""

import json
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from likelynet.core.errors import UserError
from likelynet.core.settings.validation import Schema, types_of

#: `year>=2010` is short for `year=>=2010`.
_COMPARISON = re.compile(r"([^=<>!]+)((?:[<>]|!=).*)")


def from_text(key: str, texts: Sequence[str], rule: Schema) -> Any:
    """Give `texts` the shape that `rule` wants. Validation then turns text into numbers."""
    if types_of(rule) == ["array"]:
        if "enum" in rule["items"] and list(texts) == ["none"]:
            return []
        return [item for text in texts for item in _items(key, text)]
    if types_of(rule) == ["object"]:
        return _mapping(key, texts, rule.get("additionalProperties"))
    return texts[-1]


def _json(key: str, text: str) -> Any:
    try:
        return json.loads(text)
    except ValueError as error:
        raise UserError(f"`{key}` is not valid JSON: {error}.") from error


def _items(key: str, text: str) -> list[Any]:
    if text.lstrip().startswith("["):
        return _json(key, text)
    return [item.strip() for item in text.split(",")]


def _mapping(key: str, texts: Sequence[str], rule: Schema | None) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for text in texts:
        if rule is None and text.endswith(".json") and Path(text).is_file():
            text = Path(text).read_text(encoding="utf-8-sig")
        if text.lstrip().startswith("{"):
            found |= _json(key, text)
            continue
        if key == "where" and (compared := _COMPARISON.fullmatch(text)):
            text = "=".join(compared.groups())
        name, equals, value = (part.strip() for part in text.partition("="))
        if rule is None or not equals:
            form = "a JSON object, or a .json file that holds one" if rule is None else "NAME=VALUE"
            raise UserError(f"`{key}` takes {form}, but it is '{text}'.")
        types = types_of(rule)
        if "string" in types and "array" in types and name in found:
            earlier = found[name]
            found[name] = [*earlier, value] if isinstance(earlier, list) else [earlier, value]
        elif name in found:
            raise UserError(f"`{key}` is given twice for '{name}'.")
        elif "string" not in types and "," in value:
            found[name] = [None if item in ("", "null") else item for item in _items(key, value)]
        else:
            found[name] = value
    return found
