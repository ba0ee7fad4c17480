"""The dataset keys that name a file besides the main one."""

import re

FILE_KEYS = ("nodes", "impossible", "pair_table")
_FILE_NAME = re.compile(
    r".+\.(csv|tsv|txt|dat|dl|xlsx?|ods|rds|rda|rdata|sav|dta|net|gz|zip)", re.IGNORECASE
)


def is_file_name(effort: object) -> bool:
    """Whether `trials` or `exposure` names a file, and not a column or an object."""
    return bool(_FILE_NAME.fullmatch(str(effort)))
