"""Strengths, drawn for each pair after the chains have run."""
