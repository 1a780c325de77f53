"""The commands and their flags. A flag's name is that of the public function's argument."""

import argparse
import itertools
from collections.abc import Callable, Sequence
from typing import Any, NoReturn

from chipmotif import __version__, settings
from chipmotif.cli import commands
from chipmotif.cli.flags import add_flag, add_sections
from chipmotif.search_input.options import LENGTHS

_SEVERAL: dict[str, Any] = {"nargs": "+", "action": "extend"}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"error: {message}. See '{self.prog} --help'.\n")


def build_parser(words: Sequence[str] = ()) -> argparse.ArgumentParser:
    """`words` is the command line. It decides which flags the help of `find` shows, never which ones work."""
    parser = _Parser(prog="chipmotif", description="ChIP-seq from reads to binding motifs.", allow_abbrev=False)
    parser.add_argument("--version", action="version", version=f"chipmotif {__version__}")
    subparsers = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(name: str, action: Callable[..., Any] | None, text: str) -> argparse.ArgumentParser:
        # Flags that are not given stay absent, so that the defaults are the functions' and the schema's.
        added = subparsers.add_parser(
            name, help=text, description=text, argument_default=argparse.SUPPRESS, allow_abbrev=False
        )
        added.set_defaults(action=action)
        return added

    init = command("init", commands.init, "Write a commented config and sample sheet.")
    init.add_argument("folder", metavar="DIR")
    instead = init.add_mutually_exclusive_group()
    instead.add_argument("--preset", metavar="NAME", help="write a public panel instead: chen2008 or encode-k562")
    instead.add_argument("--example", action="store_true", help="write the simulated example instead, ready to run")
    instead.add_argument(
        "--from",
        dest="sources",
        metavar="SOURCE",
        help="draft them from accessions, or from an archive's tables",
        **_SEVERAL,
    )
    init.add_argument("--genome", metavar="G", help="with --from: an assembly or a FASTA (default: by the organism)")
    init.add_argument("--peaks", action="store_true", help="with --from: take ENCODE's peaks in place of its reads")
    run = command("run", None, "Run the workflow on config.yaml or config/config.yaml in the working directory.")
    run.add_argument("options", nargs="*", help="options of snakemake, such as --cores 4, -n or --profile slurm")
    run.add_argument("--prune", action="store_true", help="delete the results that the config no longer asks for")
    run.add_argument("--verbose", action="store_true", help="show Snakemake's own output in place of the progress")
    download = command("download", commands.download, "Put public data in the cache, and print its paths.")
    download.add_argument(
        "sources", nargs="+", metavar="SOURCE", help="a URL, a run, a library, an ENCODE file or a UCSC assembly"
    )
    download.add_argument("-q", "--quiet", action="store_true", help="show only warnings and errors")
    for key, rule in settings.section_schema("downloads")["properties"].items():
        if key not in ("at_once", "same_as"):
            add_flag(init, key, rule, metavar="URL")
            add_flag(download, key, rule, metavar="URL")
    cache = command("cache", commands.cache, "List the shared indexes, genomes and downloads, or remove some.")
    cache.add_argument(
        "--remove", metavar="NAME", help="entries by name, or indexes, genomes, downloads or all", **_SEVERAL
    )
    cache.add_argument("--unused-days", type=float, metavar="N", help="remove what has not been used for N days")
    peaks = command("peaks", commands.peaks, "Call peaks on aligned reads.")
    peaks.add_argument("reads", nargs="+", metavar="READS", help="BAM, CRAM, SAM or BED; one file per replicate")
    _add_common(peaks, peaks)
    peaks.add_argument("--control", metavar="READS", help="the control's reads", **_SEVERAL)
    peaks.add_argument("--blacklist", metavar="BED", help="regions whose reads are left out")
    peaks.add_argument("--track", action="store_true", help="also write the fragment density, as density.bw")
    add_flag(peaks, "assay", settings.section_schema("assay"))
    add_sections(peaks, ["reads", "peaks"])
    idr = command("idr", commands.idr, "Keep the peaks that replicates reproduce.")
    idr.add_argument("first", metavar="REP1", help="one replicate's peaks, with scores, called at a relaxed cut")
    idr.add_argument("second", metavar="REP2", help="another replicate's")
    idr.add_argument(
        "others", nargs="*", default=(), metavar="REP3", help="more replicates; the two that reproduce most peaks count"
    )
    idr.add_argument("-o", "--output", required=True, metavar="DIR", help="the folder for the results")
    idr.add_argument("--seed", type=int, metavar="N", help="the seed that orders peaks of equal signal")
    idr.add_argument("-q", "--quiet", action="store_true", help="show only warnings and errors")
    _add_peak_columns(idr)
    add_sections(idr, ["idr"])
    _add_find(command("find", commands.find, "Find motifs in sequences or peaks."), words)
    _add_enrich(command("enrich", commands.enrich, "Test which known motifs are enriched."))
    _add_compare(command("compare", commands.compare, "Find the motifs that tell peak sets apart."), words)
    scan = command("scan", commands.scan, "Find the sites of given motifs.")
    scan.add_argument("motifs", metavar="MOTIFS", help="matrices: MEME, JASPAR, HOMER, CIS-BP and others")
    scan.add_argument("input", metavar="INPUT", help="FASTA of any size, or a peak file with --genome")
    _add_common(scan, scan)
    scan.add_argument("--rna", action="store_true", help="scan one strand")
    add_sections(scan, ["scan"])
    _add_annotate(command("annotate", commands.annotate, "Give peaks their motifs and genes, and find spacings."))
    evaluate = command("evaluate", commands.evaluate, "Test how well motifs predict peak summits.")
    evaluate.add_argument("motifs", metavar="MOTIFS", help="matrices: MEME, JASPAR, HOMER, CIS-BP and others")
    evaluate.add_argument("peaks", metavar="PEAKS", help="a peak file; it needs --genome")
    _add_common(evaluate, evaluate)
    _add_peak_columns(evaluate)
    evaluate.add_argument("--signal", dest="signals", metavar="TRACK", help="tracks to learn weights for", **_SEVERAL)
    evaluate.add_argument("--seed", type=int, metavar="N", help="the seed of every random choice")
    add_sections(evaluate, ["evaluate", "most"])
    figures = command("figures", commands.figures, "Draw the figures of a folder that find or enrich wrote.")
    figures.add_argument("folder", metavar="DIR")
    figures.add_argument("-o", "--output", metavar="DIR", help="default: figures/ in that folder")
    figures.add_argument("--name", metavar="TEXT", help="for the titles; default: the input's file name")
    return parser


def _add_common(parser: Any, inputs: Any) -> None:
    """Add the flags that most commands share. The genome's flags go into `inputs`, a parser or group."""
    parser.add_argument("-o", "--output", required=True, metavar="DIR", help="the folder for the results")
    inputs.add_argument("--genome", metavar="FASTA", help="the genome: FASTA, plain or compressed, or 2bit")
    inputs.add_argument("--partial-genome", action="store_true", help="the genome holds only the start of chromosomes")
    parser.add_argument("--threads", type=int, metavar="N", help="default: all cores; results do not depend on it")
    parser.add_argument("-q", "--quiet", action="store_true", help="show only warnings and errors")


def _add_peak_columns(parser: Any) -> None:
    parser.add_argument("--score-column", metavar="COL", help="what ranks the peaks: a number, a name or none")
    parser.add_argument("--summit-column", metavar="COL", help="what holds their summits, likewise")


def _add_regions(parser: Any, lengths: tuple[str, ...] = LENGTHS, shown: bool = True) -> None:
    _add_peak_columns(parser)
    parser.add_argument(
        "--blacklist", metavar="BED", help="stretches whose peaks are left out" if shown else argparse.SUPPRESS
    )
    for key in lengths:
        add_flag(parser, key, settings.section_schema("regions")["properties"][key], "" if shown else argparse.SUPPRESS)


def _add_search_inputs(output: Any, inputs: Any, everything: bool = True) -> None:
    inputs.add_argument("input", metavar="INPUT", help="FASTA, or a peak file with --genome")
    _add_common(output, inputs)
    _add_regions(inputs, shown=everything)
    inputs.add_argument("--background", metavar="FASTA|BED", help="default: shuffles, or matched regions of the genome")
    inputs.add_argument("--evidence", metavar="TABLE", help="a binding value for each sequence, bound or unbound")
    inputs.add_argument("--column", metavar="NAME", help="the evidence table's column, if it has several")
    kinds = settings.section_schema("evidence")["properties"]["type"]
    add_flag(inputs, "evidence_type", kinds, f"what the table holds: {', '.join(kinds['enum'])}", "TYPE")


def _add_enrich(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s INPUT -o DIR [options]"
    inputs, tested, output = map(parser.add_argument_group, ("input", "what to test", "output and running"))
    _add_search_inputs(output, inputs)
    rules = settings.section_schema("search")["properties"]
    add_flag(tested, "known_motifs", rules["known_motifs"], "test these motifs instead of JASPAR CORE")
    add_flag(tested, "taxon", rules["taxon"], "the part of JASPAR to test; by default inferred from the input")
    tested.add_argument("--window", type=int, metavar="N", help="test N bases on each side of each summit or middle")
    tested.add_argument("--top", type=int, metavar="N", help="test only the N strongest peaks or sequences")
    tested.add_argument("--rna", action="store_true", help="test one strand; needs --known-motifs")
    for key in ("mask_lowercase", "flanking_background", "scores"):
        add_flag(tested, key, rules[key])
    output.add_argument("--seed", type=int, metavar="N", help="the seed of every random choice")
    output.add_argument("--no-report", dest="report", action="store_false", help="write no report.html")


def _add_find(parser: argparse.ArgumentParser, words: Sequence[str]) -> None:
    methods = settings.section_schema("methods")["items"]["enum"]
    parser.usage = "%(prog)s INPUT -o DIR [options]"
    parser.epilog = "For a method's own flags, use '%(prog)s --method NAME --help'."
    parser.add_argument("--help-all", action="help", help="show every flag, including those of all methods")
    titles = "input", "what to search", "names of the motifs", "output and running"
    inputs, search, names, output = map(parser.add_argument_group, titles)
    _add_search_inputs(output, inputs, "--help-all" in words)
    inputs.add_argument("--orthologs", metavar="FASTA", help="one file per species, with INPUT's names", **_SEVERAL)
    inputs.add_argument("--signal", dest="signals", metavar="TRACK", help="tracks, if the method uses any", **_SEVERAL)
    default = settings.section_schema("methods")["default"][0]
    search.add_argument("--method", metavar="NAME", help=f"{', '.join(methods)} (default: {default})")
    search.add_argument("--paper", action="store_true", help="the method's settings as published; other flags win")
    search.add_argument("--window", type=int, metavar="N", help="search N bases on each side of each summit or middle")
    search.add_argument("--top", type=int, metavar="N", help="search only the N strongest peaks or sequences")
    search.add_argument("--rna", action="store_true", help="search one strand, and write U for T")
    output.add_argument("--seed", type=int, metavar="N", help="the seed of every random choice")
    output.add_argument("--no-report", dest="report", action="store_false", help="write no report.html")
    rules, everything = dict(settings.section_schema("search")["properties"]), "--help-all" in words
    add_flag(search, "max_motifs", rules.pop("max_motifs"))
    named = "the experiment's name, such as CTCF_K562; default: from INPUT"
    names.add_argument("--name", metavar="TEXT", help=named if everything else argparse.SUPPRESS)
    add_flag(names, "known_motifs", rules.pop("known_motifs"), "name the motifs after these instead of JASPAR CORE")
    add_flag(names, "taxon", rules.pop("taxon"), "the part of JASPAR to use; by default inferred from the input")
    for key, rule in rules.items():
        add_flag(search, key, rule, "" if everything else argparse.SUPPRESS)
    scale = settings.section_schema("evidence")["properties"]["scale"]
    add_flag(search, "evidence_scale", scale, "" if everything else argparse.SUPPRESS)
    _add_method_flags(parser, words)


def _add_compare(parser: argparse.ArgumentParser, words: Sequence[str]) -> None:
    parser.usage = "%(prog)s PEAKS... --genome FASTA -o DIR [options]"
    parser.epilog = "For a method's own flags, use '%(prog)s --method NAME --help'."
    parser.add_argument("peaks", nargs="+", metavar="PEAKS", help="two or more peak files")
    _add_common(parser, parser)
    _add_regions(parser)
    parser.add_argument("--seed", type=int, metavar="N", help="the seed of every random choice")
    parser.add_argument("--genes", metavar="GTF", help="name the sites in regions.bed after their nearest genes")
    parser.add_argument("--no-report", dest="report", action="store_false", help="write no pages and no figure")
    for key, rule in settings.section_schema("compare")["properties"].items():
        add_flag(parser, key, rule, metavar="NAME")
    for key, rule in settings.section_schema("search")["properties"].items():
        add_flag(parser, key, rule, "" if key in ("max_motifs", "known_motifs", "taxon") else argparse.SUPPRESS)
    _add_method_flags(parser, words)


def _add_annotate(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("motifs", metavar="MOTIFS", help="matrices: MEME, JASPAR, HOMER, CIS-BP and others")
    parser.add_argument("peaks", metavar="PEAKS", help="a peak file; it needs --genome")
    _add_common(parser, parser)
    parser.add_argument("--genes", metavar="GTF", help="the genes: GTF, GFF3, BED12, genePred or refFlat")
    _add_regions(parser, lengths=())
    parser.add_argument("--no-report", dest="report", action="store_false", help="write no page and no figures")
    add_sections(parser, ["annotate"])


def _add_method_flags(parser: argparse.ArgumentParser, words: Sequence[str]) -> None:
    methods, everything = settings.section_schema("methods")["items"]["enum"], "--help-all" in words
    # argparse prints the help as soon as it reaches --help, so a --method after it has to be found here.
    chosen = {f"{flag}={value}" for flag, value in itertools.pairwise(words)}.union(words)
    add_sections(parser, methods, [name for name in methods if not everything and f"--method={name}" not in chosen])
