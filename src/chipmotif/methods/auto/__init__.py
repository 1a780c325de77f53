"""The default method: cERMIT's word search, then discriminative matrix refinement."""

from chipmotif.methods.card import Config, Method


def _account(config: Config) -> str:
    return (
        "cERMIT's word search (Georgiev et al. 2010) followed by discriminative matrix refinement, with"
        " p-values from held-out sequences or a Bonferroni bound over all words"
    )


METHOD = Method(
    name="auto",
    title="auto",
    citation="Georgiev et al. 2010",
    reference="Evidence-ranked motif identification. Genome Biology 11:R19.",
    account=_account,
    takes=("orthologs",),
)
