"""A study's config, from the file to a plan. It needs nothing that Snakemake does not bring."""
