"""A researcher's own questions, answered from a finished fit."""
