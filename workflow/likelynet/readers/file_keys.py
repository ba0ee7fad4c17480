"""The dataset keys that name a file besides the main one."""

import os
import re

FILE_KEYS = ("nodes", "impossible", "pair_table")
_FILE_NAME = re.compile(
    r".+\.(csv|tsv|txt|dat|dl|xlsx?|ods|rds|rda|rdata|z?sav|dta|net|paj|graphml|gml|gz|bz2|xz|zip)",
    re.IGNORECASE,
)
_HAS_PARTS = re.compile(r"\.(rds|rda|rdata|xlsx?|ods|paj|net|dl|dat)$", re.IGNORECASE)


def is_file_name(effort: object) -> bool:
    """Whether `trials` or `exposure` names a file, and not a column or an object."""
    return bool(_FILE_NAME.fullmatch(str(effort)))


def is_within(name: str, main: str) -> bool:
    """Whether an option may name a part of the `main` file, since it names no file of its own."""
    if os.path.exists(os.path.expanduser(name)):
        return False
    return main.lower().endswith(".zip") or bool(_HAS_PARTS.search(main) and not is_file_name(name))
