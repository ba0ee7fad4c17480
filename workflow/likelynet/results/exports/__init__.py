"""The inferred network, for other tools."""

from likelynet.results.exports.network import write_network
from likelynet.results.exports.samples import sampled_graphs

__all__ = ["sampled_graphs", "write_network"]
