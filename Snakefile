"""Builds one study:  snakemake --cores all [--config study=replication]

The steps and what each depends on are in insurisk.workflow.steps. A job's inputs are the jobs before it
and every module that it imports; its parameter is a digest of the settings that it can see.
"""

import sys

from insurisk.errors import InsuriskError
from insurisk.workflow.plan import Plan

PYTHON = sys.executable
try:
    PLAN = Plan(config.get("study", "demo"))
except InsuriskError as error:
    sys.exit(str(error))


onstart:
    PLAN.lock()


rule all:
    input:
        PLAN.target,


for job in PLAN.jobs:

    rule:
        name:
            job.rule
        input:
            job.input_files,
        output:
            job.stamp,
        params:
            settings=job.fingerprint,
            job=job.command_line,
        log:
            job.log,
        threads: job.threads
        priority: job.priority
        localrule: job.local
        resources:
            mem_mb=PLAN.study.compute.memory,
            runtime=PLAN.study.compute.minutes,
        shell:
            "{PYTHON:q} -m insurisk.workflow.job {params.job:q} --threads {threads}"
