import igraph
import numpy as np
import pytest
from likelynet.posterior.networks import Networks
from likelynet.questions.communities.consensus import consensus
from likelynet.questions.communities.division import Links, rewired
from likelynet.questions.communities.finding import find
from questions import planted


def communities_of(data, /, **model):
    posterior = planted.quick_fit(data, **model)
    networks = Networks.gather(posterior.sample_networks(40), data.labels, False)
    return find(posterior.model.design, networks, 1)


def cliques(*groups, size):
    pairs = [(a, b) for group in groups for a in group for b in group if a < b]
    return Links(size, *np.array(pairs).T, np.ones(len(pairs)))


@pytest.mark.parametrize("kind", planted.MODELS)
def test_planted_communities_are_found_and_none_is_invented(kind):
    rng = np.random.default_rng(0)
    data, clan = planted.clans(kind, 36, {"tie": 3.5, "strength": 2}[kind], rng)
    found = communities_of(data, **planted.MODELS[kind])
    assert found.evidence == "clear"
    assert igraph.compare_communities(found.community.tolist(), clan.tolist(), "nmi") > 0.85
    plain = communities_of(planted.clans(kind, 36, 0, rng)[0], **planted.MODELS[kind])
    assert plain.evidence == "none"
    assert plain.community.max() == 1 or plain.certainty.mean() < found.certainty.mean()


def test_groups_filled_at_random_have_no_communities():
    rng, clan = np.random.default_rng(0), np.arange(30) % 3
    seen = rng.uniform(0.3, 1, 30)
    at_random = planted.flocks(np.full((30, 30), 0.2), seen, 80, rng)
    by_clan = planted.flocks(np.where(clan[:, None] == clan, 0.5, 0.05), seen, 80, rng)
    found = [communities_of(data, ties="strength") for data in (at_random, by_clan)]
    assert [(each.tested, each.evidence) for each in found] == [
        ("groups", "none"),
        ("groups", "clear"),
    ]


def test_certainty_is_the_share_of_networks_that_agree():
    usual = cliques(range(6), range(6, 10), size=11)
    other = cliques(range(5), range(5, 10), size=11)
    community, certainty = consensus([usual, usual, other, usual])
    assert community.tolist() == [1] * 6 + [2] * 4 + [0]
    assert certainty.tolist() == [1] * 5 + [0.75] + [1] * 5


def test_modularity_is_igraphs():
    rng, ends = np.random.default_rng(0), np.triu_indices(12, 1)
    links = Links(12, *ends, rng.exponential(size=66))
    graph = igraph.Graph(12, np.transpose(ends).tolist())
    expected = graph.modularity(links.communities.tolist(), links.weight.tolist())
    assert links.modularity() == pytest.approx(expected)


def test_chance_keeps_degrees_sides_and_compartments():
    rng = np.random.default_rng(0)
    source, target = np.nonzero(
        rng.random((20, 20)) < 0.5 * np.equal.outer(*[np.arange(20) % 2] * 2)
    )
    one, other = rewired(source, target + 20, source % 2, two_sided=True)
    assert sorted(one) == sorted(source) and sorted(other - 20) == sorted(target)
    assert (one % 2 == other % 2).all()
    assert set(one * 40 + other) != set(source * 40 + target + 20)
    links = Links(20, *np.triu_indices(20, 1), rng.exponential(size=190))
    assert links.with_preferences_shuffled(links, rng).degree == pytest.approx(links.degree, 1e-3)
