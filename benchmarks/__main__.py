"""Run benchmarks and print their figures as a Markdown table. The exit status is 1 if one misses its target."""

import argparse
import functools
import importlib
import inspect
import os
import sys
import tempfile
from pathlib import Path
from unittest import mock

from benchmarks.figures import Figure, markdown
from benchmarks.measure import CommandFailed
from benchmarks.real_data import Absent
from chipmotif.methods.options import METHODS

# Each is a module of this package with `run(folder: Path) -> Iterator[Figure]`. The folder is empty and temporary.
# Where `run` also takes `methods`, NAME:METHOD chooses one.
BENCHMARKS = {
    "cermit": "the cERMIT search on 35,000 simulated regions of 1 kb",
    "most": "MOST and MOST+: Reb1 with and without ATAC-seq, and 8 and 100 Mb of simulated peaks",
    "find-speed": "the CPU time of find, beside STREME and PEnG-motif",
    "large-genome": "find on a genome of 3 Gb, the first time and from the cache, beside chromosome 20 alone",
    "many-peaks": "find on 50,000 peaks of 200 bp, beside STREME and PEnG-motif",
    "scaling": "ten times the input, for each method",
    "stages": "ten times the input, for each stage of the workflow",
    "panel": "the whole workflow on 15 peak files, beside version 0.1.0",
    "dry-run": "a dry run with 1,000 experiments",
    "report": "the report of 1 and of 200 simulated experiments: writing it, and using it in Chromium",
    "peaks": "peak calling on 20 million simulated reads and their control, beside MACS3",
    "from-fastq": "FASTQ to report on chromosome 20 with minibwa and with BWA, and where each aligner puts reads",
    "real-size": "FASTQ to report on 3.1 Gb with real repeats; 40 minutes and 16 GB",
    "tracks": "the tracks and heat maps of two libraries of 20 million reads, beside deepTools",
    "idr": "IDR on two simulated replicates of 300,000 peaks",
    "compare": "compare on 20 simulated sets of 100,000 peaks",
    "compare-real": "compare on the DNase peaks of three cell types, and on each of them split into three",
    "differential": "differential binding of ESR1, halves of real libraries, and peaks thinned at a partner's sites",
    "differential-size": "counting and testing 100,000 sites in 12 libraries of 20 million reads",
    "annotate": "annotate on 100,000 peaks with a GTF of GENCODE's size; false and real spacings",
    "scan": "scanning 100 Mb with 20 matrices, beside MOODS and lightmotif",
    "judge": "every method on 52 ChIP-seq peak sets, beside STREME, HOMER and PEnG-motif",
    "chr20": "an ensemble of 15 factors' peaks on human chromosome 20",
    "chromatin": "dhs mode and MOST+ with real DNase and histone peaks, beside the same searches without",
    "mirna": "25 miRNA over-expressions",
    "chip-chip": "98 yeast ChIP-chip experiments",
    "papers": "cERMIT as published and with our defaults, on mirna and chip-chip",
    "yeast-sites": "the ChIP-exo sites of 76 yeast factors, beside STREME",
    "pbm": "two protein-binding microarrays",
    "reads": "Abf1 and PHA-4, from reads",
    "searched-peaks": "the search on pooled and on reproducible peaks, from real reads",
    "motifcatcher": "MotifCatcher on LexA, among decoys beside plain ZOOPS, and on 5,000 peaks",
    "null": "how often input without a motif gives a significant one",
    "names": "how often shuffled and real motifs get a name, and whether sequences show their taxon",
    "lists": "whole lists of motifs on 70 ENCODE peak sets, and on a genome without motifs",
    "roles": "the same sets as one project of the workflow: its lists, and how often the primary motif is right",
    "enrich": "known motifs on 70 ENCODE peak sets, beside SEA, on a genome without motifs, and on 50,000 peaks",
    "verdicts": "how often random windows and open chromatin have worked, and how often real sets have",
    "orthologs": "a simulated motif that is too weak without the ortholog filter",
}


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks",
        description=__doc__,
        epilog="benchmarks:\n" + "\n".join(f"  {name:<12}{about}" for name, about in BENCHMARKS.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("names", nargs="*", metavar="NAME[:METHOD]", help="the benchmarks to run (default: all)")
    chosen = []
    for word in parser.parse_args(arguments).names or BENCHMARKS:
        name, _, method = word.partition(":")
        if name not in BENCHMARKS:
            parser.error(f"there is no benchmark {name!r}; choose from {', '.join(BENCHMARKS)}")
        run = importlib.import_module(f"benchmarks.{name.replace('-', '_')}").run
        if method and "methods" not in inspect.signature(run).parameters:
            parser.error(f"the benchmark {name} takes no method")
        if method and method not in METHODS:
            parser.error(f"there is no method {method!r}; choose from {', '.join(METHODS)}")
        chosen.append((name, functools.partial(run, methods=[method]) if method else run))

    rows: list[tuple[str, Figure]] = []
    for name, run in chosen:
        print(f"Running {name}: {BENCHMARKS[name]}", file=sys.stderr)
        with (
            tempfile.TemporaryDirectory(prefix="chipmotif-benchmark-") as folder,
            tempfile.TemporaryDirectory(prefix="chipmotif-cache-") as cache,
            mock.patch.dict(os.environ, CHIPMOTIF_CACHE=cache),  # keeps made-up genomes out of the user's cache
        ):
            try:
                for figure in run(Path(folder)):
                    print(f"  {figure.name}: {figure.value}", file=sys.stderr)
                    rows.append((name, figure))
            except Absent as reason:
                rows.append((name, Figure("Skipped", str(reason))))
            except CommandFailed as failure:
                print(failure, file=sys.stderr)
                rows.append((name, Figure("Run", "failed", "finishes", met=False)))
    print(markdown(rows))
    return int(any(figure.met is False for _, figure in rows))


if __name__ == "__main__":
    sys.exit(main())
