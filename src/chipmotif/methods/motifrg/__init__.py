"""motifRG (Yao et al. 2014): the words whose counts tell two sets of sequences apart."""

from collections.abc import Iterator

from chipmotif.methods.card import Config, Method


def _problems(config: Config) -> Iterator[tuple[str, str, str]]:
    if config["motifrg"]["seed_width"] > config["motifrg"]["max_width"]:
        yield "motifrg.seed_width", "motifrg.seed_width is above motifrg.max_width.", "Change one of them."


METHOD = Method(
    name="motifrg",
    title="motifRG",
    citation="Yao et al. 2014",
    reference="Discriminative motif analysis of high-throughput dataset. Bioinformatics.",
    file_options=("sequence_table",),
    pair_files=("variants.tsv",),
    config_problems=_problems,
)
