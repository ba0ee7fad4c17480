"""The pairs that a model sees: those handled one by one, and the silent ones handled in bulk."""
