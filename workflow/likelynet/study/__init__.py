"""What the workflow's rules need."""
