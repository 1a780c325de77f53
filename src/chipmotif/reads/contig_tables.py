"""One table of contigs for read files that spell or measure them differently."""

from collections.abc import Iterable, Mapping

from chipmotif.formats.genome.contigs import Contigs


def united(tables: Iterable[Mapping[str, int]]) -> tuple[dict[str, int], list[dict[str, str]]]:
    """Merge tables of contig lengths, keeping first spellings and greatest lengths. Also map each table's names."""
    lengths: dict[str, int] = {}
    renamings = []
    for table in tables:
        known = Contigs(dict(lengths), "").aliases(table) if lengths else {}
        renamings.append({name: known.get(name, name) for name in table})
        for name, own in renamings[-1].items():
            lengths[own] = max(lengths.get(own, 0), table[name])
    return dict(sorted(lengths.items())), renamings
