# insurisk build STUDY --profile slurm      (needs the slurm extra)
# Threads, memory and time come from the study's `compute` settings. Add your site's account and partition
# with --default-resources slurm_account=NAME slurm_partition=NAME.
executor: slurm
jobs: 50
local-cores: 1
latency-wait: 60
slurm-init-seconds-before-status-checks: 5
