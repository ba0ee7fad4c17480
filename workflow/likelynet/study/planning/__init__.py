"""What the rules need to know about a study. Like `config`, it needs Snakemake alone."""
