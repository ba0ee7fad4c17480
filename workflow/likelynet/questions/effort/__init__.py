"""What to measure next: how much more effort would tell, and where."""
