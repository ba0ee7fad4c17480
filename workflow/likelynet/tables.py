"""Result tables, for users' own programs."""

from likelynet.core.tables import read_table

__all__ = ["read_table"]
