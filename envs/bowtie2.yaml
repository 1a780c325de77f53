# With --software-deployment-method conda and `alignment.aligner: bowtie2`, this is added to chipmotif.yaml.
channels:
  - bioconda
dependencies:
  - bowtie2=2.5
