"""The sampler of `network: learned`, which draws the ties along with the parameters."""
