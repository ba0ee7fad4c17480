"""Which analysis each of the paper's figures is drawn from. The standard library is enough here."""

from typing import NamedTuple

TWO_TYPES = "dolphins", "two_types"
THREE_TYPES = "dolphins", "three_types"
SCHOOL = "addhealth", "reporters"


class PaperFigure(NamedTuple):
    number: int
    dataset: str
    model: str
    caption: str
    narrow: bool = False


FIGURES = (
    PaperFigure(
        1,
        *TWO_TYPES,
        "How often each pair of 13 male dolphins swam together (Connor, Smolker and Richards "
        "1992), as a matrix and as a histogram.",
    ),
    PaperFigure(
        2,
        *TWO_TYPES,
        "The model with two types. (a) Two of the sampled networks, chosen to differ in the tie "
        "between dolphins 1 and 8. (b) Each pair's probability of a tie.",
    ),
    PaperFigure(
        3,
        *TWO_TYPES,
        "The chains of the same fit, a colour each, thinned to about 500 draws. (a) Their log "
        "probability. (b) The parameters, alone and in pairs.",
    ),
    PaperFigure(
        4,
        *TWO_TYPES,
        "Predictive checks of the model with two types. (a) Counts in five replicates against the "
        "real ones. (b) Discrepancies for 500 draws; p is the share of all draws that lie above "
        "the diagonal.",
    ),
    PaperFigure(
        5,
        *THREE_TYPES,
        "The model with three types. (a) Replicated against real counts, shaded by the type that "
        "is likeliest for each count. (b) The weak and strong ties.",
    ),
    PaperFigure(
        6,
        *SCHOOL,
        "Discrepancies of the reporter model on Add Health community 38, which we infer to be the "
        "paper's school. A p-value near 1 warns of overfitting.",
        narrow=True,
    ),
    PaperFigure(
        7,
        *SCHOOL,
        "(a) The friendships of that school, wider where more probable. A larger and lighter node "
        "is a more precise student. (b) The probabilities of all pairs. (c) The students' "
        "precision, in the shades of (a).",
    ),
)
