"""Choosing a model by how well it forecasts data that it has not seen."""
