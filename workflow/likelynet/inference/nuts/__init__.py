"""Sampling a model's parameters with Stan's NUTS."""
