"""Infer a network, with honest uncertainty, from noisy measurements."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from likelynet.core.version import __version__ as __version__

if TYPE_CHECKING:
    from likelynet.api import (
        FitWarning,
        Measurements,
        Posterior,
        UserError,
        analyse,
        fit,
        load,
        read,
        regress,
    )

__all__ = [
    "FitWarning",
    "Measurements",
    "Posterior",
    "UserError",
    "analyse",
    "fit",
    "load",
    "read",
    "regress",
]


def __getattr__(name: str) -> Any:
    # Imported on first use: a Snakefile must parse, and a job start, without the science.
    if name in __all__:
        return getattr(import_module("likelynet.api"), name)
    raise AttributeError(f"module 'likelynet' has no attribute '{name}'")
