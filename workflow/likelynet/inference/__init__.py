"""From a model to draws of its parameters: one chain at a time, then merged and diagnosed."""

from likelynet.inference.chain import Chain
from likelynet.inference.merging import load, merge
from likelynet.inference.samplers import build, run_chain, sampler_of

__all__ = ["Chain", "build", "load", "merge", "run_chain", "sampler_of"]
