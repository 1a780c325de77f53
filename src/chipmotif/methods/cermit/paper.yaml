# Georgiev et al. 2010. methods/paper.py explains the keys.
values:
  reads: {max_locations: 4, min_mapq: 0, keep_marked_duplicates: true, pileups: remove, max_copies: 5}
  peaks:
    bandwidth: 100
    threshold: 10
    q_value: 1
    valley: 0
    outlier_fold: 1400
    min_width: 100
    max_width: 1000
    copies_once: false
    sparse_control: false
    summits: centres
  regions: {mode: auto, min_length: 100, max_length: 1000, top_peaks: 5000}
  evidence: {scale: log_ratio}
  search: {adjust: false, flanking_background: false}
  cermit: {max_width: 20, max_gap: 0, ease_bounds: false, min_regions: null, max_share: null}
also:
  regions.mode: [dhs, ensemble]
  regions.top_peaks: [auto]
wording:
  reads.keep_marked_duplicates: removal of marked duplicates
  reads.pileups: a milder filter of pile-ups
  reads.max_copies: another cap than five reads a position
  peaks.bandwidth: another kernel bandwidth than 100 bp
  peaks.threshold: a peak threshold of {} standard deviations instead of 10
  peaks.q_value: a significance test of peaks
  peaks.outlier_fold: another rule for outliers than a cut at 1,400 times the mean density
  peaks.valley: splitting of peaks at valleys
  regions.mode: a drawn background in place of open chromatin or an ensemble
  evidence.scale: ranks as evidence instead of log ratios
  search.adjust: evidence adjusted for length and composition
  search.flanking_background: the peaks' flanks as background
  cermit.max_gap: words that grow across spacers
  cermit.ease_bounds: bounds on a word's number of regions that adapt to the input
  cermit.min_regions: a lower bound set to {} regions
  cermit.max_share: an upper bound set to a share of {} of the regions
always:
  - corrected forms of equations 3 and 6
  - seeds that may start above the upper size bound
