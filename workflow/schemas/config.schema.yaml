$schema: "http://json-schema.org/draft-07/schema#"
description: Every setting of chipmotif, with its default. The command line reads them here too.
type: object
additionalProperties: false
properties:
  genome:
    description: The genome, as FASTA (plain or compressed) or as the name of a UCSC assembly.
    type: string
  partial_genome:
    description: The FASTA holds only the start of its chromosomes, so shorter lengths are no error.
    type: boolean
    default: false
  blacklist:
    description: Stretches whose reads, peaks and regions are left out, as BED. `auto` downloads ENCODE's list for the assembly.
    type: string
  genes:
    description: The genome's genes, as GTF, GFF3, BED12, genePred or refFlat. With them, each peak gets its nearest gene. `auto` downloads UCSC's for the assembly.
    type: string
  samples:
    description: The sample sheet, as TSV, CSV or .xlsx.
    type: string
  assay:
    description: >-
      How the libraries were made; chipexo includes ChIP-nexus. It chooses the defaults of some settings under reads
      and peaks.
    # A setting's `by_assay` holds the defaults that differ from those for ChIP.
    enum: [chip, cutandrun, cutandtag, chipexo]
    default: chip
  sequences:
    description: Instead of genome and samples, a FASTA to search with each column of evidence.table.
    type: string
  rna:
    description: The sequences are single-stranded RNA.
    type: boolean
    default: false
  orthologs:
    description: With sequences, one FASTA for each other species, under the same identifiers.
    type: array
    items: {type: string}
    default: []
  signals:
    description: Tracks of DNase cuts or histone marks, as bigWig, bedGraph or peak files, for the method most.
    type: array
    items: {type: string}
    default: []
  methods:
    description: The motif searches to run on each experiment.
    type: array
    # Each name is a folder of src/chipmotif/methods, whose options.yaml becomes the section of that name.
    items: {enum: &methods [auto, cermit, motifrg, motifcatcher, most]}
    minItems: 1
    uniqueItems: true
    default: [auto]
  paper:
    description: Give every setting that you leave open its published value, for each method that has a paper.
    type: boolean
    default: false
  comparisons:
    description: >-
      Groups of two or more experiments, as [[A, B, C]] or {title: [A, B]}. The sites specific to each experiment
      are searched against those of the others, and the shared sites against the genome. A pair with reads is also tested for
      differential binding.
    anyOf: [{type: array}, {type: object}]
    items: {type: array, items: {type: string}}
    default: []
  run_idr:
    description: Find the reproducible peaks of each experiment with reads. With two replicates, this takes nine more peak calls.
    type: boolean
    default: true
  searched_peaks:
    description: >-
      The peaks that the search uses. reproducible falls back to pooled, with a note, where IDR
      leaves fewer than 20.
    enum: [pooled, reproducible]
    default: pooled
  enrich:
    description: Test which known motifs are enriched in each experiment, as part of the default target.
    type: boolean
    default: true
  figures:
    description: Draw results/figures/, and write the files for genome browsers, as part of the default target.
    type: boolean
    default: true
  loci:
    description: >-
      Genes, or regions such as chr20:100000-120000, to draw with their tracks. Without any, the strongest peak is drawn.
    type: array
    items: {type: string}
    default: []
  seed:
    description: Seeds every random choice. The same input and seed give the same bytes.
    type: integer
    minimum: 0
    maximum: 4294967295
    default: 1

  downloads:
    description: Inputs that are URLs, accessions or assembly names.
    type: object
    additionalProperties: false
    properties:
      at_once:
        description: The most downloads that a workflow runs at the same time.
        type: integer
        minimum: 1
        default: 3
      attempts:
        description: Give up after this many failures in a row that bring no new bytes.
        type: integer
        minimum: 1
        default: 7
      first_wait:
        description: Seconds before the second attempt. Each further wait is twice as long, up to five minutes.
        type: number
        minimum: 0
        default: 2
      timeout:
        description: Seconds of silence after which a connection counts as broken.
        type: number
        exclusiveMinimum: 0
        maximum: 86400
        default: 60
      ena_url:
        description: The address of ENA's portal API, or of a mirror.
        type: string
        default: https://www.ebi.ac.uk/ena/portal/api
      encode_url:
        description: The address of the ENCODE portal, or of a mirror.
        type: string
        default: https://www.encodeproject.org
      ucsc_url:
        description: The address of UCSC's folder of assemblies, or of a mirror.
        type: string
        default: https://hgdownload.soe.ucsc.edu/goldenPath
      geo_url:
        description: The address of the folder of GEO's acc.cgi, or of a mirror.
        type: string
        default: https://www.ncbi.nlm.nih.gov/geo/query
      blacklist_url:
        description: The address of the folder of ENCODE's blacklists, or of a mirror.
        type: string
        default: https://raw.githubusercontent.com/Boyle-Lab/Blacklist/61a04d2c5e49341d76735d485c61f0d1177d08a8/lists
      same_as:
        description: A copy of an earlier run's results/sources.tsv. The run fails if it downloads other bytes than that one did.
        type: string

  trimming:
    description: Trimming of FASTQ reads, by cutadapt.
    type: object
    additionalProperties: false
    properties:
      adapters:
        description: The adapters to remove from either mate. auto stands for Illumina's TruSeq and Nextera adapters, and any other that is found in the reads.
        type: array
        items: {type: string, title: a DNA sequence or auto, pattern: "^(auto|[ACGTacgt][ACGTURYSWKMBDHVNacgturyswkmbdhvn]*)$"}
        default: [auto]
      min_overlap:
        description: The fewest bases of an adapter that are recognised at a read's end.
        type: integer
        minimum: 1
        default: 5
      quality:
        description: Trim ends of lower Phred quality than this. 0 trims none.
        type: integer
        minimum: 0
        maximum: 93
        default: 10
      min_length:
        description: Discard a read, and its mate, if fewer bases than this are left.
        type: integer
        minimum: 10
        default: 20
      cut_front:
        description: Bases to cut from the 5' end of each read, such as an inline barcode or UMI.
        type: integer
        minimum: 0
        maximum: 1000
        default: 0

  alignment:
    description: Alignment of FASTQ reads.
    type: object
    additionalProperties: false
    properties:
      aligner:
        description: auto aligns with minibwa, and then with BWA the reads under 70 bases that minibwa is unsure of. It takes the aligner of an index of BWA or Bowtie 2 that is given, and that of the project's earlier alignments. bowtie2 and chromap need their programs.
        enum: [auto, minibwa, bwa, bowtie2, chromap]
        default: auto
      index:
        description: The prefix of the genome's index, of minibwa, BWA or Bowtie 2. By default one beside the genome is used, or else one that is built once in the cache.
        type: string
      algorithm:
        description: BWA's algorithm for single reads; aln or mem selects BWA. auto takes aln below 70 bases, and mem from there on. Pairs always go to mem.
        enum: [auto, aln, mem]
        default: auto

  reads:
    description: Read filtering.
    type: object
    additionalProperties: false
    properties:
      max_locations:
        description: >-
          Keep reads with at most this many locations, by their NH or X0 tag, or by XA at MAPQ 0 or 1. Without those
          tags, MAPQ 0 or 1 counts as too many. 0 keeps all.
        type: integer
        minimum: 0
        default: 4
      min_mapq:
        description: Keep reads of at least this mapping quality.
        type: integer
        minimum: 0
        maximum: 255
        default: 0
      keep_marked_duplicates:
        description: Keep reads that are flagged as duplicates, so that only max_copies limits them. This suits ChIP-exo and small, deep genomes.
        type: boolean
        default: false
        by_assay: {chipexo: true, cutandrun: true, cutandtag: true}
      pileups:
        description: >-
          What to do with a base that holds 70% of more than 10 reads in 30 bp. remove is the paper's rule;
          auto removes it only if it stands nearly alone.
        enum: [auto, remove, keep]
        default: auto
        by_assay: {chipexo: keep, cutandrun: keep, cutandtag: keep}
      max_copies:
        description: >-
          The most reads kept at one position and strand. The paper has 5; auto allows more the more
          other reads lie near.
        anyOf: [{enum: [auto, all]}, {type: integer, minimum: 1, maximum: 1000000000}]
        default: auto
        by_assay: {chipexo: all, cutandrun: all, cutandtag: all}
      layout:
        description: auto uses pairs as fragments. single uses only first mates, as paired ChIP-exo needs.
        enum: [auto, single]
        default: auto
        by_assay: {chipexo: single}
      max_fragment:
        description: Pairs that span more bases than this are discordant.
        type: integer
        minimum: 1
        maximum: 10000
        default: 2000
      size_limit:
        description: Keep only the pairs that span at most this many bases. 0 keeps all, as histone marks need.
        type: integer
        minimum: 0
        maximum: 10000
        default: 0
        by_assay: {cutandrun: 120}
      spike_in:
        description: >-
          The contigs of a spike-in, as names or as patterns such as dm6_*. Their fragments are counted, and then
          left out.
        type: array
        items: {type: string}
        default: []
      fragment_length:
        description: In bases. auto takes the median of the pairs, or the top of the strand cross-correlation.
        anyOf: [{enum: [auto]}, {type: integer, minimum: 1, maximum: 10000}]
        default: auto

  peaks:
    description: Peak calling.
    type: object
    additionalProperties: false
    properties:
      bandwidth:
        description: The standard deviation of the kernel, in bases. F-Seq has 100; auto is 0.4 fragment lengths.
        anyOf: [{enum: [auto]}, {type: number, minimum: 1, maximum: 1000}]
        default: auto
      threshold:
        description: >-
          F-Seq's t: the standard deviations by which a peak's density exceeds that of uniform reads.
          The cERMIT paper has 10, and no q-value.
        type: number
        minimum: 0
        default: 4
      q_value:
        description: The false discovery rate. 1 keeps every peak above the threshold.
        type: number
        exclusiveMinimum: 0
        maximum: 1
        default: 0.05
      valley:
        description: Split a peak where the density falls below this share of the summits on both sides. 0 never splits.
        type: number
        minimum: 0
        maximum: 1
        default: 0.5
      outlier_fold:
        description: >-
          A number discards the peaks of that many times the mean density, as the cERMIT paper does at 1400. auto
          discards such a peak only if the control, its strands or its copies show an artefact. 0 keeps all.
        anyOf: [{enum: [auto]}, {type: number, minimum: 0}]
        default: auto
        by_assay: {cutandrun: 0, cutandtag: 0}
      summits:
        description: >-
          Place summits by the fragments' centres, or by their ends, where an enzyme cut. auto takes the ends if they
          pile up more sharply.
        enum: [auto, centres, ends]
        default: centres
        by_assay: {cutandrun: auto, cutandtag: auto}
      min_width:
        description: Shorter peaks are extended to this many bases. Summits closer than this count as one.
        type: integer
        minimum: 1
        default: 100
      max_width:
        description: Longer peaks are trimmed to this many bases.
        type: integer
        minimum: 1
        default: 1000
      genome_size:
        description: The bases in which reads can fall. auto estimates it from where they do.
        anyOf: [{enum: [auto]}, {type: number, minimum: 1}]
        default: auto
      copies_once:
        description: >-
          The PCR copies of a fragment count as one in a peak's test, though not in its signal or the track. Equal pairs
          are all copies; a stack of single reads counts by its height over that of the background's stacks.
        type: boolean
        default: false
        by_assay: {chipexo: true, cutandrun: true, cutandtag: true}
      sparse_control:
        description: Allow for artefacts that the control is too shallow to show, as an IgG control often is.
        type: boolean
        default: false
        by_assay: {cutandrun: true, cutandtag: true}
      keep_organelles:
        description: Let mitochondria and plastids count in the depth, the peaks, the track and FRiP.
        type: boolean
        default: false
      track_scale:
        description: Scale the track to 20 million fragments (depth), or to 10,000 fragments of reads.spike_in.
        enum: [depth, spike_in]
        default: depth

  idr:
    description: Reproducible peaks, by the irreproducible discovery rate.
    type: object
    additionalProperties: false
    properties:
      threshold:
        description: The highest global IDR of a reproducible peak.
        type: number
        exclusiveMinimum: 0
        maximum: 1
        default: 0.05
  regions:
    description: The regions that are searched.
    type: object
    additionalProperties: false
    properties:
      mode:
        description: >-
          dhs is your open chromatin, ensemble the top peaks of all experiments, and flanks one
          experiment's peaks with matched background. auto is flanks, with the other experiments and open chromatin to rank
          and label the motifs. With `paper`, it takes the first of the three that it can.
        enum: [auto, dhs, ensemble, flanks]
        default: auto
      dhs:
        description: Open chromatin, as a peak file, or as DNase or ATAC reads in one BAM, CRAM, SAM or FASTQ.
        type: string
      dhs_reads:
        description: Instead of dhs, files of DNase or ATAC reads in any format, BED too. They are pooled.
        type: array
        items: {type: string}
        default: []
      dhs_reads2:
        description: The second mates of paired FASTQ files in dhs_reads.
        type: array
        items: {type: string}
        default: []
      min_length:
        description: Shorter regions are extended around their summits to this many bases.
        type: integer
        minimum: 20
        default: 100
      max_length:
        description: Longer regions are trimmed around their summits to this many bases.
        type: integer
        minimum: 20
        default: 1000
      top_peaks:
        description: How many of an experiment's strongest peaks are searched. auto takes all, but 5,000 for an ensemble.
        anyOf: [{enum: [auto]}, {type: integer, minimum: 1}]
        default: auto
      top_dhs:
        description: How many of the strongest open regions are searched.
        type: integer
        minimum: 1
        default: 50000
      background_per_peak:
        description: Matched background regions for each peak. auto takes 3, but up to 10 if there are under 1,250 peaks, and fewer if the peaks cover over 2 Mb.
        anyOf: [{enum: [auto]}, {type: integer, minimum: 1, maximum: 20}]
        default: auto

  compare:
    description: The searches of comparisons, and of chipmotif compare.
    type: object
    additionalProperties: false
    properties:
      method:
        description: The method that searches each set. It need not be among methods.
        enum: *methods
        default: auto
      max_sites:
        description: Of a set with more specific or shared sites, a random sample of this many is searched.
        type: integer
        minimum: 20
        default: 10000
      window:
        description: Search this many bases on each side of every summit. By default, sites have the median length of the peaks.
        type: integer
        minimum: 10
        maximum: 100000

  differential:
    description: The test of each pair in comparisons whose experiments both have reads.
    type: object
    additionalProperties: false
    properties:
      normalise:
        description: >-
          What makes the libraries' counts comparable. auto is spike_in if every library has one, and otherwise library,
          their depth. peaks assumes that most sites do not change.
        enum: [auto, library, spike_in, peaks]
        default: auto

  evidence:
    description: What tells bound sequences from unbound ones.
    type: object
    additionalProperties: false
    properties:
      scale:
        description: >-
          For ChIP-seq. graded ranks the regions that hold a peak, and follows search.adjust.
          log_ratio is the cERMIT paper's.
        enum: [graded, log_ratio]
        default: graded
      table:
        description: With sequences, a table of their identifiers and one column for each experiment.
        type: string
      type:
        description: What the table holds. up and down are log fold changes, with targets going that way.
        enum: [score, pvalue, up, down]
        default: score
      columns:
        description: The table's columns to search. Empty means all.
        type: array
        items: {type: string}
        default: []

  search:
    description: Settings of every search method.
    type: object
    additionalProperties: false
    properties:
      max_motifs:
        description: The most motifs to report.
        type: integer
        minimum: 1
        maximum: 100
        default: 5
      known_motifs:
        description: Motifs to compare the results with (MEME, JASPAR, HOMER, CIS-BP and others), instead of JASPAR CORE.
        type: string
      taxon:
        description: >-
          The part of JASPAR that names the motifs. With auto, it follows from the genome's name, its
          contigs or the sequences, and is any if those do not show it.
        enum: [auto, any, vertebrates, insects, nematodes, fungi, plants, urochordates]
        default: auto
      mask_lowercase:
        description: Treat lower-case bases, which mark repeats in most genomes, as unknown.
        type: boolean
        default: false
      flanking_background:
        description: >-
          Search peaks against motifRG's background: one region of the same length for each, 0 to 200
          bases to either side. Needs the genome.
        type: boolean
        default: false
      adjust:
        description: Regress length and dinucleotide content out of the evidence before the search.
        type: boolean
        default: true
      scores:
        description: >-
          Whether the scores in FASTA headers grade sequences that are all bound (peaks), or run from
          unbound to bound (array). auto tells from the data.
        enum: [auto, peaks, array]
        default: auto

  evaluate:
    description: Grading motifs at the summits of peaks. `chipmotif evaluate` and the target `figure_most` use these.
    type: object
    additionalProperties: false
    properties:
      folds:
        description: The parts of the cross-validation. Each fold tests on one, validates on one, and trains on the rest.
        type: integer
        minimum: 3
        maximum: 100
        default: 10
      top_peaks:
        description: How many of the strongest peaks are used. Peaks without scores are drawn at random.
        type: integer
        minimum: 3
        default: 5000

  annotate:
    description: The table of peaks, and the spacings between motifs.
    type: object
    additionalProperties: false
    properties:
      promoter:
        description: A summit within this many bases of a transcript's start, on either side, lies in a promoter.
        type: integer
        minimum: 0
        maximum: 1000000
        default: 1000
      max_gap:
        description: The longest gap between two sites that is tested, in bases.
        type: integer
        minimum: 0
        maximum: 300
        default: 100
  scan:
    description: Scanning for the sites of given motifs. These are flags of `chipmotif scan`, and the workflow does not use them.
    type: object
    additionalProperties: false
    properties:
      p_value:
        description: Report sites whose score a random window reaches with at most this probability.
        type: number
        exclusiveMinimum: 0
        maximum: 1
        default: 0.0001
      base_frequencies:
        description: The background of scores and p-values, from the scanned sequences (input) or equal (uniform).
        enum: [input, uniform]
        default: input
      mask_lowercase:
        description: Treat lower-case bases as unknown.
        type: boolean
        default: false
