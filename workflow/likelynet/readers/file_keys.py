"""The dataset keys that name a file besides the main one."""

FILE_KEYS = ("nodes", "impossible", "pair_table")
