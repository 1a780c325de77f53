"""The known layouts of peak files. To read another tool's file, add a row; the first row that fits is taken."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Members:
    """The columns of merged peaks that list each member's score, its start, and its summit."""

    scores: str | int
    starts: str | int
    summits: str | int
    separator: str


@dataclass(frozen=True)
class Layout:
    """A column is given by its number, where the chromosome is 1, or by a pattern for its `frames.key`."""

    name: str
    signs: str = ""  # what the layout is recognised by; see UNNAMED and NAMED
    scores: tuple[str | int, ...] = ()  # the first that holds a score whose values vary is taken
    summits: tuple[str | int, ...] = ()
    p_values: tuple[int, ...] = ()  # those of `scores` that are p-values, raw or as -log10
    offsets_from: int = 0  # what a summit on the peak's first base is given as
    one_based: bool = False
    label: str | int | None = 4  # the peak's name
    strand: str | int | None = 6
    members: Members | None = None
    guess: bool = False  # if none of `scores` serves, the only other column that could be a score does


def _peak(name: str, signs: str, summits: tuple[int, ...] = ()) -> Layout:
    return Layout(name, f"anything anything strand {signs}", (7, 8, 9, 5), summits, p_values=(8, 9))


def _bed(name: str, signs: str, scores: tuple[int, ...] = (5,), summits: tuple[int, ...] = ()) -> Layout:
    return Layout(name, f"anything anything strand {signs}", scores, summits)


_REPLICATE = "number number coordinate coordinate number"  # the local and the global IDR, then the first replicate
_BLOCKS = "thick thick anything count anything anything"

# Files without a header. Each word of `signs` is a property of `content.Column`, and they describe the columns from the
# fourth on. More columns may follow, unless the last word is $.
UNNAMED = (
    Layout("BED3", "$"),
    Layout("SEACR", "number number region", (5, 4), (6,), label=None),
    Layout(
        "merged narrowPeak or broadPeak files",
        "coordinates coordinates anything anything strands anything anything anything",
        label=None,
        members=Members(9, 4, 12, ","),
    ),
    Layout(
        "merged SEACR files",
        "coordinates coordinates anything anything regions",
        label=None,
        members=Members(7, 4, 8, ","),
    ),
    Layout("MACS's table", "inclusive_width coordinate number number number", (8,), (5,), one_based=True, label=10),
    Layout("GRanges", "inclusive_width strand", one_based=True, label=None, strand=5, guess=True),
    Layout("SICER's islands", "count count probability number probability", (7, 6), p_values=(6,), label=None),
    Layout("epic2", "probability number strand count count probability fraction", (10, 5), label=None),
    _bed("IDR's BED", _REPLICATE, (5, 8, 11)),
    _peak("IDR's narrowPeak", f"number number number integer {_REPLICATE}", (10,)),
    _peak("IDR's broadPeak", f"number number number {_REPLICATE}"),
    _bed("gappedPeak", f"{_BLOCKS} number number number $", (13, 14, 15, 5)),
    _bed("BED with the summit as its thick part (ReMap)", "inner thick", summits=(7,)),
    _bed("BED9 or BED12", "thick thick colour"),
    _bed("BED8", "coordinate coordinate"),
    _peak("narrowPeak", "number number number central", (10,)),
    Layout("BED6 with read counts", "anything anything strand reads reads reads", (5,), guess=True),
    _peak("narrowPeak", "number number number integer", (10,)),
    _peak("broadPeak", "number number number"),
    _bed("BED6 with a signal", "fraction $", (7, 5)),
    Layout("BED6", "anything anything strand", (5,), guess=True),
    Layout("BED5", "anything capped", (5,), guess=True),
    Layout("BED4 with read counts", "name reads reads", guess=True),
    Layout("BED5", "name anything", (5,), guess=True),
    Layout("BED4", "name $"),
    Layout("bedGraph", "number $", guess=True),
)
OTHER_BED = Layout("BED with other columns", guess=True)

# Files whose frame already tells what they are.
FIXED = {
    "HOMER": Layout("HOMER's peaks or SAF", scores=(5,), one_based=True, label=0, strand=4),
    "GFF": Layout("GFF", scores=(6,), one_based=True, label=None, strand=7),
    "interval list": Layout("Picard's interval list", one_based=True, label=5, strand=4),
}

LOG_FOLD = "(avg|rep|best)?log2?(fc|foldchange|fold)"
P_VALUE = "(pval(ue)?|p)|(qval(ue)?|fdr|padj|pvaladj|adjpval)"
_SCORES = (
    "signalvalue", "signal", "foldenrichment", "findpeaksscore", "normalizedtagcount", "peakscore", "score", "pileup",
    "(x|neg|minus)?(10)?log10p(val(ue)?)?", "foldchange|fc|fold|enrichment", LOG_FOLD,
    "(x|neg|minus)?log10q(val(ue)?)?", "pval(ue)?", "qval(ue)?", "fdr", "padj|pvaladj|adjpval",
)  # fmt: skip
_SUMMITS = ("abssummit", "summit", "peak", "(peak|relative)?summit(pos|position|offset)?", "bestpos")
_LABEL = "name|peakname|peakid.*|id|intervalid|geneid"


def _named(name: str, signs: str, *scores: str, one_based: bool = False, offsets_from: int = 0) -> Layout:
    return Layout(name, signs, scores + _SCORES, _SUMMITS, (), offsets_from, one_based, _LABEL, "strand")


# Files with a header. Each word of `signs` is a pattern that some column's key matches; with ^ it is the first column.
# A column `width` or `length` overrules `one_based`.
NAMED = (
    Layout(
        "nf-core's consensus peaks",
        "intervalid numpeaks numsamples .+fc .+start",
        label="intervalid",
        strand=None,
        members=Members(".+fc", ".+start", ".+summit", ";"),
    ),
    _named("MACS's table", "length abssummit|summit|pileup foldenrichment", one_based=True, offsets_from=1),
    _named("HOMER's peaks", "^peakid.*", one_based=True),
    _named("HOMER's peaks", "findpeaksscore", one_based=True),
    _named("HOMER's merged peaks", "stat parentfiles", "stat", one_based=True),
    _named("DiffBind's report", "conc fold", "fold", one_based=True),
    _named("epic2", "chipcount score", "log2foldchange"),
    _named("Signac's peaks", "foldchange relativesummitposition", "foldchange", one_based=True),
    _named("Seurat's markers", "pct1 pct2", LOG_FOLD),
    _named("GEM's events", "^position ip", "ip", one_based=True),
    _named("csaw's regions", "numtests|nwindows pvalue", one_based=True),
    _named("ArchR's peaks", "seqnames idx", one_based=True),
    _named("ChIPseeker's table", "seqnames annotation distancetotss", one_based=True),
    _named("featureCounts or SAF", "^geneid chr strand", ".+bam", one_based=True),
    _named("GRanges", "seqnames", one_based=True),
    _named("deepTools' counts", "^chr .+(bam|bw|bigwig)", ".+(bam|bw|bigwig)"),
    _named("narrowPeak", "signalvalue peak"),
)
OTHER_TABLE = _named("a table with a header", "")
REGIONS = Layout("region strings", label=None, strand=None, guess=True)
