"""From what a format's reader found to Measurements."""
