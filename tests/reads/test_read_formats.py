import gzip
import random

import numpy as np
import pysam
import pytest
import simulated_reads as sim
from hypothesis import given
from hypothesis import strategies as st

from chipmotif import messages
from chipmotif._core import reads as core
from chipmotif.cache.genomes import temporary_genome
from chipmotif.errors import InputError
from chipmotif.formats import files
from chipmotif.formats.genome.contigs import Contigs
from chipmotif.formats.reads import alignments
from chipmotif.formats.reads.bed_reads import bed_blocks
from chipmotif.formats.reads.read_files import check_reads
from chipmotif.reads.library import Library

ROWS = sim.fragments()


def shuffled(rows):
    return random.Random(1).sample(rows, len(rows))


def test_single_reads_give_the_same_peaks_in_every_format_and_order(tmp_path):
    bed = sim.write_bed(tmp_path / "sorted.bed", sorted(ROWS))
    tag_align = tmp_path / "misnamed.bam"
    untidy = "track name=x\n# a remark\n\n" + bed.read_text().replace("\t.\t0", "\tN\t1000").replace("\t", "  ")
    tag_align.write_bytes(gzip.compress(untidy.replace("\n", "\r\n").encode()))
    paths = [bed, tag_align, sim.write_bed(tmp_path / "unsorted.bed", shuffled(ROWS)[::-1])]
    paths += [sim.write_alignments(tmp_path / name, sim.single_records(shuffled(ROWS))) for name in ("a.bam", "a.sam")]
    results = [sim.called(tmp_path, [sim.library(path)]) for path in paths]
    sim.assert_peaks_at(results[0][0], sim.SITES)
    assert all(result == results[0] for result in results)


def test_pairs_give_the_same_peaks_as_bam_bedpe_and_fragments(tmp_path):
    bedpe = [
        (c, *sim.read_span(s, e, r), c, *sim.read_span(s, e, not r), "name", 40, "+-"[r], "-+"[r])
        for c, s, e, r in ROWS
    ]
    paths = [
        sim.write_alignments(tmp_path / "by_name.bam", sim.paired_records(ROWS)),
        sim.write_alignments(tmp_path / "unsorted.bam", shuffled(sim.paired_records(ROWS))),
        sim.write_lines(tmp_path / "a.bedpe", [(".", -1, -1, ".", -1, -1, "name", 0, ".", "."), *bedpe]),
        sim.write_lines(tmp_path / "unstranded.bedpe", [row[:6] for row in bedpe]),
        sim.write_lines(tmp_path / "fragments.bed", [row[:3] for row in ROWS]),
        sim.write_lines(tmp_path / "barcoded.tsv", [(*row[:3], "ACGT-1", 2) for row in ROWS]),
    ]
    libraries = [sim.library(path) for path in paths]
    results = [sim.called(tmp_path, [library]) for library in libraries]
    sim.assert_peaks_at(results[0][0], sim.SITES)
    assert all(result == results[0] for result in results)
    assert {library.summary["layout"] for library in libraries} == {"paired"}


def test_a_bedpe_row_with_one_mapped_mate_is_a_single_read(tmp_path):
    rows = [(".", -1, -1, "chr1", 100, 136, "a", 0, ".", "-"), ("chr1", 500, 536, ".", -1, -1, "b", 0, "+", ".")]
    pairs = sim.library(sim.write_lines(tmp_path / "a.bedpe", rows))
    singles = sim.library(sim.write_bed(tmp_path / "a.bed", [("chr1", 0, 136, True), ("chr1", 500, 600, False)]))
    assert pairs.tags.tolist() == singles.tags.tolist()


def test_cram_is_read_without_any_reference(tmp_path, monkeypatch):
    for name in ("REF_PATH", "REF_CACHE"):
        monkeypatch.setenv(name, str(tmp_path / "nothing" / "%s"))
    fasta = sim.write_fasta(tmp_path / "genome.fa")
    records = [*sim.paired_records(sorted(ROWS)), sim.record("chr2", 99_000, tags=["NH:i:9"])]
    cram = sim.write_alignments(tmp_path / "a.cram", records, reference_filename=str(fasta))
    fasta.unlink()
    expected = sim.library(sim.write_alignments(tmp_path / "a.bam", records))
    assert sim.library(cram).tags.tolist() == expected.tags.tolist()
    assert sim.library(cram, threads=2).summary["removed"] == expected.summary["removed"]


@pytest.mark.parametrize(("threads", "size"), [(1, 50), (2, 997), (1, 1 << 20)])
def test_the_bam_decoder_agrees_with_pysam(tmp_path, threads, size):
    rng = random.Random(size)
    tags = ["NH:i:3", "X0:i:70000", "XA:Z:a,+1,36M,0;b,-1,36M,1;", "ZB:B:s,1,2,3", "ZF:f:1.5", "ZA:A:x", "ZH:H:1AE3"]
    tags += ["MC:Z:3S10=2D1X3I200N19M"]
    cigars = ["36M", "5S31M", "10M200N26M", "10=2D1X3I22M4H"]
    records = [
        sim.record(
            rng.choice(list(sim.LENGTHS)),
            rng.randrange(90_000),
            rng.randrange(4096) & ~4,
            rng.choice([0, 1, 2, rng.randrange(256)]),
            (rng.choice(["=", "chr2"]), 5, rng.randrange(-500, 500)),
            rng.sample(tags, rng.randrange(len(tags))),
            rng.choice(cigars),
        )
        for _ in range(500)
    ]
    path = sim.write_alignments(tmp_path / "a.bam", [*records, sim.record("*", -1, 4, cigar="*")])
    ours = np.hstack([np.array(block) for block in alignments.bam_blocks(path, threads, size)])
    assert np.array_equal(ours, np.hstack([np.array(block) for block in alignments.pysam_blocks(path)]))


def naive_bed_record(fields):
    """The contig, span and strand of the read that stands for a line, and the contig and length of its fragment."""
    contig, start, end, *rest = fields
    if len(rest) < 7:
        strand = rest[-1] if rest and rest[-1] in ("+", "-") else None
        return contig, start, end, strand == "-", *((None, 0) if strand else (contig, end - start))
    mate, mate_start, mate_end, _, _, strand, mate_strand = rest
    if start < 0:
        return mate, mate_start, mate_end, mate_strand == "-", None, 0
    if mate_start < 0:
        return contig, start, end, strand == "-", None, 0
    return contig, start, end, strand == "-", mate, mate_end - start if strand == "+" else mate_start - end


@pytest.mark.parametrize(("separator", "size"), [("\t", 1 << 20), ("  ", 200)])
def test_the_bed_parser_agrees_with_a_naive_version(tmp_path, separator, size):
    rng, rows, lines = random.Random(size), [], []

    def span():
        start = rng.randrange(10 ** rng.randint(1, 9))
        return rng.choice(["chr1", "chr10", "2", "track7"]), start, start + rng.randint(1, 300)

    for _ in range(500):
        strand, other, unmapped = rng.choice("+-"), rng.choice("+-"), (".", -1, -1)
        fragments = [span(), (*span(), "ACGT-1", 2), (*span(), "r", 0, ".")]
        singles = [(*span(), strand), (*span(), "r", 7, strand)]
        pairs = [(*a, *b, "r", 0, strand, other) for a, b in [(span(), span()), (unmapped, span()), (span(), unmapped)]]
        rows.append(rng.choice(fragments + singles + pairs))
        cells = [rng.choice(["{}", "{:.1f}", "{:.9e}"]).format(x) if isinstance(x, int) else x for x in rows[-1]]
        lines += [separator.join(cells), *rng.sample(["", "# chr1 1 2", "browser hide all"], rng.random() < 0.1)]
    (tmp_path / "a.bed").write_text("\n".join(lines))
    names, found = [], []
    for block in bed_blocks(tmp_path / "a.bed", names, size):
        contigs, mates = (np.array([*names, None])[column] for column in (block.contig, block.mate_contig))
        found += zip(contigs, block.start, block.end, block.flagged(16), mates, block.insert)
    assert found == [naive_bed_record(row) for row in rows]


@given(st.binary(min_size=32, max_size=80))
def test_arbitrary_bytes_are_one_record_or_refused(body):
    try:
        columns, used = core.decode_bam(len(body).to_bytes(4, "little") + body, 2**31 - 1)
    except ValueError as error:
        assert "damaged" in str(error)
    else:
        assert (len(columns[0]), used) == (1, len(body) + 4)


@pytest.mark.parametrize("kind", ["bam", "cram", "bed.gz", "bam with an end marker", "bam cut within a record"])
@pytest.mark.parametrize("threads", [1, 2])
def test_a_truncated_file_is_refused(tmp_path, kind, threads):
    path = tmp_path / f"a.{kind.split()[0]}"
    if kind == "bed.gz":
        path.write_bytes(gzip.compress(sim.write_bed(tmp_path / "a.bed", ROWS).read_bytes()))
    else:
        fasta = str(sim.write_fasta(tmp_path / "genome.fa"))
        sim.write_alignments(path, sim.single_records(sorted(ROWS)), reference_filename=fasta)
    content = path.read_bytes()
    if "record" in kind:
        with pysam.BGZFile(str(path), "wb") as file:
            file.write(gzip.decompress(content)[:-7])
    else:
        path.write_bytes(content[: len(content) * 2 // 3] + files.BGZF_END * ("marker" in kind))
    with pytest.raises(InputError, match="truncated"):
        sim.library(path, threads=threads)
    if kind in ("bam", "cram"):
        with pytest.raises(InputError, match="truncated"):
            check_reads(path, None)


@pytest.mark.parametrize("line", ["chr1\t5", "chr1\tx\t9", "chr1\t9\t5", "chr1\t-1\t5", "chr1\t1.5\t9", "chr1,1,9"])
def test_a_bad_bed_line_is_named(tmp_path, line):
    path = tmp_path / "a.bed"
    path.write_text("chrom\tstart\tend\n" + "chr1\t1e+02\t1500.0\n" * 20 + line + "\n")
    with pytest.raises(InputError, match=r"a\.bed, line 22: .* is not an aligned read"):
        list(bed_blocks(path, [], 64))


@pytest.mark.parametrize(
    ("text", "cause"), [("@read\nACGT\n+\nIIII\n", "not aligned reads"), (sim.record() + "\n", "header|damaged")]
)
def test_other_files_are_explained(tmp_path, text, cause):
    (tmp_path / "a").write_text(text)
    with pytest.raises(InputError, match=cause):
        check_reads(tmp_path / "a", None)


@pytest.mark.parametrize("suffix", ["bed", "bam"])
def test_reads_meet_the_genome(tmp_path, suffix):
    path = tmp_path / f"a.{suffix}"
    sim.write_bed(path, ROWS) if suffix == "bed" else sim.write_alignments(path, sim.single_records(ROWS))

    def filtered(lengths):
        with temporary_genome(sim.write_fasta(tmp_path / "genome.fa", lengths)) as genome:
            check_reads(path, genome.contigs)
            return sim.library(path, genome=genome)

    with messages.recorded() as record:
        cut = filtered({"1": 100_000})
    outside = sum(c == "chr2" or (e - 1 if r else s) >= 100_000 for c, s, e, r in ROWS)
    assert cut.summary["removed"]["outside_genome"] == outside
    assert "alias" in record.notes[0] and "only the start" in record.warnings[0]
    sim.assert_peaks_at(sim.called(tmp_path, [cut])[0], [("1", 30_000), ("1", 90_000)])
    with pytest.raises(InputError, match=r"191,234 bp.*assemblies differ"):
        filtered({"chr1": 191_234, "chr2": 100_000})
    with pytest.raises(InputError, match=r"'chr1'.*'scaffold'"):
        check_reads(path, Contigs({"scaffold": 1000}, "genome.fa"))


def test_a_library_is_saved_the_same_each_time_and_checked_on_loading(tmp_path):
    bam = sim.write_alignments(tmp_path / "a.bam", sim.single_records(ROWS))
    library = sim.library(bam)
    library.save(tmp_path / "one")
    sim.library(bam, threads=2).save(tmp_path / "two")
    content = (tmp_path / "one").read_bytes()
    assert content == (tmp_path / "two").read_bytes()
    loaded = Library.load(tmp_path / "one")
    assert (loaded.summary, loaded.axis, loaded.tags.tolist()) == (library.summary, library.axis, library.tags.tolist())
    for damaged in (content[:-8], content[:40], content.replace(b"library 1", b"library 0")):
        (tmp_path / "one").write_bytes(damaged)
        with pytest.raises(InputError, match="another version"):
            Library.load(tmp_path / "one")
