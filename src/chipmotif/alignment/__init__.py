"""From FASTQ to a sorted BAM: trimming by cutadapt, and alignment by minibwa, BWA, Bowtie 2 or Chromap."""
