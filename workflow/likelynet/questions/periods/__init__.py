"""What changed from one period, or layer, to the next."""
