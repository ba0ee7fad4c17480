"""The numbers that the paper prints, how to compute ours, and why the two may differ."""

from typing import NamedTuple

from likelynet.report.paper import estimates as of
from likelynet.report.paper.contents import SCHOOL, THREE_TYPES, TWO_TYPES


class Quantity(NamedTuple):
    name: str
    #: As printed. Empty for a quantity that the paper does not give.
    paper: str
    measure: of.Measure
    note: str = ""


_QUADRATURE = (
    "Quadrature, which has no Monte Carlo error, gives lambda[0] = 0.612, lambda[1] = 14.25 and "
    "rho = 0.285 for these counts and priors. We do not know why the paper's means differ."
)
_FEW_DRAWS = (
    "The paper's test uses 500 draws, which leaves it a Monte Carlo error of about 0.02. Its "
    "appendix prints the inequality backwards; we follow its main text and figure 4."
)
_FEW_REPLICATES = (
    "The paper's R² is from five replicates, and ours is the mean over all. From one replicate to "
    "the next it has a standard deviation of about {sd}."
)
_MARGINAL = (
    "Not in the paper. The predictions are recomputed for each replicate, which removes the lean "
    "of the paper's p-value toward 1."
)
_INFERRED = (
    "The paper names no school. We infer community 38, the only public one in which exactly 521 "
    "students name or are named."
)
_OTHER_DATA = (
    "The public file has 2340 nominations, and no rule that was tried gives the paper's 2182. "
    "More nominations raise beta and rho, and move the precision with them."
)
_OVERFITS = "As the paper says, a p-value near 1 warns of overfitting."


def _with_spread(name: str, mean: str, spread: str) -> list[Quantity]:
    return [
        Quantity(name, mean, of.parameter(name), _QUADRATURE),
        Quantity(f"{name}, standard deviation", spread, of.spread(name)),
    ]


def _p_values(paper: str, note: str) -> list[Quantity]:
    return [
        Quantity("p_value", paper, of.p_value("replicated"), note),
        Quantity("p_value_marginal", "", of.p_value("replicated_marginal"), _MARGINAL),
    ]


def _by_type(name: str, *printed: str) -> list[Quantity]:
    names = [f"{name}[{kind}]" for kind in range(len(printed))]
    return [Quantity(n, text, of.parameter(n)) for n, text in zip(names, printed, strict=True)]


QUANTITIES = {
    TWO_TYPES: [
        *_with_spread("lambda[0]", "0.63", "0.22"),
        *_with_spread("lambda[1]", "14.4", "1.5"),
        *_with_spread("rho", "0.26", "0.06"),
        *(
            Quantity(f"edge probability at count {n}", "", of.probability_at(n))
            for n in (2, 3, 4, 5, 7)
        ),
        *_p_values("0.136", _FEW_DRAWS),
        Quantity("r2", "0.50", of.r2, _FEW_REPLICATES.format(sd=0.05)),
    ],
    THREE_TYPES: [
        *_by_type("lambda", "0.02", "5.13", "21.97"),
        *_by_type("rho", "0.58", "0.28", "0.14"),
        Quantity("pair 1-2 weak", "0.51", of.pair_type("1", "2", 1)),
        Quantity("pair 1-2 strong", "0.48", of.pair_type("1", "2", 2)),
        Quantity("pair 8-9 no tie", "0.996", of.pair_type("8", "9", 0)),
        Quantity("pair 1-8 weak", "0.999", of.pair_type("1", "8", 1)),
        Quantity("pair 7-8 strong", "0.999", of.pair_type("7", "8", 2)),
        *_p_values("0.722", _FEW_DRAWS),
        Quantity("r2", "0.82", of.r2, _FEW_REPLICATES.format(sd=0.02)),
    ],
    SCHOOL: [
        Quantity("students", "521", of.nodes, _INFERRED),
        Quantity("nominations", "2182", of.total_count, _OTHER_DATA),
        Quantity("mean alpha", "0.7605", of.node_mean("alpha")),
        Quantity("mean beta", "0.0065", of.node_mean("beta"), _OTHER_DATA),
        Quantity("rho", "0.004", of.parameter("rho"), _OTHER_DATA),
        Quantity("rho, standard deviation", "", of.spread("rho")),
        Quantity("expected edges", "", of.expected_edges),
        Quantity("number of edges, standard deviation", "", of.expected_edges_spread),
        Quantity("mean probability of silent pairs", "", of.probability_at(0)),
        Quantity("mean probability of one-way pairs", "", of.probability_at(1)),
        Quantity("mean probability of mutual pairs", "", of.probability_at(2)),
        Quantity("least precision", "about 0.2", of.precision(0), _OTHER_DATA),
        Quantity("median precision", "", of.precision(0.5)),
        Quantity("most precision", "about 0.75", of.precision(1), _OTHER_DATA),
        *_p_values("near 1", _OVERFITS),
    ],
}
