"""Reading the orthologs of the searched sequences."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from chipmotif import messages
from chipmotif.errors import InputError, PathLike, listed
from chipmotif.formats.genome import fasta
from chipmotif.model import streams
from chipmotif.model.search_input import Orthologs, OrthologsBySpecies, SearchInput
from chipmotif.model.sequences import Sequences
from chipmotif.model.statistics import residuals
from chipmotif.search_input.candidates import SHORTEST_SEQUENCE
from chipmotif.search_input.inputs import shuffled
from chipmotif.search_input.partial_orthologs import completed, word_keys

WORD_WIDTH = 7  # This is the width of a typical site's core.
_NO_WORD = 4**WORD_WIDTH


def read_orthologs(
    paths: tuple[PathLike, ...],
    data: SearchInput,
    mask_lowercase: bool,
    seed: int,
    kept_as: Mapping[str, str] | None = None,
) -> OrthologsBySpecies | None:
    """Each file is one species. A sequence without an ortholog there is not filtered by that species.

    `kept_as` maps the names of left-out copies to searched sequences. A sequence takes one ortholog from each species.
    """
    if not paths:
        return None
    count = int(data.sources.max()) + 1  # the sequences before any shuffles
    places = {name: index for index, name in reversed(list(enumerate(data.sequences.names[:count])))}
    parts, owners, unseen = [], [], []
    for path in paths:
        sequences = fasta.read_fasta(path, mask_lowercase, drop_gaps=True)[0]
        owner = np.array([places.get((kept_as or {}).get(name, name), -1) for name in sequences.names])
        usable = np.flatnonzero((owner >= 0) & (sequences.base_counts.sum(1) >= SHORTEST_SEQUENCE))
        usable = usable[np.sort(np.unique(owner[usable], return_index=True)[1])]
        if not len(usable):
            cause = f"None of its identifiers ({listed(sequences.names, 3)}) names a sequence ({listed(places, 3)})."
            raise InputError(cause, "Give each ortholog the identifier of the sequence that it belongs to.", path)
        messages.note(f"{path}: {len(usable):,} of {count:,} sequences have an ortholog.")
        whole, hidden = completed(sequences.take(usable), owner[usable], data.sequences)
        parts.append(whole)
        unseen.append(hidden)
        owners.append(owner[usable])
    real, owner = Sequences.joined(parts), np.concatenate(owners)
    copies = len(data.sequences) // count
    if data.background != "evidence":
        messages.warn(
            "The background has no real orthologs, so any conserved word looks enriched and the p-values are too small."
            " Give an evidence table that covers unbound sequences and their orthologs."
        )
    shuffles = [shuffled(real, seed, streams.ORTHOLOG_SHUFFLES + copy) for copy in range(1, copies)]
    all_owners = np.concatenate([owner + copy * count for copy in range(copies)])
    species = np.repeat(np.arange(len(parts)), [len(part) for part in parts])
    return OrthologsBySpecies(
        Sequences.joined([real, *shuffles]), all_owners, np.tile(species, copies), np.array(unseen)
    )


def with_orthologs(data: SearchInput, orthologs: OrthologsBySpecies | None, adjust: bool) -> SearchInput:
    """The input with its orthologs. `adjust` regresses out of the evidence how easily a word counts as conserved.

    Any word passes easily where orthologs are missing, or hardly differ. If such sequences are bound more often
    than others, every word would look enriched.
    """
    if orthologs is None or not adjust or data.background != "evidence":
        return replace(data, orthologs=orthologs)
    evidence = residuals(data.evidence, [passing_shares(data.sequences, orthologs)])
    return replace(data, orthologs=orthologs, evidence=evidence)


def passing_shares(sequences: Sequences, orthologs: Orthologs) -> np.ndarray:
    """For each sequence, the share of its words that all of its orthologs hold too. It is 1 without any."""
    own, theirs = word_keys(sequences.codes, WORD_WIDTH), word_keys(orthologs.sequences.codes, WORD_WIDTH)
    starts, their_starts = sequences.starts.tolist(), orthologs.sequences.starts.tolist()
    passing, last_holder = own != _NO_WORD, np.full(_NO_WORD + 1, -1)
    words = np.add.reduceat(passing, starts[:-1], dtype=np.int32)
    for index, owner in enumerate(orthologs.owners.tolist()):
        last_holder[theirs[their_starts[index] : their_starts[index + 1]]] = index
        span = slice(starts[owner], starts[owner + 1])
        passing[span] &= last_holder[own[span]] == index
    return np.add.reduceat(passing, starts[:-1], dtype=np.int32) / np.maximum(words, 1)
