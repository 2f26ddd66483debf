# Snakemake applies this to every run of the Snakefile.
# A killed build resumes without --unlock: the Snakefile holds a lock that dies with its process.
nolock: true
rerun-incomplete: true
scheduler: greedy
