$schema: "http://json-schema.org/draft-07/schema#"
description: One row of the sample sheet. Rows with the same factor and condition are replicates of one experiment.
type: object
required: [sample, factor]
properties:
  sample:
    description: The library's name. Rows that share one are files of the same library.
    type: string
  factor:
    description: The protein that was pulled down. Empty for a control.
    type: string
  reads:
    description: FASTQ, or aligned reads (BAM, CRAM, SAM or BED), or their accessions. Semicolons separate several files.
    type: string
  reads2:
    description: The second mates of paired FASTQ files.
    type: string
  peaks:
    description: A peak file, instead of reads.
    type: string
  score_column:
    description: The column of the peak file that ranks its peaks, by number or name, or `none`. Empty leaves it to the file's layout.
    type: string
  summit_column:
    description: The column of the peak file that holds its summits, given in the same way.
    type: string
  control:
    description: The sample that is this one's control. Semicolons separate several.
    type: string
  condition:
    description: Tells apart experiments on one factor, such as two tissues.
    type: string
  batch:
    description: The library's batch, such as its day or donor. The test of differential binding allows for it.
    type: string
  study:
    description: The accession of the public study that the library is from. The methods paragraph cites it.
    type: string
  title:
    description: The library's title in its archive. It is only for people to read.
    type: string
  doubt:
    description: Why a drafted row may be wrong. Runs warn of the row until this is emptied.
    type: string
