# conda env create --file environment.yml && conda activate insurisk && snakemake --cores all
name: insurisk
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - --requirement requirements.lock
      - --editable .
