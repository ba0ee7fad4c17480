"""A user's own metric, named as FILE.py:FUNCTION."""

import importlib.util
import sys
import traceback
from pathlib import Path
from typing import Any

import numpy as np

from likelynet.core.errors import UserError, nearest
from likelynet.metrics.catalogue import Metric
from likelynet.metrics.ties import TieList


def _failure(file: str, error: Exception) -> UserError:
    """The error, at the last line of the user's file that was reached."""
    steps = traceback.extract_tb(error.__traceback__)
    lines = [step.lineno for step in steps if Path(step.filename).resolve() == Path(file).resolve()]
    if isinstance(error, SyntaxError) and not lines:
        lines = [error.lineno]
    place = f"{file}, line {lines[-1]}" if lines else file
    return UserError(f"custom_metrics: {place}: {type(error).__name__}: {error}")


def _definitions(file: str) -> dict[str, Any]:
    spec = importlib.util.spec_from_file_location(f"likelynet_metric_{Path(file).stem}", file)
    if not Path(file).is_file() or spec is None or spec.loader is None:
        raise UserError(
            f"custom_metrics: there is no Python file '{file}'. Write FILE.py:FUNCTION."
        )
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    try:
        spec.loader.exec_module(module)
    except Exception as error:
        raise _failure(file, error) from error
    return {name: value for name, value in vars(module).items() if callable(value)}


def load(entry: str) -> Metric:
    file, _, name = entry.rpartition(":")
    functions = _definitions(file or entry)
    if name not in functions:
        raise UserError(
            f"custom_metrics: {file} has no function '{name}'. {nearest(name, functions)}"
        )
    shapes = set()

    def compute(ties: TieList) -> Any:
        try:
            result = functions[name](ties.labelled())
        except Exception as error:
            raise _failure(file, error) from error
        if result is None:
            return np.nan
        try:
            values = np.array(result, float)
        except (TypeError, ValueError):
            values = None
        if values is None or values.shape not in ((), (ties.frame.size,)):
            raise UserError(
                f"custom_metrics: {entry} must return a number, None, or a list with a number for "
                f"each of the {ties.frame.size} nodes. It returned {repr(result)[:80]}."
            )
        if np.isfinite(values).any():
            shapes.add(values.shape)
        if len(shapes) > 1:
            raise UserError(f"custom_metrics: {entry} returned now a number, now a list.")
        return values

    return Metric(name, compute, requested=True)
