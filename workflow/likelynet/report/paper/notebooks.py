"""Running a notebook with papermill, in a kernel that is sure to be this Python."""

import json
import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path

import nbformat
import papermill
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from traitlets import default
from traitlets.config import Config

from likelynet.core.errors import UserError, nearest
from likelynet.core.storage import write_text

_KERNEL = "likelynet"
_START_SECONDS = 300
#: A Unix socket's path has about 100 bytes, and a cluster's TMPDIR can be longer.
_LONGEST_SOCKET_FOLDER = 60


class _PrivateKernelManager(AsyncKernelManager):
    """Finds kernels beside its connection file alone: the user's may be of other environments."""

    @default("kernel_spec_manager")
    def _kernel_spec_manager_default(self) -> KernelSpecManager:
        return KernelSpecManager(kernel_dirs=[str(Path(self.connection_file).parent)])


def _kernel_config(scratch: Path) -> Config:
    launch = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    specification = {
        "argv": [*launch, "--HistoryManager.enabled=False"],
        "display_name": "Python (likelynet)",
        "language": "python",
        # The user's start-up scripts must not change a figure.
        "env": {"IPYTHONDIR": str(scratch / "ipython")},
    }
    write_text(scratch / _KERNEL / "kernel.json", json.dumps(specification))
    config = Config()
    config.KernelManager.connection_file = str(scratch / "kernel.json")
    if sys.platform != "win32":
        config.KernelManager.transport = "ipc"  # kernels that start together race for TCP ports
    return config


def execute(template: Path, executed: Path, parameters: Mapping[str, str]) -> None:
    """Run `template` and write the result, with its outputs, to `executed`."""
    notebook = nbformat.read(template, as_version=4)
    known = papermill.inspect_notebook(notebook)
    for name in parameters.keys() - known.keys():  # papermill would only warn
        raise UserError(f"{template} has no parameter '{name}'. {nearest(name, known)}")
    short = len(tempfile.gettempdir()) <= _LONGEST_SOCKET_FOLDER or sys.platform == "win32"
    with tempfile.TemporaryDirectory(dir=None if short else "/tmp") as scratch:
        try:
            # Papermill takes braces in a path for a template, so it is given no paths.
            result = papermill.execute_notebook(
                notebook,
                None,
                dict(parameters),
                kernel_name=_KERNEL,
                kernel_manager_class=_PrivateKernelManager,
                progress_bar=False,
                start_timeout=_START_SECONDS,
                config=_kernel_config(Path(scratch)),
            )
        except papermill.PapermillExecutionError as error:
            if error.ename == UserError.__name__:
                raise UserError(error.evalue) from error
            raise
    result.metadata.papermill.pop("input_path", None)
    result.metadata.kernelspec = notebook.metadata.kernelspec | {"name": "python3"}
    write_text(executed, nbformat.writes(result))
