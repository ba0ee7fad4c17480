"""The files of one finished analysis, each read when it is first needed."""

from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from likelynet.checks.verdict import Verdict
from likelynet.core.arrays import Floats
from likelynet.core.errors import UserError
from likelynet.core.folder import FITTED_TO
from likelynet.core.storage import StrPath, read_json
from likelynet.core.tables import read_table
from likelynet.data.measurements import Measurements
from likelynet.results.verdicts import read_verdict, tie_interval

if TYPE_CHECKING:
    from likelynet.posterior import Posterior


class Analysis:
    def __init__(self, folder: StrPath) -> None:
        self.folder = Path(folder)

    def _table(self, name: str, *text: str) -> pd.DataFrame:
        if not (self.folder / name).exists():
            raise UserError(f"{self.folder / name} does not exist. Run the analysis first.")
        return read_table(self.folder / name, text)

    def _optional_table(self, name: str, *text: str) -> pd.DataFrame:
        return self._table(name, *text) if (self.folder / name).exists() else pd.DataFrame()

    @cached_property
    def diagnostics(self) -> dict[str, Any]:
        return read_json(self.folder / "diagnostics.json")

    @cached_property
    def ties(self) -> dict[str, Any]:
        return read_json(self.folder / "ties.json")

    @cached_property
    def checks(self) -> dict[str, Any]:
        return read_json(self.folder / "checks.json")

    @property
    def in_study(self) -> bool:
        """Whether the folder is results/<dataset>/<model>, and not that of a lone fit."""
        return not (self.folder / "measurements.npz").exists()

    @cached_property
    def measurements(self) -> Measurements:
        if self.in_study and self.diagnostics.get("choice"):  # it may have allowed for absence
            return Measurements.load(self.folder / FITTED_TO)
        home = self.folder.resolve().parent if self.in_study else self.folder
        return Measurements.load(home / "measurements.npz")

    @cached_property
    def posterior(self) -> "Posterior":

        from likelynet.inference import load

        return load(self.folder)

    @cached_property
    def parameters(self) -> pd.DataFrame:
        return self._table("parameters.csv")

    @cached_property
    def nodes(self) -> pd.DataFrame:
        numbers = {"expected_degree", *self.ties["node_means"]}
        return self._table("nodes.csv", *(self.measurements.attributes.keys() - numbers))

    @cached_property
    def edges(self) -> pd.DataFrame:
        """edges.csv, with each end's row of nodes.csv as `i` and `j`."""
        table, labels = self._table("edges.csv"), pd.Index(self.nodes["node"])
        return table.assign(
            i=labels.get_indexer(table["source"]), j=labels.get_indexer(table["target"])
        )

    @cached_property
    def discrepancy(self) -> pd.DataFrame:
        return self._table("discrepancy.csv")

    @cached_property
    def metrics(self) -> pd.DataFrame:
        return self._optional_table("metrics.csv", "metric", "note", "caution")

    @cached_property
    def node_metrics(self) -> pd.DataFrame:
        return self._optional_table("node_metrics.csv", "metric")

    @property
    def simulated(self) -> bool:
        return bool(self.measurements.provenance.get("simulated"))

    @property
    def file_name(self) -> str:
        """The name of the input file, without the folders that a mailed page should not show."""
        return Path(self.measurements.provenance.get("file") or "").name

    @property
    def prior_only(self) -> bool:
        return bool(self.diagnostics["model"].get("prior_only"))

    @property
    def weighted(self) -> bool:
        """Whether ties have strengths."""
        return "strengths" in self.ties

    @property
    def no_network(self) -> bool:
        """Whether the null test found nothing that gregariousness does not explain."""
        tested = (self.folder / "checks.json").exists() and self.checks.get("null")
        return bool(tested) and self.checks["null"]["evidence"] == "none"

    @property
    def cautions(self) -> list[str]:
        """What every figure of this analysis must say."""
        flags = {
            "Simulated data": self.simulated,
            "Prior only": self.prior_only,
            "No evidence of a network": self.no_network,
            "The chains did not converge": not self.diagnostics["converged"],
        }
        return [words for words, raised in flags.items() if raised]

    @cached_property
    def type_columns(self) -> list[str]:
        """The columns of `edges` for the kinds of tie, weakest first. None if there is one kind."""
        names = (f"probability_{kind}" for kind in range(1, self.ties["edge_types"]))
        columns = [name for name in names if name in self.edges]
        return columns if len(columns) > 1 else []

    @property
    def type_names(self) -> list[str]:
        """Words for the kinds of tie, weakest first."""
        kinds = range(1, self.ties["edge_types"])
        if self.diagnostics["model"].get("network") == "multigraph":
            return [f"{kind} edge{'s' * (kind > 1)}" for kind in kinds]
        return ["weak", "strong"] if len(kinds) == 2 else [f"type {kind}" for kind in kinds]

    @property
    def log_probability(self) -> Floats:
        return self.posterior.statistics["lp"]

    @cached_property
    def node_parameters(self) -> list[str]:
        """The parameters that have an element for each node or reporter."""
        return [p.name for p in self.posterior.parameters if p.owners is not None]

    @cached_property
    def shared_parameters(self) -> pd.DataFrame:
        """The rows of `parameters` that belong to no node."""
        prefixes = tuple(f"{name}[" for name in self.node_parameters)
        return self.parameters[~self.parameters["parameter"].str.startswith(prefixes)]

    @property
    def effects(self) -> pd.DataFrame:
        """The rows of `parameters` for the covariates of the network model."""
        return self.parameters[self.parameters["parameter"].str.startswith("effect[")]

    @property
    def tie_interval(self) -> tuple[float, float] | None:
        return tie_interval(self.folder)

    @cached_property
    def verdict(self) -> Verdict:
        return read_verdict(self.folder)

    def node_values(self, name: str) -> pd.Series:
        """Each node's posterior mean of a node parameter, or its precision."""
        return self.nodes[name].astype(float)

    def leaders(self, count: int) -> dict[str, pd.DataFrame]:
        """For each node metric over all ties, the rows of the nodes with the highest means."""
        if self.node_metrics.empty:
            return {}
        known = self.node_metrics.query("min_type == 1").dropna(subset="mean")
        by_metric = known.groupby("metric", sort=False)
        return {str(metric): rows.nlargest(count, "mean") for metric, rows in by_metric}
