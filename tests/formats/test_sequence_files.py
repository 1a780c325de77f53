"""Genomes and FASTA input."""

import gzip

import numpy as np
import pysam
import pytest
from saved_forms import TEXT_FORMS, save

from chipmotif import messages
from chipmotif.cache.genomes import temporary_genome
from chipmotif.errors import InputError
from chipmotif.formats.genome import fasta
from chipmotif.formats.genome.contigs import Contigs
from chipmotif.formats.genome.indexed import contig_lengths, prepare_genome
from chipmotif.formats.peaks.peak_files import read_peaks
from chipmotif.model.intervals import Intervals
from chipmotif.model.sequences import Sequences, decode
from chipmotif.search_input.sources import locations_in_names

TEXT = ">chr1 2.5 caf\u00e9\nACGTAC\nacgu\nNRYACGTT\n>chr2\nGGGCC\n"
BASES = {"chr1": "ACGTACACGTNNNACGTT", "chr2": "GGGCC"}


def as_text(sequences):
    return [decode(sequences[i]) for i in range(len(sequences))]


def whole(path):
    with temporary_genome(path) as genome:
        lengths = genome.contigs.lengths
        everything = Intervals.of(list(lengths), [0] * len(lengths), list(lengths.values()))
        return dict(zip(lengths, as_text(genome.fetch(everything))))


@pytest.mark.parametrize("form", TEXT_FORMS)
def test_every_saved_form_whatever_the_extension(tmp_path, form):
    path = save(tmp_path / "a.fa.gz", TEXT, form)
    sequences, scores = fasta.read_fasta(path)
    assert dict(zip(sequences.names, as_text(sequences))) == whole(path) == BASES
    assert scores[0] == 2.5 and np.isnan(scores[1])
    assert contig_lengths(path) == {"chr1": 18, "chr2": 5}


@pytest.mark.parametrize("lines", ["AC GT\nACGT\n", "ACGT\nA CG\nT\n", "ACGTA\nC GT\n"])
def test_blanks_among_the_bases_do_not_shift_them(tmp_path, lines):
    assert whole(save(tmp_path / "a", f">a\n{lines}")) == {"a": "ACGTACGT"}


def test_a_regular_genome_is_linked_not_copied(tmp_path):
    prepare_genome(save(tmp_path / "a", ">a x\nACGT\nACGT\n>b\nACG\nA\n\n>c\nAC"), tmp_path / "genome.fa")
    assert (tmp_path / "genome.fa").is_symlink()


def test_lower_case_is_masked_only_on_request(tmp_path):
    assert as_text(fasta.read_fasta(save(tmp_path / "a", TEXT), mask_lowercase=True)[0])[0] == "ACGTACNNNNNNNACGTT"


@pytest.mark.parametrize("bgzip", [False, True])
def test_a_stale_index_in_a_read_only_folder_is_left_alone(tmp_path, bgzip):
    path = save(tmp_path / "a.fa", ">chr1\nACGT\nAC\n")
    if bgzip:
        pysam.tabix_compress(str(path), str(path := tmp_path / "b.fa"))
    (tmp_path / f"{path.name}.fai").write_text("old\t3\t5\t3\t4\n")
    before = {file: file.read_bytes() for file in tmp_path.iterdir()}
    tmp_path.chmod(0o555)
    try:
        assert whole(path) == {"chr1": "ACGTAC"}
    finally:
        tmp_path.chmod(0o755)
    assert {file: file.read_bytes() for file in tmp_path.iterdir()} == before


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b">a\nACGT\n>a\nAC\n", "line 3: The name 'a' is empty or repeated"),
        (b">a\nMKVLE\n", "line 2: 'L' is not a DNA"),
        (b">a\nACGT>b\nAC\n", "line 2: A header starts in the middle"),
        (b">a\n", "no bases"),
        (b"ACGT\n", "not FASTA"),
        (gzip.compress(TEXT.encode())[:-12], "truncated"),
        (gzip.compress(gzip.compress(TEXT.encode())), "compressed twice"),
        (b"\x43\x27\x41\x1a" + bytes(12), "holds no bases"),
        (b"chr1.fa".ljust(257, b"\0") + b"ustar\x0000", "tar archive"),
        (b"PK\x03\x04" + bytes(20), "zip archive"),
        (b"<!DOCTYPE html><title>404</title>", "web page"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_genome(tmp_path, content, message):
    (tmp_path / "a").write_bytes(content)
    for read in (contig_lengths, lambda path: prepare_genome(path, tmp_path / "genome.fa")):
        with pytest.raises(InputError, match=message):
            read(tmp_path / "a")
    assert [file.name for file in tmp_path.iterdir()] == ["a"]


def test_a_chromosome_on_one_line_is_never_held_whole(tmp_path):
    _, *parts = fasta.pieces(save(tmp_path / "a", ">a\n" + "ACGT" * 1000 + "\n"), 100)
    assert b"".join(parts) == b"ACGT" * 1000
    assert max(map(len, parts)) <= 200


def test_many_scaffolds_are_indexed_and_loaded_once(tmp_path):
    path = save(tmp_path / "a", "".join(f">s{i}\nACGTAC\n" for i in range(300_000)))
    with temporary_genome(path) as genome:
        peaks = read_peaks(save(tmp_path / "b", "s299999\t1\t4\n"), genome)
        assert as_text(genome.fetch(peaks)) == ["CGT"]
        genome.path.with_suffix(".fa.fai").unlink()
        genome.path.unlink()
        assert as_text(genome.fetch(peaks)) == ["CGT"]


@pytest.mark.parametrize(
    ("theirs", "ours"),
    [
        (["1", "X", "MT", "KI270706.1"], ["chr1", "chrX", "chrM", "chr1_KI270706v1_random"]),
        (["chrI", "chrX", "chrM"], ["I", "X", "Mito"]),
        (["chr01", "chr10"], ["chrI", "chrX"]),
    ],
)
def test_aliases_are_mapped_and_said(theirs, ours):
    with messages.recorded() as record:
        assert Contigs(dict.fromkeys(ours, 9), "genome.fa").match(theirs, "a") == dict(zip(theirs, ours))
    assert "by alias" in record.notes[0]


@pytest.mark.parametrize(
    ("length", "from_header", "may_be_cut"), [(1_299_999, False, True), (1_299_999, True, False), (99, False, False)]
)
def test_partial_genome_is_suggested_only_where_it_would_help(length, from_header, may_be_cut):
    with pytest.raises(InputError, match=f"chr1 has {length:,} bp here but 1,234,567 bp in b") as raised:
        Contigs({"chr1": 1_234_567}, "b", from_header=from_header).match(["chr1"], "a", {"chr1": length})
    assert ("partial_genome" in str(raised.value)) == may_be_cut


def test_names_from_bedtools_getfasta(tmp_path):
    def locations(text):
        return locations_in_names(fasta.read_fasta(save(tmp_path / "a", text))[0])

    assert locations(">p::chr1:10-14(+)\nACGT\n>chr2:1-4\nACGT\n").names == ["chr1:10-14", "chr2:0-4"]
    with messages.recorded() as record:
        assert locations(">chr1:10-14(+)\nACGT\n>chr1:20-24(-)\nACGT\n") is None
    assert "chr1:20-24(-) is on the minus strand" in record.warnings[0]


def test_records_read_by_block_equal_those_read_piece_by_piece(tmp_path, monkeypatch):
    random, path = np.random.default_rng(0), tmp_path / "random.fa"
    lines = [">a 1.5 x", " >b", ">", ";note", "# note", "", "ACGT acgu", "N-.*", "ACGTTGCA" * 9, "ACJT", "AC>c"]
    chances = np.array([4] * 9 + [0.3] * 2)

    def piece_by_piece():
        names, bases = [], []
        for piece in fasta.pieces(path):
            if isinstance(piece, fasta.Header):
                names.append(piece.name)
                bases.append(b"")
            else:
                bases[-1] += piece
        return Sequences.from_bases(names, bases)

    def outcome(read):
        try:
            sequences = read()
        except InputError as error:
            return str(error)
        return sequences.names, as_text(sequences)

    outcomes = []
    for _ in range(300):
        monkeypatch.setattr("chipmotif.formats.files.BLOCK_BYTES", int(random.integers(8, 200)))
        path.write_text("\n".join([*random.choice(lines, 12, p=chances / chances.sum()), ">last"]))
        outcomes.append(outcome(piece_by_piece))
        assert outcome(lambda: fasta.read_records(path)[0]) == outcomes[-1]
    assert {type(one) for one in outcomes} == {str, tuple}
