# yaml-language-server: $schema=../../../../../schemas/config.schema.yaml
# Paths are relative to the folder with the Snakefile. After an edit, run `snakemake --cores 8`
# again: only what the edit affects is redone.

# What was measured. `likelynet inspect FILE` shows how a file is read, and
# `likelynet inspect --help` lists the keys, with dashes where they have underscores here.
datasets:
  goats:
    # Simulated example data: how often each pair of 14 goats grazed side by side.
    # A pair that is not listed was never seen together.
    path: data/goats.csv
    format: edgelist
    source: goat # the columns that name the pair
    target: neighbour
    count: sightings

# What to fit to each dataset. `auto` tests for a network, and chooses a model on held-out data.
# A list such as [auto, counts] also fits the models that you name below, and compares them.
analyses:
  goats: auto

# How the measurements arise from the hidden network. `likelynet fit --help` lists the keys.
models:
  counts:
    data: poisson # tied pairs are seen at one rate, lambda[1], and others at a lower, lambda[0]
    network: random_graph # before the data, each pair is tied with the same probability, rho
    # edge_types: 3 # no tie, weak and strong
    # priors:
    #   rho: beta(1, 4) # few pairs are tied

sampling:
  chains: 4
  warmup: 1000
  draws: 1000
  seed: 1 # the same seed gives the same numbers
