"""The folder of an analysis."""
