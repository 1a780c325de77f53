# With --software-deployment-method conda and `alignment.aligner: chromap`, this is added to chipmotif.yaml.
channels:
  - bioconda
dependencies:
  - chromap=0.3
