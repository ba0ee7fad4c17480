"""Where the workflow's own files are. Every Snakefile that `likelynet init` writes imports this."""

from likelynet.core.resources import PACKAGE, WORKFLOW

__all__ = ["PACKAGE", "WORKFLOW"]
