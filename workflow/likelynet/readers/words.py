"""The words by which cells and columns are recognised."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence


def _set(text: str) -> frozenset[str]:
    return frozenset(text.split())


MISSING = _set("na n/a n.a. n.a #n/a #na <na> nan null none nil missing . - -- ? \u2013 \u2014")
#: Ordinary given names, which as labels are never a spelling of NA.
NAMES = _set("Na Nan Nil")
YES = _set("1 yes y true t")
NO = _set("0 no n false f")
TRUTH = {"true": 1.0, "yes": 1.0, "false": 0.0, "no": 0.0}
TOTAL = _set("total totals grandtotal rowtotal columntotal rowsum rowsums colsum colsums")
#: Labels of a row of sums, but also of people.
SUM = _set("sum sums n tot all overall count freq f k s t") | {""}
_MARGIN = _set(
    "total totals sums abundance abundances mean average frequency richness degree indegree "
    "outdegree effort"
)

#: Names of a pair's columns, the most telling first.
ARCS = (
    ("source", "target"),
    ("from", "to"),
    ("sourceid", "targetid"),
    ("fromid", "toid"),
    ("fromnodeid", "tonodeid"),
    ("src", "dst"),
    ("ego", "alter"),
    ("egoid", "alterid"),
    ("sender", "receiver"),
    ("sender", "recipient"),
    ("actor", "receiver"),
    ("actor", "recipient"),
    ("actor", "partner"),
    ("giver", "receiver"),
    ("focal", "partner"),
    ("winner", "loser"),
    ("origin", "destination"),
    ("tail", "head"),
    ("nominator", "nominee"),
    ("who", "whom"),
)
ENDS = (("i", "j"), ("u", "v"))
LOOSE_ENDS = (("respondent", "nominee"), ("respondent", "friend"), ("plant", "pollinator"))
COUNT = _set("count counts weight weights n value frequency freq successes visits")
#: Parts of the name of a column that may hold effort.
EFFORT = _set("effort hour minute duration watch observed exposure trial scans samples")
REPORTER = _set("reporter respondent informant perceiver")
TIME = _set("time t timestamp datetime")
OCCASION = TIME | _set("date day week month year wave season session period hour")
#: Words within the name of a column.
DAY = _set("date day datetime timestamp")
PLACE = _set("site location place plot transect station feeder locality area patch room loc")
BEHAVIOUR = _set("behaviour behavior behaviours behaviors behav action activity")
#: Columns that say what kind of tie a row records.
KIND = BEHAVIOUR | _set("category type kind interaction relation layer modifier modifiers")
DURATION = _set("duration durations dur seconds secs sec minutes mins hours hrs")
PROPORTION = _set("proportion prop share fraction")
INDEX = _set("index rate sri hwi dsi csi ratio score percent percentage pct per")
#: What surrounds a tie, and is neither one of its ends nor an amount.
CONTEXT = (PLACE | KIND) | _set(
    "observer observers obs recorder coder video media file camera treatment condition trial "
    "sex gender class school grade habitat weather notes note comment comments remarks"
)
#: What a column beside a matrix may say of each row.
DESCRIPTION = CONTEXT | _set(
    "age rank id no number group family order genus species status mass weight size year date "
    "timestamp hours minutes remark race dept department team origin"
)
AMOUNT = COUNT | _set("num number total sum times tie edge link strength amount w x v wt cnt")
NO_AMOUNT = _set(
    "id ids uuid edgeid rowid row code timegroup rank order age draw draws tied outcome result "
    "status intensity distance dist lat latitude lon long longitude temperature temp fps length "
    "lesson round point flag valid sign rssi cage pen tank colony troop nest tag"
)
MOMENT = _set("start stop end onset offset begin date timestamp")
#: After another word, these make a name such as scan_no.
SERIAL = _set("id no nr num number code")
#: In the singular, these number the rows in which a pair comes back.
UNIT = _set("scan event bout sample observation follow survey visit night group flock party")
TRIALS = _set("trials scans samples total possible opportunities observed seen n")
BOUTS = _set("bouts nbouts numbouts events nevents count n frequency freq")
#: Beside a word such as actor, these add nothing.
LABEL = _set("id ids name names code col node label ind individual animal species sp taxon")
ACTORS = _set(
    "actor sender send giver initiator aggressor subject focal donor winner dominant source from "
    "ego performer signaller signaler"
)
RECIPIENTS = _set(
    "recipient receiver reciever receive partner target victim loser subordinate to alter "
    "neighbour neighbor associate interactant"
)
HOSTS = _set("plant plants flower host lower")
VISITORS = _set(
    "pollinator pollinators visitor visitors bee insect parasite parasitoid frugivore herbivore "
    "disperser higher"
)
#: What a log has in the place of an animal.
NOT_ANIMALS = _set(
    "self unknown unk unidentified unid other others group all everyone nobody noone extern "
    "externe external outside outsider observer human object start end nofocalsubject"
)
GROUP = _set("group groupid flock flockid party partyid event eventid sighting sightingid scan")
INDIVIDUAL = _set("individual individualid ind animal animalid bird member person")
IDENTIFIER = INDIVIDUAL | _set(
    "id ids node nodes nodeid name names label vertex ego egoid respondent respondentid student "
    "studentid pupil participant subject actor species"
)
NOMINEE = _set("friend nominee nomination nom alter choice bestfriend pal buddy")
KNOWN = frozenset().union(
    *ARCS, *ENDS, *LOOSE_ENDS, COUNT, REPORTER, OCCASION, GROUP, IDENTIFIER, {"trials", "exposure"}
)

_INVISIBLE = dict.fromkeys([0, 0x1A, 0x200B, 0x200E, 0x200F, 0xFEFF]) | {0xA0: " "}
_WHOLE_DECIMAL = re.compile(r"-?(0|[1-9][0-9]*)\.0+")
_NUMERIC = re.compile(r"[+\-\u2212]?[.,]?\d[\d.,\s]*([eE][+-]?\d+)?")
_PART = re.compile(r"[A-Z]+(?![a-z])|[^\W\d_][^\W\d_A-Z]*")
_NUMBERED = re.compile(r"(.*\D)(\d{1,6})(?:_TEXT)?[\W_]*")


def clean(cell: str) -> str:
    """A cell without what cannot be seen: outer spaces, marks, and how accents are composed."""
    if not (cell.isascii() and cell.isprintable()):
        cell = unicodedata.normalize("NFC", cell.translate(_INVISIBLE))
    return cell.strip()


def plain(cell: str) -> str:
    """`3.0` as `3`, and anything else as it is."""
    return cell.partition(".")[0] if "." in cell and _WHOLE_DECIMAL.fullmatch(cell) else cell


def key(name: str) -> str:
    """A column's name without case or punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", name).casefold()))


def parts(name: str) -> list[str]:
    """The words of a column's name: edge and id for `edgeID`."""
    return [word.casefold() for word in _PART.findall(name)]


def has(name: str, wanted: frozenset[str] | set[str]) -> bool:
    return key(name) in wanted or not wanted.isdisjoint(parts(name))


def is_margin(label: str) -> bool:
    """Whether a row or column of a matrix is named as one of totals, means or abundances."""
    is_count = re.match(r"(no\.?|number|#) of ", label, re.IGNORECASE)
    return bool(is_count) or (len(label) < 30 and has(label, _MARGIN))


def is_missing(cell: str) -> bool:
    return not cell or cell.lower() in MISSING


def is_numeric(cell: str) -> bool:
    return bool(_NUMERIC.fullmatch(cell))


def is_text(cell: str) -> bool:
    """Whether a cell cannot be a measurement."""
    return not (is_missing(cell) or is_numeric(cell) or cell.lower() in TRUTH)


def stem(name: str) -> str | None:
    """`friend` for `Friend_2`, `q2` for `Q2_1`, and None for a name that ends in no number."""
    match = _NUMBERED.fullmatch(unicodedata.normalize("NFKC", name))
    return word if match and (word := key(match[1])) and not word.isdigit() else None


def series(names: Sequence[str]) -> dict[str, list[int]]:
    """The positions of each run of numbered names, such as friend1, friend2, by stem."""
    found = defaultdict(list)
    for position, name in enumerate(names):
        if word := stem(name):
            found[word].append(position)
    return {word: places for word, places in found.items() if places[1:] or word in NOMINEE}


def folded(label: str) -> str:
    """What is left of a label when the usual slips of typing are undone."""
    return " ".join(unicodedata.normalize("NFKC", label).casefold().rstrip(".").split())


def is_decimal_comma(cell: str) -> bool:
    """Whether the cell is a whole number, or has a comma that cannot set off thousands."""
    return bool(re.fullmatch(r"-?\d+(,(\d\d?|\d{4,}))?|-?0,\d+", cell))
