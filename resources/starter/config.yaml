# Paths start from the folder in which you run `chipmotif run`.

genome: genome.fa.gz       # the FASTA that the reads were aligned to, or that FASTQ will be
samples: samples.tsv       # TSV, CSV or .xlsx
# blacklist: blacklist.bed # or auto, if the genome is an assembly's name such as hg38
# assay: chip              # chip | cutandrun | cutandtag
# genes: genes.gtf         # GTF, GFF3 or auto; gives each peak its nearest gene
# comparisons: [[A, B]]    # the motifs that separate two or more experiments

# The regions that are searched.
# regions:
#   mode: auto             # auto | dhs | ensemble | flanks
#   dhs: open_chromatin.bed  # peaks, or DNase or ATAC reads as BAM or FASTQ

# methods: [auto]          # any of the methods of `chipmotif find`
# seed: 1

# The other settings go in sections, like these two. chipmotif's config/README.md lists them all.
# peaks:
#   q_value: 0.05
# search:
#   max_motifs: 5
