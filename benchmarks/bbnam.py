"""R's sna::bbnam, a Gibbs sampler for the reporter model with a known density."""

import subprocess
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
from likelynet.core.arrays import Floats


@dataclass(frozen=True)
class Priors:
    rho: float
    #: The shapes of the beta priors of a reporter's false-negative and false-positive rates.
    miss: tuple[float, float]
    false: tuple[float, float]


@dataclass(frozen=True)
class Result:
    seconds_a_sweep: float
    #: [draws, every alpha and then every beta]
    rates: Floats
    ties: Floats


def run(said: Floats, directed: bool, priors: Priors, burn: int, draws: int) -> Result:
    """`said` is [reporter, source, target], and NaN where the reporter was not asked."""
    where = np.nonzero(~np.isnan(said))
    reports = dict(zip(("reporter", "i", "j"), np.add(where, 1), strict=True)) | {"x": said[where]}
    settings = {"nodes": len(said), "mode": "digraph" if directed else "graph", "rho": priors.rho}
    settings |= dict(zip(("miss_a", "miss_b"), priors.miss, strict=True))
    settings |= dict(zip(("false_a", "false_b"), priors.false, strict=True))
    with TemporaryDirectory() as name:
        folder = Path(name)
        pd.DataFrame(reports).to_csv(folder / "reports.csv")
        pd.DataFrame([settings | {"burn": burn, "draws": draws}]).to_csv(folder / "settings.csv")
        subprocess.run(["Rscript", Path(__file__).parent / "baselines/bbnam.R", folder], check=True)
        seconds, rates, ties = (
            np.loadtxt(folder / f"{table}.csv", delimiter=",")
            for table in ("seconds", "rates", "ties")
        )
    return Result(float(seconds) / (burn + draws - 1), rates, ties)


def same_sweeps_in_numpy(named: Floats, priors: Priors, sweeps: int) -> Floats:
    """The rates from bbnam's algorithm on nominations, for longer than R could run it."""
    rng, size = np.random.default_rng(1), len(named)
    miss, false, rates = rng.uniform(0, 0.5, size), rng.uniform(0, 0.5, size), []
    for _ in range(sweeps):
        yes, no = np.log((1 - miss) / false)[:, None], np.log(miss / (1 - false))[:, None]
        evidence = np.where(named, yes, no)
        odds = priors.rho / (1 - priors.rho) * np.exp(evidence + evidence.T)
        ties = np.triu(rng.random(odds.shape) < odds / (1 + odds), 1)
        ties |= ties.T
        degree, hits = ties.sum(1), (ties * named).sum(1)
        wrong = named.sum(1) - hits
        miss = rng.beta(priors.miss[0] + degree - hits, priors.miss[1] + hits)
        false = rng.beta(priors.false[0] + wrong, priors.false[1] + size - 1 - degree - wrong)
        rates.append(np.r_[miss, false])
    return np.array(rates)
