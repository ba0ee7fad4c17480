"""The communities of a fit, and whether they are more than chance."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from likelynet.core.arrays import Floats, Ints, evenly
from likelynet.core.randomness import stream
from likelynet.data.cooccurrence import together
from likelynet.data.occasions import Occasions
from likelynet.data.pairs.design import PairDesign
from likelynet.metrics.evaluation import seeded_igraph
from likelynet.posterior.networks import Network, Networks
from likelynet.questions.communities.consensus import consensus
from likelynet.questions.communities.division import Links, rewired

#: The networks that are divided hold about this many nodes and ties between them.
_WORK, _FEWEST, _MOST = 200_000, 12, 100
_CLEAR, _WEAK = 0.01, 0.05
NO_TABLE: dict[str, Any] = {"node": [], "community": [], "certainty": []}


@dataclass(frozen=True)
class Communities:
    labels: tuple[str, ...]
    #: From 1, by size. A node that most likely has no tie is in 0.
    community: Ints
    certainty: Floats
    #: The mean modularity of what was tested, and that which chance gives.
    modularity: float
    by_chance: float
    p_value: float
    #: What was tested: `networks` against their degrees, or `groups` against shuffled members.
    tested: str
    networks: int

    @property
    def evidence(self) -> str:
        return "clear" if self.p_value < _CLEAR else "weak" if self.p_value < _WEAK else "none"

    @property
    def table(self) -> dict[str, Any]:
        return dict(zip(NO_TABLE, (self.labels, self.community, self.certainty), strict=True))

    @property
    def summary(self) -> dict[str, Any]:
        names = ("evidence", "p_value", "modularity", "by_chance", "tested", "networks")
        return {name: getattr(self, name) for name in names}


def _links(network: Network) -> Links:
    weight = network.weight
    if weight is not None:
        return Links.joined(network.size, network.source, network.target, weight)
    ones = np.ones(len(network.source))
    return Links.joined(network.size, network.source, network.target, ones).unweighted()


def _by_degrees(
    design: PairDesign, network: Network, links: Links, rng: np.random.Generator
) -> Links:
    weighted, places = network.weight is not None, links
    # A network of strengths has every pair, unless it is large and leaves the faint ones out.
    if not weighted or network.faint:
        stratum, two_sided = design.compartment[links.source], design.data.rows is not None
        places = Links(
            links.size, *rewired(links.source, links.target, stratum, two_sided), links.weight
        )
    return links.with_preferences_shuffled(places, rng) if weighted else places


def _association_modularity(group: Ints, member: Ints, size: int) -> float:
    order, seen = np.lexsort((member, group)), np.bincount(member, minlength=size)
    source, target, both = together(group[order], member[order], size, "The groups")
    return Links(size, source, target, both / (seen[source] + seen[target] - both)).modularity()


def _of_groups(design: PairDesign, groups: Occasions, count: int) -> tuple[Floats, Floats]:
    """One group ties all its members, so that even groups filled at random give cliques."""
    (group, member), size = groups.memberships, design.size
    day = groups.block[group] * (groups.present is not None)
    stratum, chance = day * size + design.compartment[member], []
    for _ in range(count):
        who, where = rewired(member, group + size, stratum, two_sided=True)
        chance.append(_association_modularity(where - size, who, size))
    return np.full(count, _association_modularity(group, member, size)), np.array(chance)


def _p_value(excess: Floats) -> float:
    """From a t distribution, since few networks are divided."""
    from scipy.special import stdtr

    if len(excess) < 2 or excess.max() < 1e-9:
        return 1.0
    spread = max(excess.std(ddof=1), 1e-12) * np.sqrt(1 + 1 / len(excess))
    return float(stdtr(len(excess) - 1, -excess.mean() / spread))


def find(design: PairDesign, networks: Networks, seed: int) -> Communities:
    work = design.size + len(networks.arrays["type"]) / len(networks)
    count = int(np.clip(_WORK / work, _FEWEST, _MOST))
    chosen = [networks[i] for i in evenly(min(count, len(networks)), len(networks))]
    links, rng = list(map(_links, chosen)), stream(seed, "communities")
    occasions, tested = design.data.occasions, "networks"
    with seeded_igraph(seed):
        community, certainty = consensus(links)
        if occasions is not None and occasions.kind == "groups":
            tested, (found, chance) = "groups", _of_groups(design, occasions, count)
        else:
            found = np.array([each.modularity() for each in links])
            nulls = (_by_degrees(design, *both, rng) for both in zip(chosen, links, strict=True))
            chance = np.array([null.modularity() for null in nulls])
    test = found.mean(), chance.mean(), _p_value(found - chance), tested
    return Communities(design.data.labels, community, certainty, *test, len(links))
