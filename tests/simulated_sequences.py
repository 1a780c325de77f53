"""Random sequences and genomes. Each function takes a `random.Random`."""

from naive_cermit import BASES, reverse

from chipmotif.formats.genome.indexed import Genome, prepare_genome
from chipmotif.model.intervals import Intervals


def bases(rng, length, gc=0.5, unknown=0.0):
    return "".join(rng.choices("ACGTN", [1 - gc, gc, gc, 1 - gc, 2 * unknown], k=length))


def planted(rng, sequence, word, both_strands=True):
    """`sequence` with a spelling of the IUPAC word written over some of it."""
    site = "".join(rng.choice(BASES[letter]) for letter in word)
    site = reverse(site) if both_strands and rng.random() < 0.5 else site
    at = rng.randrange(max(1, len(sequence) - len(site) + 1))
    return sequence[:at] + site + sequence[at + len(site) :]


def blurred(rng, site, share):
    """An IUPAC word that matches `site`, with about `share` of its letters degenerate."""
    wider = {base: [letter for letter, held in BASES.items() if base in held] for base in "ACGT"}
    return "".join(rng.choice(wider[base]) if rng.random() < share else base for base in site.replace("N", "A"))


def genome(folder, contigs):
    (folder / "source.fa").write_text("".join(f">{name}\n{text}\n" for name, text in contigs.items()))
    prepare_genome(folder / "source.fa", folder / "genome.fa")
    return Genome.open(folder / "genome.fa")


def intervals(rng, count, names=("chr1", "chr2"), span=300, longest=60):
    """Crowded intervals with summits and distinct signals."""
    starts = [rng.randrange(span) for _ in range(count)]
    ends = [start + rng.randint(1, longest) for start in starts]
    summits = [rng.randrange(start, end) for start, end in zip(starts, ends)]
    return Intervals.of(rng.choices(names, k=count), starts, ends, summits, rng.sample(range(1, count + 1), count))


def spans(regions):
    return list(zip(regions.contigs, regions.starts.tolist(), regions.ends.tolist()))


def covered(regions):
    """Each base, once for each interval that holds it."""
    return [(contig, at) for contig, start, end in spans(regions) for at in range(start, end)]
