# yaml-language-server: $schema=../../workflow/schemas/config.schema.yaml
# Visits of 61 insect species to 17 plant species (Dicks, Corbet and Pywell 2002, through Web of Life).
#
#   snakemake --cores 8 --configfile config/examples/pollinators.yaml

datasets:
  pollinators:
    url: https://raw.githubusercontent.com/jgalgarra/bipartgraph/7c5977766f186dd9bd3a048c8522c2713ba7ffd2/data/M_PL_006.csv
    sha256: "f7004d7d2f2fc3d96774d29a0e8b9b253e24f64cafaa08d06e065d907555e6b6"
    file_name: pollinators_M_PL_006.csv
    format: matrix
    bipartite: true

models:
  overdispersed: {data: overdispersed_propensity}
  # The paper's Poisson form. Its posterior has several modes here: see docs/models.md.
  poisson: {data: propensity}

analyses:
  pollinators: [overdispersed]
