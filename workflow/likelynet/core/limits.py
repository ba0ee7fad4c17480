"""Limits, far above real studies, past which a file or model is refused to spare the memory."""

from likelynet.core.errors import UserError

FILE_BYTES = 1_000_000_000
LINE_BYTES = 20_000_000
WORKBOOK_BYTES = 300_000_000
GRAPH_BYTES = 300_000_000
ROWS = 20_000_000
CELLS = 110_000_000
DISTINCT_CELLS = 12_000_000
WORKBOOK_CELLS = 20_000_000
NODES = 5_000_000
PAIRS = 20_000_000
#: Pairs of group members, counted again for each group that they share.
CO_OCCURRENCES = 500_000_000
#: Pairs that a model may evaluate singly.
PAIRS_ONE_BY_ONE = 1_000_000
#: Stan's integers have 32 bits.
COUNT = 2**31 - 1

#: An archive that unpacks to more than (bytes, times its own size) is taken for a bomb.
GZIP_EXPANSION = (64_000_000, 200)
WORKBOOK_EXPANSION = (10_000_000, 100)


def require(amount: int, limit: int, what: str, where: object) -> None:
    if amount > limit:
        raise UserError(f"{where}: too many {what} ({amount:,} or more). The limit is {limit:,}.")


def require_expansion(unpacked: int, packed: int, limit: tuple[int, int], where: object) -> None:
    size, ratio = limit
    if unpacked > max(size, ratio * packed):
        raise UserError(
            f"{where}: it unpacks to over {size:,} bytes and over {ratio} times its own size, "
            "which is past the limit for compressed files. If it is genuine, give it as plain text."
        )
