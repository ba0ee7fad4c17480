"""Which columns of a list of pairs are which."""

from collections.abc import Collection, Mapping

from likelynet.readers import words
from likelynet.readers.request import quoted
from likelynet.readers.tables.header import is_numeric_column
from likelynet.readers.tables.table import Table

_SECONDS = {"1": "2", "a": "b", "i": "j", "x": "y"}


def named_ends(table: Table, taken: Collection[int] = ()) -> tuple[int, int] | None:
    """The two columns whose names say that they hold a pair."""
    keys = [words.key(name) if c not in taken else "" for c, name in enumerate(table.names)]
    twins = [(key, key[:-1] + _SECONDS[key[-1]]) for key in keys if key[1:] and key[-1] in _SECONDS]
    twins = [
        (first, second)
        for first, second in twins
        if first[:-1] not in words.NOMINEE and not {first[:-1] + "3", first[:-1] + "c"} & set(keys)
    ]
    # node1 and node2 come before sex1 and sex2, wherever they stand.
    twins.sort(key=lambda pair: pair[0][:-1] not in words.IDENTIFIER)
    leading = [key for key in keys if key and key not in words.OCCASION][:2]
    twins = [pair for pair in twins if pair[0][:-1] in words.IDENTIFIER or list(pair) == leading]
    for first, second in (*words.ARCS, *words.ENDS, *words.LOOSE_ENDS, *twins):
        if first in keys and second in keys:
            return keys.index(first), keys.index(second)
    return None


def ends(table: Table, taken: Collection[int] = ()) -> tuple[int, int]:
    """The source and target columns: as given, else by name, else the first two."""
    request = table.request
    source, target = table.given("source"), table.given("target")
    if source is None or target is None:
        other = table.called(words.COUNT | words.OCCASION | {"trials", "exposure"})
        free = [c for c in table.columns if c not in {*taken, *other}]
        named = named_ends(table, taken)
        lone = [c for c in table.called({"source", "target", "from", "to"}) if c not in taken]
        left = [c for c in (named or free) if c not in (source, target)]
        needed = (source, target).count(None)
        if len(left) < needed or (lone and not named and needed == 2):
            raise request.error(
                f"a list of pairs needs two columns of labels, and this row has "
                f"{quoted(table.head[0].filled)}. Name them with `source` and `target`, or check "
                "`format` and `delimiter`.",
                table.head[0].line,
            )
        source = left.pop(0) if source is None else source
        target = left.pop(0) if target is None else target
    if source == target:
        raise request.error("`source` and `target` name the same column.")
    return (target, source) if request["transpose"] else (source, target)


def is_off(value: object) -> bool:
    return str(value).lower() == "none"


def constant_trials(value: object) -> int | None:
    """The `trials` option as a number, if it is one."""
    text = words.plain(str(value))
    return int(text) if text.removeprefix("-").isdecimal() and len(text) < 100 else None


def _count(table: Table, taken: Collection[int]) -> int | None:
    """The column of counts, where the user named none."""
    free = [column for column in table.columns if column not in taken]
    candidates = [column for column in table.called(words.COUNT) if column in free]
    if not candidates:
        others = set(table.called(words.OCCASION | words.IDENTIFIER))
        free = [column for column in free if column not in others]
        candidates = [c for c in free if is_numeric_column(table.body, c, share=0.5)]
    if len(candidates) > 1:
        raise table.request.error(
            f"the counts could be in {', '.join(map(table.title, candidates[:12]))}. Name the "
            "column with `count`, or set `count` to none to count each row once.",
            table.head[0].line,
        )
    return candidates[0] if candidates else None


def covariates(table: Table) -> list[int]:
    names = [] if table.request["pair_table"] else table.request["pair_columns"] or []
    return [table.find(name, "pair_columns") for name in names]


def note_unused_effort(table: Table, roles: Mapping[str, int]) -> None:
    if "trials" in roles or "exposure" in roles:
        return
    for column in table.columns:
        name = words.key(table.names[column])
        unused = column not in {*roles.values(), *table.filters} and name not in words.OCCASION
        if unused and any(part in name for part in words.EFFORT):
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
    optional = [role for role in optional if request[role] is None or not is_off(request[role])]
    roles = {role: column for role in optional if (column := table.given(role)) is not None}
    reserved = {*table.filters, *covariates(table)}
    # A respondent may well be the source too.
    measures = {column for role, column in roles.items() if role != "reporter"}
    reporter = set() if named_ends(table) else {roles.get("reporter", -1)}
    roles["source"], roles["target"] = ends(table, measures | reporter)
    if measures & {roles["source"], roles["target"]}:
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
        column = _count(table, reserved | set(roles.values()))
        roles |= {} if column is None else {"count": column}
    order = ("source", "target", "count", "trials", "exposure", "reporter")
    return {role: roles[role] for role in order if role in roles}
