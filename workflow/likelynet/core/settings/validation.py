"""Check settings against a schema, and word the first fault for a person."""

import os
import re
from collections.abc import Mapping
from datetime import date
from typing import Any

from jsonschema import Draft202012Validator, ValidationError

from likelynet.core.errors import UserError, nearest
from likelynet.core.settings.schemas import schema

Schema = Mapping[str, Any]

SECTIONS = {
    "dataset": "a dataset",
    "model": "a model",
    "sampling": "`sampling`",
    "outputs": "`outputs`",
}
_TYPE_WORDS = {
    "array": "a list",
    "boolean": "true or false",
    "integer": "a whole number",
    "null": "null",
    "number": "a number",
    "object": "a mapping of keys to values",
    "string": "text",
}
_LIMIT_WORDS = {
    "minimum": "be at least {}",
    "maximum": "be at most {}",
    "exclusiveMinimum": "be above {}",
    "exclusiveMaximum": "be below {}",
    "minItems": "have at least {} item(s)",
    "maxItems": "have at most {} item(s)",
    "minProperties": "have at least {} key(s)",
    "uniqueItems": "have no item twice",
}
_TRUTH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_NUMBER = re.compile(r"[+-]?((\d+\.?\d*|\.\d+)(e[+-]?\d+)?|inf)", re.IGNORECASE)
_TIGHT_COLON = re.compile(r"[A-Za-z_][\w\[\]]+:(?!//)\S")


def types_of(rule: Schema) -> list[str]:
    declared = rule.get("type", [])
    return [declared] if isinstance(declared, str) else declared


def validated(values: Any, rule: Schema, where: str = "") -> Any:
    """`values` as plain JSON types, or a UserError that names the key at fault."""
    plain = _typed(values, rule)
    faults = Draft202012Validator(rule).iter_errors(plain)
    # A mistyped key comes first, as it is often the cause of the other faults.
    fault = min(faults, key=lambda f: f.validator != "additionalProperties", default=None)
    if fault is not None:
        raise UserError(_message(fault, where))
    return plain


def _typed(value: Any, rule: Schema) -> Any:
    """Mend what has one reading: a blank key, 1e-3 as text, 4.0, one item for a list."""
    types = types_of(rule)
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, os.PathLike | date):
        value = str(value)
    if value is None:
        return {} if types == ["object"] else None
    if isinstance(value, Mapping):
        known, other = rule.get("properties", {}), rule.get("additionalProperties") or {}
        return {
            str(key): _typed(item, known.get(key, other))
            for key, item in value.items()
            if item is not None or key not in known
        }
    if isinstance(value, list | tuple):
        return [_typed(item, rule.get("items", {})) for item in value]
    if types in (["array"], ["array", "string"]):
        return [_typed(value, rule.get("items", {}))]
    return _scalar(value, types)


def _scalar(value: Any, types: list[str]) -> Any:
    if isinstance(value, str) and "string" not in types:
        if "boolean" in types:
            return _TRUTH.get(value.strip().lower(), value)
        if {"integer", "number"} & set(types) and _NUMBER.fullmatch(value.strip()):
            value = int(value) if value.strip().isdigit() else float(value)
    if value != value:
        return "NaN"  # as a number it would pass every limit
    if isinstance(value, float) and "integer" in types and value.is_integer():
        return int(value)
    if type(value) is int and types == ["string"]:
        return str(value)
    return value


def _message(fault: ValidationError, where: str) -> str:
    steps = (f"[{step}]" if isinstance(step, int) else f".{step}" for step in fault.absolute_path)
    place = (where + "".join(steps)).lstrip(".")
    rule: Any = fault.schema
    value: Any = fault.instance
    limit: Any = fault.validator_value
    if fault.validator == "additionalProperties":
        key = next(key for key in value if key not in rule["properties"])
        return _unknown_key(key, value[key], rule, place)
    subject = f"`{place or 'The config'}`"
    if fault.validator == "enum":
        return f"{subject} cannot be {value!r}. {nearest(str(value).lower(), limit)}"
    if fault.validator == "required":
        return f"{subject} lacks the key '{next(key for key in limit if key not in value)}'."
    if fault.validator == "type":
        need = "be " + " or ".join(_TYPE_WORDS[name] for name in types_of(rule))
    elif fault.validator in _LIMIT_WORDS:
        need = _LIMIT_WORDS[str(fault.validator)].format(limit)
    else:
        need = f"match {limit}"
    found = "it is blank" if value is None else f"it is {value!r}"
    hint = rule.get("description", "")
    if fault.validator == "type" and re.fullmatch(r"[\d.]+(,[\d.]+)+", str(value)):
        hint = "Write a number with a decimal point and no commas."
    if fault.validator == "type" and _TIGHT_COLON.match(str(value)):
        hint = "Put a space after the colon."
    return f"{subject} must {need}, but {found}. {hint}".strip()


def _unknown_key(key: str, value: Any, rule: Schema, place: str) -> str:
    opening = f"Unknown key '{key}'" + (f" in `{place}`." if place else ".")
    if _TIGHT_COLON.match(key):
        return f"{opening} Put a space after the colon."
    homes = [words for name, words in SECTIONS.items() if key in schema(name)["properties"]]
    if homes:
        return f"{opening} It is a key of {homes[0]}: move it there."
    stray = not place and isinstance(value, dict | list)
    indent = " If it belongs under the key above it, indent it." if stray else ""
    return f"{opening} {nearest(key.lower(), rule['properties'])}{indent}"
