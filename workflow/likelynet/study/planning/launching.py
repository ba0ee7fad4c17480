"""The command that runs a stage, and the conda environment that it needs."""

import os
import sys
from pathlib import Path

from likelynet.core.errors import UserError
from likelynet.core.resources import WORKFLOW
from likelynet.core.settings import Settings
from likelynet.models.recipe import sampler_module
from likelynet.stan.cmdstan_installation import has_space

# -P keeps a file of the user's, such as random.py, from hiding a module.
_STAGE = ["-P", "-m", "likelynet", "stage"]


def stage_command(environment: str | None = None) -> list[str]:
    """For this copy of likelynet, under this Python or that of a conda environment."""
    inherited = [] if environment else [os.environ.get("PYTHONPATH", "")]
    search_path = os.pathsep.join(filter(None, [str(WORKFLOW), *inherited]))
    python = os.path.join(environment, "bin", "python") if environment else sys.executable
    return ["env", f"PYTHONPATH={search_path}", python, *_STAGE]


def stage_command_in_conda() -> list[str]:
    """For a job whose environment Snakemake activates. That can leave another Python first on PATH,
    and can unset or overwrite the user's CMDSTAN."""
    kept = [f"CMDSTAN={named}"] if (named := os.environ.get("CMDSTAN")) else []
    python = ["sh", "-c", 'exec "${CONDA_PREFIX:?}/bin/python" "$@"', "python"]
    return ["env", f"PYTHONPATH={WORKFLOW}", *kept, *python, *_STAGE]


def runs_stan(model: Settings) -> bool:
    return ".nuts." in sampler_module(model)


def compiles(model: Settings, sampling: Settings) -> bool:
    return sampling["engine"] == "cmdstan" and runs_stan(model)


def needs_condas_cmdstan(sampling: Settings) -> bool:
    return sampling["engine"] == "cmdstan" and not os.environ.get("CMDSTAN")


def check_conda_folder(folder: str, sampling: Settings) -> None:
    if needs_condas_cmdstan(sampling) and has_space(Path(folder)):
        raise UserError(
            f"Conda's CmdStan and its compiler cannot work in {folder}, as that path has a space. "
            "Keep the environments elsewhere, with --conda-prefix ~/.likelynet-conda, "
            "or use `engine: stanli`."
        )
