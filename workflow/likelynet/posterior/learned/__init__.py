"""What follows from the draws of `network: learned`, whose ties depend on each other."""
