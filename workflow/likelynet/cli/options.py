"""Command-line options, made from the schemas: an option is the config key with dashes."""

import re
import shlex
from collections.abc import Mapping
from typing import Any

import click

from likelynet.core import settings
from likelynet.core.settings.text import from_text
from likelynet.core.settings.validation import Schema, types_of

# These name a file to fetch, or steer a rule that has no counterpart on the command line.
_CONFIG_ONLY = {
    "path",
    "url",
    "file_name",
    "optional",
    "comparison",
    "comparison_pairs",
    "recovery_repeats",
}
_METAVARS = {"integer": "N", "number": "X", "array": "A,B,...", "object": "NAME=VALUE"}


class SettingOption(click.Option):
    def __init__(self, section: str, key: str, rule: Schema) -> None:
        self.section, self.rule = section, rule
        flag, types = key.replace("_", "-"), types_of(rule)
        if types == ["boolean"]:
            names = f"--{flag}/--no-{flag}" if rule.get("default") else f"--{flag}"
            super().__init__([names], is_flag=True, default=rule.get("default"), help=_help(rule))
        else:
            super().__init__([f"--{flag}"], multiple=True, metavar=_metavar(rule), help=_help(rule))


def _metavar(rule: Schema) -> str:
    if "enum" in rule:
        return "|".join(rule["enum"]) if len(rule["enum"]) < 4 else "CHOICE"
    if types_of(rule) == ["object"] and "additionalProperties" not in rule:
        return "JSON"
    return _METAVARS.get(types_of(rule)[0], "TEXT")


def _as_typed(description: str) -> str:
    """A description's examples as the command line takes them: `beta: [0, 1]` is beta=0,1."""

    def example(found: re.Match[str]) -> str:
        value = found[2].strip("[]").replace(" ", "") if found[2][0] == "[" else found[2]
        return shlex.quote(f"{found[1]}={value}")

    return re.sub(r"`([\w\[\]]+): ([^`]+)`", example, description)


def _help(rule: Schema) -> str:
    choices = rule.get("enum") or rule.get("examples") or []
    if "enum" in rule.get("items", {}):
        choices = [*rule["items"]["enum"], "none"]
    listed = f" Choices: {', '.join(choices)}." if len(choices) > 3 else ""
    shown = "default" in rule and not isinstance(rule["default"], bool)
    return (
        _as_typed(rule["description"])
        + listed
        + (f"  [default: {rule['default']}]" if shown else "")
    )


def options_of(*sections: str) -> list[click.Parameter]:
    return [
        SettingOption(section, key, rule)
        for section in sections
        for key, rule in settings.schema(section)["properties"].items()
        if key not in _CONFIG_ONLY
    ]


def resolved(section: str, values: Mapping[str, Any]) -> dict[str, Any]:
    """The settings of one section, from the values of the running command's options."""
    given = {}
    for key, rule in settings.schema(section)["properties"].items():
        value = values.get(key)
        if isinstance(value, bool):
            given[key] = value
        elif value:
            given[key] = from_text(key, value, rule)
    return settings.resolve(section, given)


class SectionedCommand(click.Command):
    """A command whose help lists its options under their sections of the config."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if any(argument.partition("=")[0] == "--effort" for argument in args):
            raise click.UsageError("Give effort as --exposure (a time) or --trials (a count).", ctx)
        return super().parse_args(ctx, args)

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        rows: dict[str, list[tuple[str, str]]] = {"Options": []}
        for option in self.get_params(ctx):
            if isinstance(option, click.Option) and (row := option.get_help_record(ctx)):
                section = f"{getattr(option, 'section', '')} options".strip().capitalize()
                rows.setdefault(section, []).append(row)
        for title, section_rows in rows.items():
            with formatter.section(title):
                formatter.write_dl(section_rows)
