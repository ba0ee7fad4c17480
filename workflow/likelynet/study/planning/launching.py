"""The command that runs a stage."""

import os
import sys

from likelynet.core.resources import WORKFLOW


def stage_command(conda: bool = False) -> list[str]:
    """It names this copy of the package, which a rule's conda environment does not hold."""
    inherited = [] if conda else [os.environ.get("PYTHONPATH", "")]
    search_path = os.pathsep.join(filter(None, [str(WORKFLOW), *inherited]))
    python = "python" if conda else sys.executable
    # -P keeps a file of the user's, such as random.py, from hiding a module.
    return ["env", f"PYTHONPATH={search_path}", python, "-P", "-m", "likelynet", "stage"]
