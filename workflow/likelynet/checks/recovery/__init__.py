"""Fit data simulated from a known truth, and see whether the truth comes back."""
