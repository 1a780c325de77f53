"""From one sample's files to its library."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from chipmotif import messages
from chipmotif._core import reads as core
from chipmotif.errors import PathLike, counted
from chipmotif.formats.genome.contigs import Contigs, without_named
from chipmotif.formats.genome.indexed import Genome
from chipmotif.formats.reads.read_files import ReadFile
from chipmotif.model.axis import Axis
from chipmotif.reads import fragment_length
from chipmotif.reads.assays import SAMPLED_READS, footprint
from chipmotif.reads.blacklist import Blacklist
from chipmotif.reads.copied_files import is_copy
from chipmotif.reads.library import POSITION_SHIFT, Library, united
from chipmotif.reads.options import ReadOptions
from chipmotif.reads.organelles import contig_bounds, left_out_of_quality, without_contigs
from chipmotif.reads.records import FileTags, read_tags
from chipmotif.reads.size_selection import short_fragments
from chipmotif.reads.spike_in import spike_in_contigs

__all__ = ["FILTERS", "Library", "ReadOptions", "filter_reads"]

# The filters in the order in which they apply. Each text says what is removed, and which setting keeps it.
FILTERS = {
    "unmapped": "unmapped",
    "secondary": "secondary alignments",
    "supplementary": "supplementary alignments",
    "qc_failed": "marked as failing quality control",
    "second_mate": "second mates (each pair is counted by its first mate)",
    "marked_duplicate": "marked as duplicates (`reads.keep_marked_duplicates: true` keeps them)",
    "multi_mapping": "multi-mapping, or of MAPQ 0 or 1 (`reads.max_locations: 0` keeps them)",
    "low_mapq": "below `reads.min_mapq`",
    "discordant_pair": "discordant pairs or longer than `reads.max_fragment` (`reads.layout: single` ignores mates)",
    "spike_in": "from the spike-in (`reads.spike_in` names it)",
    "outside_genome": "outside the genome",
    "long_fragment": "fragments over the size limit (`reads.size_limit: 0` keeps them)",
    "blacklisted": "in the blacklist",
    "pileup": "in single-base pile-ups (`reads.pileups: keep` keeps them)",
    "over_cap": "copies beyond `reads.max_copies`",
}
# What these filters remove is no sign of a poor library, or has a warning of its own.
_EXPECTED_LOSSES = ("spike_in", "outside_genome", "long_fragment")
_PILEUP_MODES = {"keep": 0, "auto": 1, "remove": 2}
_ADAPTIVE_CAP = 0
_OVERHANG = 1000  # bases by which a read may pass the end of a circular contig


def _native(lengths: Mapping[str, int], options: ReadOptions) -> dict[str, int]:
    """The contigs without the spike-in's, whose names could pass for the genome's, as yeast's chrI does for chr1."""
    return {name: lengths[name] for name in without_named(lengths, options.spike_in)}


def _match_bed(part: FileTags, contigs: Contigs, options: ReadOptions) -> dict[str, str]:
    """Match a BED's contigs to the genome. Reads far past a contig's end mean another assembly or a partial FASTA."""
    extents = _native(part.lengths, options)
    lengths = {}
    for name, own in contigs.aliases(extents).items():
        beyond = extents[name] > contigs.lengths[own] + _OVERHANG
        lengths[name] = extents[name] if beyond else contigs.lengths[own]
    return contigs.match(extents, part.file.path, lengths)


def _read_files(
    paths: Sequence[PathLike], genome: Genome | None, options: ReadOptions, threads: int
) -> tuple[list[FileTags], Axis, list[dict[str, str]]]:
    """Each file's tags, an axis shared by all files, and a map from each file's contig names to the axis's."""
    opened = [ReadFile.open(path) for path in paths]
    headed = [file for file in opened if file.lengths]
    first_header = (
        Contigs(_native(headed[0].lengths, options), str(headed[0].path), from_header=True) if headed else None
    )
    reference = genome.contigs if genome else first_header
    matches = [
        reference.match(_native(file.lengths, options), file.path, file.lengths) if reference else {} for file in opened
    ]
    parts: list[FileTags] = []
    for file in opened:
        messages.status(f"Reading {file.path}")
        if is_copy(part := read_tags(file, options, threads), parts):
            del matches[len(parts)]
        else:
            parts.append(part)
    if genome is None:
        lengths, renamings = united(_native(part.lengths, options) for part in parts)
        return parts, Axis(lengths), renamings
    renamings = [match or _match_bed(part, genome.contigs, options) for part, match in zip(parts, matches)]
    return parts, Axis(genome.contigs.lengths), renamings


def _placed(part: FileTags, axis: Axis, renaming: Mapping[str, str], spike_in: Sequence[str]) -> np.ndarray:
    """Convert the file's tags to axis coordinates, in place. This leaves `part` without tags."""
    indexes = axis.indexes(renaming.get(name) for name in part.file.names)
    offsets, limits = (
        np.append(column, 0)[indexes].astype(np.uint64) << POSITION_SHIFT for column in (axis.offsets, axis.lengths)
    )
    foreign = spike_in_contigs(part.file, spike_in)
    tags, read, filled, spiked = np.frombuffer(part.tags, np.uint64), 0, 0, 0
    for contigs in part.contigs:
        block = tags[read : read + len(contigs)]
        inside = (block + offsets[contigs])[block < limits[contigs]]
        tags[filled : filled + len(inside)] = inside
        read, filled = read + len(block), filled + len(inside)
        spiked += int(np.count_nonzero(foreign[contigs]))
    part.tags, part.contigs = bytearray(), []
    outside = read - filled - spiked
    part.removed.update(spike_in=spiked, outside_genome=outside)
    if outside:
        messages.note(f"{part.file.path}: left out {counted(outside, 'read')} outside the genome.")
    return tags[:filled]


def _on_axis(
    parts: Sequence[FileTags], axis: Axis, renamings: Sequence[Mapping[str, str]], spike_in: Sequence[str]
) -> np.ndarray:
    """The sorted tags of all files."""
    placed = [_placed(part, axis, renaming, spike_in) for part, renaming in zip(parts, renamings)]
    tags = placed[0] if len(placed) == 1 else np.concatenate(placed)
    tags.sort()
    return tags


def _thinned(
    tags: np.ndarray, axis: Axis, options: ReadOptions, by_cell: bool, left_out: Sequence[int]
) -> tuple[np.ndarray, int, int, dict[str, int]]:
    """The tags kept, the numbers in pile-ups and over the cap, and the counts that measure complexity.

    Those counts omit the contigs in `left_out`.
    With `by_cell`, equal tags come from different cells. They are no copies, so only explicit settings remove any.
    """
    pileups = _PILEUP_MODES["keep" if by_cell and options.pileups == "auto" else options.pileups]
    uncapped = by_cell or options.max_copies == "all"
    cap = options.max_copies if isinstance(options.max_copies, int) else len(tags) if uncapped else _ADAPTIVE_CAP
    kept, in_pileups, over_cap, *stacks = core.thin_stacks(tags, pileups, cap)
    counts, bounds = np.array([len(tags), *stacks]), contig_bounds(tags, axis)
    for contig in left_out:
        own = tags[bounds[contig] : bounds[contig + 1]]
        counts -= [len(own), *core.thin_stacks(own, pileups, cap)[3:]]
    if by_cell:
        counts[1:] = counts[0], counts[0], 0
    return kept, in_pileups, over_cap, dict(zip(("fragments", "distinct", "seen_once", "seen_twice"), counts.tolist()))


def _marked(parts: Sequence[FileTags], renamings: Sequence[Mapping[str, str]], left_out: set[str]) -> int:
    """The marked duplicates that were removed from the genome's contigs, other than those in `left_out`."""
    return sum(
        count
        for part, renaming in zip(parts, renamings)
        for index, count in part.marked.items()
        if (name := renaming.get(part.file.names[index])) and name not in left_out
    )


def _file_summary(part: FileTags) -> dict[str, Any]:
    layout = "paired" if 2 * part.pairs > len(part) else "single"
    return {"path": str(part.file.path), "format": part.file.format, "records": part.records, "layout": layout}


def _main_loss(records: int, removed: Mapping[str, int]) -> str:
    if not records:
        return "it holds no records"
    # Second mates are half of any paired file, so they are blamed only if no other filter removed anything.
    name = max(removed, key=lambda name: (removed[name] > 0 and name != "second_mate", removed[name]))
    return f"{removed[name]:,} of its {records:,} records are {FILTERS[name]}"


def filter_reads(
    paths: Sequence[PathLike],
    genome: Genome | None,
    options: ReadOptions,
    threads: int = 1,
    blacklist: Blacklist | None = None,
    assay: str = "chip",
) -> Library:
    """Filter the files of one sample. Without a genome, contigs come from the headers or the reads.

    The `assay` is only recorded, for quality control. Its defaults are already in `options`.
    """
    parts, axis, renamings = _read_files(paths, genome, options, threads)
    file_summaries = [_file_summary(part) for part in parts]
    tags = _on_axis(parts, axis, renamings, options.spike_in)
    placed = len(tags)
    tags = short_fragments(tags, options.size_limit, ", ".join(map(str, paths)))
    selected = len(tags)
    if blacklist:
        tags = blacklist.without_tags(tags, axis, genome.contigs if genome else Contigs(axis.contigs, str(paths[0])))
    blacklisted = selected - len(tags)
    by_cell = all(part.file.dialect.barcodes for part in parts)
    left_out = left_out_of_quality(contig_bounds(tags, axis), axis)
    stacked = tags[:SAMPLED_READS].copy()  # a view would keep all of the unfiltered reads in memory
    tags, in_pileups, over_cap, positions = _thinned(tags, axis, options, by_cell, left_out)
    positions["marked"] = _marked(parts, renamings, set(axis.names[left_out]))
    counts = sum(
        (part.removed for part in parts),
        Counter(long_fragment=placed - selected, blacklisted=blacklisted, pileup=in_pileups, over_cap=over_cap),
    )
    removed = {name: counts[name] for name in FILTERS}
    records = sum(part.records for part in parts)
    read_length = int(np.argmax(np.sum([part.read_lengths for part in parts], axis=0))) or None
    layouts = {file["layout"] for file in file_summaries}
    summary = {
        "assay": assay,
        "files": file_summaries,
        "records": records,
        "removed": removed,
        "kept": len(tags),
        "empty_because": None if len(tags) else _main_loss(records, removed),
        "layout": layouts.pop() if len(layouts) == 1 else "mixed",
        "read_length": read_length,
        "positions": positions,
        "footprint": footprint(without_contigs(stacked, axis, left_out), positions, read_length),
        **fragment_length.estimate(without_contigs(tags, axis, left_out), read_length, options.fragment_length),
    }
    library = Library(axis, tags, summary, genome is not None or all(part.file.lengths for part in parts))
    if not len(tags):
        messages.warn(f"{library.name} has no usable reads: {summary['empty_because']}.")
    elif 4 * len(tags) < records - removed["second_mate"] - sum(removed[name] for name in _EXPECTED_LOSSES):
        losses = removed | dict.fromkeys(_EXPECTED_LOSSES, 0)
        messages.warn(f"{library.name} keeps only {len(tags):,} reads: {_main_loss(records, losses)}.")
    return library
