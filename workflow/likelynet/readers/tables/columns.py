"""Which columns of a list of pairs are which."""

from collections.abc import Mapping

from likelynet.readers import words
from likelynet.readers.file_keys import is_file_name
from likelynet.readers.files import parts
from likelynet.readers.tables import ends, measures
from likelynet.readers.tables.table import Table
from likelynet.readers.tables.where import is_bound


def is_off(value: object) -> bool:
    return str(value).lower() == "none"


def constant_trials(value: object) -> int | None:
    """The `trials` option as a number, if it is one."""
    text = words.plain(str(value))
    return int(text) if text.removeprefix("-").isdecimal() and len(text) < 100 else None


def _is_elsewhere(table: Table, role: str) -> bool:
    """Whether effort is given as a number, a file or a node attribute, and not as a column."""
    request, wanted = table.request, table.request[role]
    if role not in ("trials", "exposure") or wanted is None or table.has(wanted):
        return False
    has_attributes = request["nodes"] or request["format"] == "graph"
    return bool(is_file_name(wanted) or parts.beside(request, wanted)) or (
        role == "exposure" and bool(has_attributes or words.is_numeric(str(wanted)))
    )


def covariates(table: Table) -> list[int]:
    names = [] if table.request["pair_table"] else table.request["pair_columns"] or []
    return [table.find(name, "pair_columns") for name in names]


def note_unused_effort(table: Table, roles: Mapping[str, int]) -> None:
    if "trials" in roles or "exposure" in roles or table.request["presence"]:
        return
    taken = {*roles.values(), *table.filters, *table.called(words.OCCASION)}
    unused = [column for column in table.columns if column not in taken]
    bounds = measures.bounding(table, roles["count"], unused) if "count" in roles else []
    for column in unused:
        if column in bounds or any(part in words.key(table.names[column]) for part in words.EFFORT):
            table.request.note(
                f"{table.title(column)} may be effort, but was not used, so every pair counts as "
                "watched equally. To use it, name it as `exposure` (a time) or `trials` (a count)."
            )


def edge_roles(table: Table) -> dict[str, int]:
    """The column of each role that an edge list fills."""
    request = table.request
    optional = ["count", "trials", "exposure", "reporter"]
    if constant_trials(request["trials"]) is not None:
        optional.remove("trials")
    optional = [role for role in optional if not _is_elsewhere(table, role)]
    optional = [role for role in optional if request[role] is None or not is_off(request[role])]
    roles = {role: column for role in optional if (column := table.given(role)) is not None}
    # A count can have a bound in `where`, and still be the count.
    bounded = {c for c, wanted in table.filters.items() if wanted and all(map(is_bound, wanted))}
    filters = set(table.filters) - (bounded & {*table.having(words.AMOUNT | words.DURATION)})
    reserved = {*filters, *covariates(table), *table.find_all("occasion")}
    # A respondent may well be the source too.
    amounts = {column for role, column in roles.items() if role != "reporter"}
    reporter = set() if ends.named(table) else {roles.get("reporter", -1)}
    roles["source"], roles["target"] = ends.find(
        table, amounts | reporter | {*table.find_all("occasion")}
    )
    if amounts & {roles["source"], roles["target"]}:
        raise request.error("a column of labels is also named as `count`, `trials` or `exposure`.")
    names = {"trials": {"trials"}, "exposure": {"exposure"}, "reporter": words.REPORTER}
    if request["trials"] is None and not table.called({"trials", "exposure"}):
        names["exposure"] = {"effort"}
    for role in optional:
        taken = reserved | set(roles.values())
        if role in names and role not in roles:
            found = [column for column in table.called(names[role]) if column not in taken]
            roles |= {role: found[0]} if found else {}
    if "count" in optional and "count" not in roles:
        column = measures.count_column(
            table, reserved | set(roles.values()), (roles["source"], roles["target"])
        )
        roles |= {} if column is None else {"count": column}
    order = ("source", "target", "count", "trials", "exposure", "reporter")
    return {role: roles[role] for role in order if role in roles}
