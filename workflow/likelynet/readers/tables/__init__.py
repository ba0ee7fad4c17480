"""From rows to columns."""
