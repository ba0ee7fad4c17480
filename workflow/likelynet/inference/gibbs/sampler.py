"""The sampler of `network: learned`: a chain of parameters and networks, and its faults."""

import time
from typing import Any

import numpy as np
from numpy.typing import NDArray

from likelynet.core.arrays import Floats, evenly
from likelynet.core.randomness import stream
from likelynet.core.settings import Settings
from likelynet.core.version import __version__
from likelynet.inference.chain import Chain, autocorrelation_times, compact, progress
from likelynet.inference.gibbs.walker import Walker
from likelynet.inference.sampler import Method, Say
from likelynet.models.learned.reports import evidence_of
from likelynet.models.model import Model
from likelynet.posterior.diagnostics import SamplerFindings

#: A chain keeps as many networks as hold about this many ties, within these numbers.
_KEPT_TIES, _FEWEST_NETWORKS, _MOST_NETWORKS = 3_000_000, 25, 250
#: Shares of a chain's draws above which it is at fault.
_AT_A_LIMIT, _RESCUED, _UNDONE = 0.01, 0.02, 0.25
#: Unless `thin` is set, it is chosen so that about this many saved draws are worth one.
_AUTOCORRELATION, _MOST_THINNING = 4, 12


def check(model: Model) -> None:
    evidence_of(model)


def method(model: Model) -> Method:
    return Method("learned", "// `network: learned` has a sampler of its own, and runs no Stan.\n")


def _network_statistics(walker: Walker) -> dict[str, float]:
    return {
        "network_ties": len(walker.ties),
        "network_triangles": walker.triangles.sum() / 3,
        "network_degree_sd": float(walker.degree.std()),
    }


def _thinning(recent: list[Floats]) -> int:
    slowest = autocorrelation_times(recent[len(recent) // 4 :]).max()
    return int(np.clip(np.ceil(slowest / _AUTOCORRELATION), 1, _MOST_THINNING))


class _Record:
    """What a chain keeps of its draws."""

    def __init__(self, walker: Walker, draws: int) -> None:
        self.walker, self.draws = walker, draws
        self.names = [p.name for p in walker.model.parameters if p.reported]
        self.variables: dict[str, NDArray] = {}
        self.statistics = {name: np.zeros(draws) for name in ("lp", "acceptance_rate")}
        networks = np.clip(_KEPT_TIES // (len(walker.ties) + 1), _FEWEST_NETWORKS, _MOST_NETWORKS)
        self.kept = draws - 1 - evenly(min(networks, draws), draws)[::-1]
        self.ties: list[NDArray] = []
        self.unstated: dict[str, list] = {name: [] for name in walker.evidence.unstated()}

    def add(self, draw: int) -> None:
        walker = self.walker
        values = walker.theta | _network_statistics(walker)
        for name in self.names:
            value = compact(np.array([values[name]], float))
            if not draw:
                self.variables[name] = np.empty((self.draws, *value.shape[1:]), value.dtype)
            self.variables[name][draw] = value[0]
        self.statistics["lp"][draw] = walker.log_density
        self.statistics["acceptance_rate"][draw] = walker.acceptance
        if draw == self.kept[len(self.ties)]:
            self.ties.append(walker.ties.astype(np.min_scalar_type(walker.model.design.size**2)))
            for name, kept in self.unstated.items():
                kept.append(np.asarray(values[name], np.float32))

    def latent(self) -> dict[str, NDArray]:
        networks = {"ties": np.concatenate(self.ties), "sizes": np.array(list(map(len, self.ties)))}
        unstated = {name: np.array(kept) for name, kept in self.unstated.items() if kept[0].size}
        return {"draw": self.kept, **networks, **unstated}


def sample(model: Model, sampling: Settings, number: int, say: Say) -> Chain:
    began, rng = time.process_time(), stream(sampling["seed"], "chain", number)
    seed = int(rng.integers(1, 2**31))
    warmup, draws = sampling["warmup"], sampling["draws"]
    thin = sampling.get("thin") or 1  # the warm-up's guess, for its reports of progress
    walker, report = Walker(model, number, warmup, rng), progress(say, warmup)

    def advance(steps: int) -> None:
        for _ in range(steps):
            walker.step()
            report(walker.iteration, warmup + draws * thin)

    recent = []
    for _ in range(warmup):
        advance(1)
        watched = walker.shared.gathered(walker.theta), list(_network_statistics(walker).values())
        recent.append(np.concatenate(watched))
    thin = sampling.get("thin") or _thinning(recent)
    record = _Record(walker, draws)
    for draw in range(draws):
        advance(thin)
        record.add(draw)
    ties, limits = record.variables["network_ties"], walker.evidence.limits
    facts = {
        "seed": seed,
        "engine": "likelynet",
        "engine_version": __version__,
        "thin": thin,
        "sampler_cpu_seconds": round(time.process_time() - began, 2),
        "nearly_empty": float((ties <= 1.1 * limits["floor"]).mean()),
        "nearly_full": float((ties >= 0.98 * limits["ceiling"]).mean()),
        "rescued": walker.rescues / (draws * thin),
        "undone": walker.surges / (draws * thin),
    }
    from_data = {"groups": walker.prior.groups.labels, "walks": walker.prior.walks.positions}
    latent = record.latent() | (from_data if number == 1 else {})
    return Chain(record.variables, record.statistics, facts, latent)


def findings(
    statistics: dict[str, NDArray], chains: list[dict[str, Any]], sampling: Settings
) -> SamplerFindings:
    known = "State an error rate that you know under `priors` or `fixed`, or use `random_graph`."
    faults = {
        "nearly_empty": (
            _AT_A_LIMIT,
            "ran off to a nearly empty network. The data may show no ties",
        ),
        "nearly_full": (
            _AT_A_LIMIT,
            "ran off to the most ties that the prior allows. The data do not settle how many ties "
            "went unseen",
        ),
        "rescued": (_RESCUED, "often stuck, as the network changed faster than the parameters"),
        "undone": (_UNDONE, "often had to be kept from running off to many more ties"),
    }
    problems = []
    for fact, (most, words) in faults.items():
        if numbers := [str(n) for n, chain in enumerate(chains, 1) if chain[fact] > most]:
            problems.append(
                f"Chain{'s' * (len(numbers) > 1)} {', '.join(numbers)} {words}. {known}"
            )
    return SamplerFindings(problems)
