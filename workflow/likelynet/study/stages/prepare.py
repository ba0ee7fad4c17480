"""From a raw file, or a simulation, to the X matrix."""

from pathlib import Path

from likelynet import readers
from likelynet.core.settings import Settings
from likelynet.core.storage import StrPath, write_json
from likelynet.data import simulated_survey
from likelynet.data.measurements import Measurements
from likelynet.study.planning.inputs import dataset_checksum
from likelynet.study.stages import download


def measure(dataset: Settings) -> Measurements:
    """Read or simulate a dataset. Files with a `url` must be on disk by now."""
    if "simulate" in dataset:
        return simulated_survey.survey(dataset["simulate"])
    on_disk = download.run(dataset, offline=True)
    return readers.read(on_disk.pop("path"), on_disk)


def save(measurements: Measurements, folder: StrPath, inputs: str = "") -> None:
    """Write measurements.npz, and dataset.json for those who need only its size and origin."""
    measurements.save(Path(folder) / "measurements.npz")
    write_json(Path(folder) / "dataset.json", facts(measurements) | {"inputs": inputs})


def facts(measurements: Measurements) -> dict[str, object]:
    return {
        "nodes": measurements.size,
        "entries": len(measurements.count),
        "total": measurements.count.sum().item(),
        "periods": list(measurements.periods),
        "digest": measurements.digest,
        "provenance": measurements.provenance,
    }


def run(dataset: Settings, folder: StrPath, code: str = "") -> None:
    """`code` is the checksum of the code that reads."""
    # Taken first, so that a file which changes while it is read is read again by the next run.
    inputs = dataset_checksum(dataset, code)
    save(measure(dataset), folder, inputs)
