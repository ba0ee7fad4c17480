"""Regressions on pairs and on nodes.

A fit's own networks were drawn under a prior that ignores the covariates, which shrinks their
effects. So all three kinds go back to each pair's measurements, through `node_effects`.
"""
