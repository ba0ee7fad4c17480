"""Which two columns of a list hold the nodes: those whose names or whose labels show it."""

from collections.abc import Collection
from itertools import combinations

from likelynet.readers import words
from likelynet.readers.files.delimited import SPACE, SPACED_LABELS
from likelynet.readers.request import Choice, Question, quoted
from likelynet.readers.tables.table import Table

Pair = tuple[int, int]
_SECONDS = {"1": "2", "a": "b", "i": "j", "x": "y"}
_SUFFIXES = (("er", "ee"), ("or", "ee"), ("er", "ed"))
_MOST_COLUMNS = 40
_UNCLEAR = "it is unclear which columns hold the two nodes. Name them with `source` and `target`."


def _by_usual_names(table: Table, keys: list[str]) -> Pair | None:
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


def _roles(table: Table, keys: list[str]) -> dict[str, int]:
    """Each column by the one word of its name that says more than that it holds labels."""
    found: dict[str, int] = {}
    for column, name in enumerate(table.names[:_MOST_COLUMNS]):
        telling = [word for word in words.parts(name) if word not in words.LABEL]
        if keys[column] and len(telling) == 1:
            found.setdefault(telling[0], column)
    return found


def _first_of(
    roles: dict[str, int], firsts: frozenset[str], seconds: frozenset[str]
) -> Pair | None:
    pairs = ((roles[a], roles[b]) for a in roles if a in firsts for b in roles if b in seconds)
    return next(pairs, None)


def two_kinds(table: Table) -> Pair | None:
    """Columns such as plant and pollinator."""
    pair = _first_of(_roles(table, table.names), words.HOSTS, words.VISITORS)
    return pair if pair and all(map(table.holds_text, pair)) else None


def named(table: Table, taken: Collection[int] = ()) -> Pair | None:
    """The two columns whose names say that they hold a pair."""
    keys = [words.key(name) if c not in taken else "" for c, name in enumerate(table.names)]
    if pair := _by_usual_names(table, keys):
        return pair
    roles = _roles(table, keys)
    inflected = (
        (column, roles[word[:-2] + passive])
        for word, column in roles.items()
        for active, passive in _SUFFIXES
        if word.endswith(active) and word[:-2] + passive in roles and word not in words.CONTEXT
    )
    pair = _first_of(roles, words.ACTORS, words.RECIPIENTS) or next(inflected, None)
    pair = pair or two_kinds(table)
    return pair if pair and not set(pair) & set(taken) else None


def _shared(table: Table, pair: Pair) -> int:
    """How many labels both columns have, if they could be the two ends of ties."""
    first, second = (table.values(column) for column in pair)
    alike = sum(row[pair[0]] == row[pair[1]] != "" for row in table.body)
    both = len(first & second)
    return both if 4 * both >= min(len(first), len(second)) and 2 * alike < len(table.body) else 0


def _choice(table: Table, pair: Pair, two_sides: bool = False) -> Choice:
    settings = {"source": table.option(pair[0]), "target": table.option(pair[1])}
    meaning = f"ties between {table.title(pair[0])} and {table.title(pair[1])}"
    if two_sides:
        return Choice(meaning + ", as two kinds of node", settings | {"bipartite": True})
    return Choice(meaning, settings)


def among_twins(table: Table, twins: list[list[int]]) -> Question:
    """Each row has two of everything, as in house1, member1, house2, member2."""
    choices = [_choice(table, (first, second)) for first, second in twins[:4]]
    both = ["+".join(table.names[run[end]] for run in twins[:2]) for end in (0, 1)]
    meaning = "ties between nodes that two columns identify together"
    choices.insert(0, Choice(meaning, dict(zip(("source", "target"), both, strict=True))))
    return table.request.ask(_UNCLEAR, choices, table.head[0].line)


def _rivals(table: Table, free: list[int]) -> list[Choice]:
    """The readings that are more likely than the first two columns, or as likely."""
    first, is_bipartite = (free[0], free[1]), table.request["bipartite"]
    varied = [c for c in free if len(table.values(c)) > 1 or len(table.body) < 3]
    likely = [c for c in varied[:_MOST_COLUMNS] if c not in table.having(words.CONTEXT)]
    texts = [column for column in likely if table.holds_text(column)]
    overlap = {pair: _shared(table, pair) for pair in combinations(likely, 2)}
    linked = sorted(filter(overlap.__getitem__, overlap), key=lambda pair: -overlap[pair])
    is_doubtful = table.has_header and not set(first) <= set(varied if is_bipartite else likely)
    if is_doubtful and (_shared(table, first) < 3 or not set(first) <= set(varied)):
        alike = [pair for pair in linked if len(set(pair) & set(texts)) != 1]
        sides = [_choice(table, pair, True) for pair in combinations(texts[:4], 2)]
        return [_choice(table, pair) for pair in alike[:3]] or sides
    own = _shared(table, first)
    better = [pair for pair in linked if set(pair) <= set(texts) and overlap[pair] > 2 * own]
    if is_bipartite or not better:
        return []
    others = [_choice(table, pair) for pair in better[:3]]
    return others if table.delimiter == SPACE else [*others, _choice(table, first, not own)]


def require_whole_labels(table: Table) -> None:
    """Refuse rows such as 'Ash Lee Birch Oh 4', whose first two words are one node."""
    if table.delimiter != SPACE or table.has_header or len(table.columns) < 4:
        return
    rows = [row.cells for row in table.body]
    if all(words.is_numeric(row[-1]) and all(map(words.is_text, row[:-1])) for row in rows) and (
        len(set(map(len, rows))) > 1 or not _shared(table, (0, 1))
    ):
        raise table.request.error(SPACED_LABELS, table.head[0].line)


def _unnamed(table: Table, free: list[int]) -> list[int]:
    request = table.request
    require_whole_labels(table)
    if len(free) > 2 and not request.auxiliary and (choices := _rivals(table, free)):
        spaces = " If labels have spaces in them, put them in quotes or separate the cells by tabs."
        raise request.ask(
            _UNCLEAR + spaces * (table.delimiter == SPACE and not table.has_header),
            choices,
            table.head[0].line,
        )
    if free[2:] and not request.auxiliary and set(free[:2]) & set(table.having(words.CONTEXT)):
        others = [column for column in free[2:] if table.holds_text(column)]
        if others:
            request.warn(
                f"{table.title(free[0])} and {table.title(free[1])} were taken as the nodes only "
                f"because they come before {table.title(others[0])}. Name the two columns with "
                "`source` and `target`."
            )
    return free


def find(table: Table, taken: Collection[int] = ()) -> Pair:
    """The source and target columns: as given, else by name, else the first two if unrivalled."""
    request = table.request
    source, target = table.given("source"), table.given("target")
    if source is None or target is None:
        other = table.called(words.COUNT | words.OCCASION | {"trials", "exposure"})
        free = [c for c in table.columns if c not in {*taken, *other}]
        pair = named(table, taken)
        lone = [c for c in table.called({"source", "target", "from", "to"}) if c not in taken]
        left = [c for c in (pair or free) if c not in (source, target)]
        needed = (source, target).count(None)
        if len(left) < needed or (lone and not pair and needed == 2):
            raise request.error(
                f"a list of pairs needs two columns of labels, and this row has "
                f"{quoted(table.head[0].filled)}. Name them with `source` and `target`, or check "
                "`format` and `delimiter`.",
                table.head[0].line,
            )
        left = left if pair or needed == 1 else _unnamed(table, left)
        source = left.pop(0) if source is None else source
        target = left.pop(0) if target is None else target
    if source == target:
        raise request.error("`source` and `target` name the same column.")
    return (target, source) if request["transpose"] else (source, target)
