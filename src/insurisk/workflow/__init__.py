"""The build: its steps, their plan for Snakemake, and the publication of results."""
