# Yao et al. 2014, and the defaults of the authors' package where the paper gives no number.
# methods/paper.py explains the keys.
values:
  regions: {mode: flanks, top_peaks: 50000}
  search: {flanking_background: true, max_motifs: 5}
  motifrg:
    statistic: wald
    covariates: []
    weights: equal
    seed_width: 6
    seeds_refined: 1
    min_z: 5
    min_ratio: 1.3
    min_share: 0.01
    flank: 2
    max_width: 15
    bootstraps: 5
    bootstrap_p: 0.1
    refine_matrix: false
also:
  motifrg.weights: [signal]
  regions.top_peaks: [auto]
wording:
  regions.mode: the regions of the {} mode in place of the peaks
  regions.top_peaks: at most {} peaks instead of 50000
  search.flanking_background: another background than the peaks' flanks
  search.max_motifs: up to {} motifs instead of 5
  motifrg.statistic: a likelihood ratio instead of Wald's z
  motifrg.covariates: covariates in the regression ({})
  motifrg.weights: sequences weighted by {}
  motifrg.seeds_refined: refinement of {} seeds for each motif instead of one
  motifrg.refine_matrix: refinement of the matrices by scanning
always:
  - counts of non-overlapping sites
  - an enrichment ratio required of every word
  - p-values that allow for the search
