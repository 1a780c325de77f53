genome: ../genome.fa
samples: samples.csv
