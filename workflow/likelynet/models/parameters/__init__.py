"""Parameters, their priors and limits, and their draws."""
