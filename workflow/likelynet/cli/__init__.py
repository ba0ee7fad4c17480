"""The `likelynet` command. A subcommand's module is imported only when it is called."""

import os
from importlib import import_module
from typing import Any

import click

from likelynet.core.errors import UserError
from likelynet.core.version import __version__

_COMMANDS = ("inspect", "analyse", "fit", "regress", "init", "stage")
_THREAD_LIMITS = (
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
)


class _Mistake(click.ClickException):
    exit_code = 2


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        name = "analyse" if cmd_name == "analyze" else cmd_name
        return import_module(f"{__name__}.{name}").command if name in _COMMANDS else None

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except UserError as error:
            raise _Mistake(str(error)) from error
        except MemoryError as error:
            raise click.ClickException("There is not enough memory for this step.") from error


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__)
def main() -> None:
    """Infer a network, with honest uncertainty, from noisy measurements."""
    # Chains are the unit of parallel work, and a threaded sum would differ with the cores.
    os.environ.update(dict.fromkeys(_THREAD_LIMITS, "1"))
