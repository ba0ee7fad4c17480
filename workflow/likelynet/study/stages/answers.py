"""What every analysis answers with its metrics: which groups exist, and what to measure next."""

from pathlib import Path

from likelynet.core.storage import write_json
from likelynet.core.tables import write_table
from likelynet.metrics.library import import_igraph_without_plotting
from likelynet.posterior import Posterior
from likelynet.posterior.networks import Networks
from likelynet.questions.communities import finding
from likelynet.questions.effort.forecast import forecast


def write(folder: Path, posterior: Posterior, wanted: bool) -> None:
    """If they are not `wanted`, the files are left empty, like those of the metrics."""
    table = finding.NO_TABLE
    found: dict[str, object] = {}
    if wanted:
        import_igraph_without_plotting()
        networks = Networks.load(folder / "networks.npz")
        communities = finding.find(posterior.model.design, networks, posterior.sampling["seed"])
        table, found = communities.table, {"communities": communities.summary}
        found["effort"] = forecast(posterior, networks)
    write_table(folder / "communities.csv", table)
    write_json(folder / "answers.json", found)
