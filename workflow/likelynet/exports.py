"""The inferred network, for users' own programs."""

from likelynet.results.exports.samples import sampled_graphs

__all__ = ["sampled_graphs"]
