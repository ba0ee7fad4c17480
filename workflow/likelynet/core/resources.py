"""Where the workflow's own files are, in a checkout or in an installed package."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
_INSTALLED = PACKAGE / "_checkout" / "workflow"
WORKFLOW = _INSTALLED if _INSTALLED.is_dir() else PACKAGE.parent
