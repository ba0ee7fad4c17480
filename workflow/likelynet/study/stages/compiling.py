"""Stage: compile a model's Stan program with CmdStan, so that its chains need not."""

from pathlib import Path

from likelynet.core.settings import Settings
from likelynet.core.storage import StrPath, write_text
from likelynet.data.measurements import Measurements
from likelynet.inference.nuts.program import program_of
from likelynet.models.building import from_settings
from likelynet.models.model import Model
from likelynet.stan import cmdstan_build
from likelynet.stan.interface import EngineError


def _shelf(receipt: Path) -> Path:
    """A receipt is .compiled/DATASET/MODEL.txt. Analyses with the same program share its file."""
    return receipt.parents[1]


def run(measurements_path: StrPath, settings: Settings, receipt: Path) -> None:
    program = program_of(from_settings(Measurements.load(measurements_path), settings))
    try:
        executable = cmdstan_build.hand_over(program.text, _shelf(receipt))
    except EngineError as error:
        raise program.explain(error) from error
    write_text(receipt, f"{executable.name}\n")


def take_over(model: Model, receipt: Path) -> None:
    cmdstan_build.take_over(program_of(model).text, _shelf(receipt))
