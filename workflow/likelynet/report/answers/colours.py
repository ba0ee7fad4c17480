"""The colours of communities, in the network's picture and in the explorer."""

import numpy as np

from likelynet.report.figures.style import BLACK, PALETTE
from likelynet.results.analysis import Analysis
from likelynet.results.answers import found_communities

_COLOURS = tuple(colour for colour in PALETTE if colour != BLACK)
_OTHERS = "#DDDDDD"
CAPTION = "A node's colour is its community. Any that are small, or that have no tie, are grey."


def community_colours(analysis: Analysis) -> np.ndarray | None:
    """For each row of nodes.csv. None if no communities were found."""
    if (table := found_communities(analysis)) is None:
        return None
    number = table["community"].to_numpy()
    return np.array([_OTHERS, *_COLOURS])[number * (number <= len(_COLOURS))]


def community_key(colours: np.ndarray) -> list[tuple[str, str]]:
    names = {colour: f"Community {number}" for number, colour in enumerate(_COLOURS, 1)}
    return [(name, c) for c, name in (names | {_OTHERS: "Others"}).items() if c in colours]
