"""MOST and MOST+ (Zhang et al. 2015): over-represented words, ranked and clustered with the help of signal tracks."""

from chipmotif.methods.card import Config, Method


def _account(config: Config) -> str:
    tracks = len(config["signals"])
    return f"MOST+ (Zhang et al. 2015) with {tracks} signal track(s)" if tracks else "MOST (Zhang et al. 2015)"


METHOD: Method = Method(
    name="most",
    title="MOST",
    citation="Zhang et al. 2015",
    reference="MOST+: a de novo motif finding approach combining genomic sequence and heterogeneous genome-wide"
    " signatures. BMC Genomics.",
    account=_account,
    takes=("signals",),
    file_options=("signal_weights",),
    draws_panels=True,
    grades_sites=True,
    check_files=lambda options, signals: METHOD.module("weights").Weights.chosen(options, signals),
)
