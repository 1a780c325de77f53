genome: ../genome.fa
samples: samples.tsv
methods: [motifcatcher, most]
signals: [../signal.bw]
comparisons: [[alpha, beta]]
regions: {mode: flanks, background_per_peak: 2}
search: {max_motifs: 1}
motifrg: {min_z: 3}
motifcatcher: {subsets: 6, max_width: 16}
cermit: {permutations: 5}
most: {profile_bins: 8}
