"""What the workflow needs from Snakemake and the machine: locks, environments and the ends of failed runs."""
