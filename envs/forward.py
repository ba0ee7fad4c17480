"""In the wheel this is _checkout/workflow/likelynet/__init__.py, and stands for the package.

A job in a conda environment reaches likelynet by having the workflow's folder on PYTHONPATH.
Putting site-packages there instead would hide conda's libraries behind those of another Python.
"""

import sys
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path

spec = spec_from_file_location(__name__, Path(__file__).resolve().parents[3] / "__init__.py")
assert spec and spec.loader
sys.modules[__name__] = module_from_spec(spec)
spec.loader.exec_module(sys.modules[__name__])
