"""The test of each site, by PyDESeq2."""

import warnings
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from chipmotif import messages

FEWEST_REPLICATES = 2
FEWEST_SITES = 10  # the test learns the replicates' spread from all sites together
_PSEUDOCOUNT = 0.5
_NARROWEST_PRIOR = 0.25  # PyDESeq2's own floor on the variance of the log dispersions


class Changes(NamedTuple):
    """One entry a site, and NaN where there is no test."""

    log2_fold_change: np.ndarray
    statistic: np.ndarray
    p_value: np.ndarray
    q_value: np.ndarray


def design_matrix(in_first: np.ndarray, batches: Sequence[str]) -> np.ndarray:
    """The intercept, a column for each batch but one, and last the experiment. No name of the user's is parsed."""
    plain = np.column_stack([np.ones(len(in_first)), in_first])
    others = [[batch == one for batch in batches] for one in sorted(set(batches))[1:]]
    design = np.column_stack([plain[:, 0], *others, in_first])
    if not others or np.linalg.matrix_rank(design) == design.shape[1] < len(design):
        return design
    messages.warn(
        "The test leaves `batch` out, since too few batches hold both experiments. A change may be a batch's effect."
    )
    return plain


def untested_changes(counts: np.ndarray, factors: np.ndarray, in_first: np.ndarray) -> Changes:
    first, second = ((counts / factors)[:, side].mean(1) + _PSEUDOCOUNT for side in (in_first, ~in_first))
    return Changes(np.log2(first / second), *np.full((3, len(counts)), np.nan))


def wald_test(counts: np.ndarray, factors: np.ndarray, design: np.ndarray, threads: int) -> Changes:
    """The test of the design's last column. `counts` has one row a site."""
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")  # they concern genes, and fallbacks that the library takes by itself
        import pandas as pd
        from pydeseq2.dds import DeseqDataSet
        from pydeseq2.default_inference import DefaultInference
        from pydeseq2.ds import DeseqStats

        names, inference = list(map(str, range(len(design)))), DefaultInference(n_cpus=threads, batch_size=512)
        data = DeseqDataSet(
            counts=pd.DataFrame(counts.T, names, list(map(str, range(len(counts))))),
            metadata=pd.DataFrame(index=names),
            design=pd.DataFrame(design, names, [f"term{column}" for column in range(design.shape[1])]),
            refit_cooks=False,
            inference=inference,
            quiet=True,
        )
        # `deseq2()` would replace given size factors. So what `fit_size_factors` leaves is set here, and the later
        # steps are called one by one.
        data.obs["size_factors"] = factors
        data.layers["normed_counts"] = counts.T / factors[:, None]
        data.var["_normed_means"] = data.layers["normed_counts"].mean(0)
        data.fit_genewise_dispersions()
        data.fit_dispersion_trend()
        # Where no site varies beyond Poisson noise, the trend and the prior come out as NaN.
        data.var["fitted_dispersions"] = data.var["fitted_dispersions"].fillna(data.min_disp)
        data.fit_dispersion_prior()
        data.uns["prior_disp_var"] = np.fmax(data.uns["prior_disp_var"], _NARROWEST_PRIOR)
        data.fit_MAP_dispersions()
        data.fit_LFC()
        # The sites are already those with many fragments, so no filter takes away a site's q-value.
        contrast = np.eye(design.shape[1])[-1]
        test = DeseqStats(data, contrast, cooks_filter=False, independent_filter=False, inference=inference, quiet=True)
        test.summary()
    return Changes(*(test.results_df[name].to_numpy(float) for name in ("log2FoldChange", "stat", "pvalue", "padj")))
