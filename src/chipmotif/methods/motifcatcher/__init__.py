"""MotifCatcher (Seitzer et al. 2012): motif searches from random subsets, sorted into families."""

from collections.abc import Iterator

from chipmotif.methods.card import Config, Method


def _problems(config: Config) -> Iterator[tuple[str, str, str]]:
    if config["motifcatcher"]["saved_runs"]:
        yield "motifcatcher.saved_runs", "The workflow saves and reuses its own runs.", "Leave it out."


METHOD = Method(
    name="motifcatcher",
    title="MotifCatcher",
    citation="Seitzer et al. 2012",
    reference="A Monte Carlo-based framework enhances the discovery and interpretation of regulatory sequence motifs."
    " BMC Bioinformatics.",
    file_options=("saved_runs",),
    draws_panels=True,
    saves_runs=True,
    config_problems=_problems,
)
