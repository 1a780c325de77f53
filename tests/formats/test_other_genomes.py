"""Genomes as UCSC and NCBI give them: 2bit files, and contigs that are named by accessions."""

import gzip
import re
import struct

import pyBigWig
import pytest

from chipmotif import messages, settings
from chipmotif.cache.genomes import temporary_genome
from chipmotif.errors import InputError
from chipmotif.formats.genome import twobit
from chipmotif.formats.genome.contigs import Contigs
from chipmotif.formats.genome.indexed import Genome, prepare_genome, read_contigs
from chipmotif.formats.tracks.bigwig_reader import check_bigwig, read_signal
from chipmotif.model.intervals import Intervals
from chipmotif.reads.blacklist import Blacklist
from chipmotif.reads.filtering import filter_reads
from chipmotif.reads.options import ReadOptions

BASES = {"chr1": "NNNACGTacgtnnNNGATTACAggc", "chr2": "tTGCA"}
HEADERS = [
    "NW_900001.1 Avis ficta chromosome 1 unlocalized genomic scaffold, Af1",
    "NC_900001.1 Avis ficta isolate 7 chromosome 1, Af1, whole genome shotgun sequence",
    "NW_900002.1 Avis ficta chromosome 2 genomic patch of type FIX, Af1 PATCHES",
    "NW_900003.1 Avis ficta chromosome 3 genomic scaffold, Af1 alternate locus group ALT_1",
    "ENA|OU900004|OU900004.1 Avis ficta genome assembly, chromosome: Z",
    "NC_900005.1 Avis ficta mitochondrion, complete genome",
]


def as_twobit(sequences, order):
    def numbers(*values):
        return struct.pack(f"{order}{len(values)}I", *values)

    def blocks(pattern, bases):
        found = list(re.finditer(pattern, bases))
        return numbers(len(found), *(one.start() for one in found), *(len(one[0]) for one in found))

    index, records = numbers(0x1A412743, 0, len(sequences), 0), b""
    first = len(index) + sum(len(name) + 5 for name in sequences)
    for name, bases in sequences.items():
        index += bytes([len(name)]) + name.encode() + numbers(first + len(records))
        digits = bases.upper().translate(str.maketrans("TCAGN", "01230")) + "000"
        packed = bytes(int(digits[at : at + 4], 4) for at in range(0, len(bases), 4))
        records += numbers(len(bases)) + blocks("[Nn]+", bases) + blocks("[a-z]+", bases) + numbers(0) + packed
    return index + records


@pytest.mark.parametrize("order", "<>")
def test_a_2bit_genome_keeps_its_masking_and_unknown_bases(tmp_path, order):
    path = tmp_path / "genome"
    path.write_bytes(as_twobit(BASES, order))
    prepare_genome(path, tmp_path / "genome.fa")
    assert (tmp_path / "genome.fa").read_text() == "".join(f">{name}\n{bases}\n" for name, bases in BASES.items())
    assert read_contigs(path).lengths == {"chr1": 25, "chr2": 5}
    assert b"".join(one for one in twobit.pieces(path, 3) if isinstance(one, bytes)).decode() == "".join(BASES.values())


def test_a_2bit_genome_cut_anywhere_is_refused(tmp_path):
    whole, path = as_twobit(BASES, "<"), tmp_path / "genome"
    for size in range(4, len(whole)):
        path.write_bytes(whole[:size])
        with pytest.raises(InputError, match=r"truncated|holds no bases"):
            read_contigs(path)


def ncbi_genome(folder, pack=bytes):
    (folder / "ncbi.fna").write_bytes(pack("".join(f">{header}\n{'ACGT' * 500}\n" for header in HEADERS).encode()))
    return folder / "ncbi.fna"


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_descriptions_name_whole_chromosomes_only(tmp_path, pack):
    source = ncbi_genome(tmp_path, pack)
    prepare_genome(source, tmp_path / "genome.fa")
    for contigs in (read_contigs(source), Genome.open(tmp_path / "genome.fa", source).contigs):
        with messages.recorded() as record:
            found = contigs.match(["chr1", "chr2", "3", "Z", "chrM"], "peaks")
        assert found == {"chr1": "NC_900001.1", "Z": "ENA|OU900004|OU900004.1", "chrM": "NC_900005.1"}
        assert "Z is ENA" in record.notes[0]


@pytest.mark.parametrize(
    ("genome", "names", "expected"),
    [
        (
            ["chr20", "chrX", "chrM"],
            ["NC_000020.10", "CM000685.1", "NC_012920.1", "NT_187361.1"],
            ["chr20", "chrX", "chrM", None],
        ),
        (["NC_000020.10"], ["chr20"], ["NC_000020.10"]),
        (["NC_000020.10"], ["CM000682.1"], ["NC_000020.10"]),
        (["chrI", "chrX"], ["NC_001142.9"], ["chrX"]),
        (["NC_000020.10"], ["NC_000020.11"], [None]),  # another assembly
        (["NC_000001.11"], ["CM000994.3"], [None]),  # another species
        (["chr1", "chrX"], ["NC_001133.9", "NC_001142.9"], [None, None]),  # a spike-in of yeast
        (["chr4"], ["chr4", "NC_004353.4"], ["chr4", None]),  # a spike-in of fly
        (["NC_000023.11", "NC_004354.4"], ["chrX"], [None]),
    ],
)
def test_well_known_accessions_need_no_description(genome, names, expected):
    found = Contigs(dict.fromkeys(genome, 9), "genome").aliases(names)
    assert [found.get(name) for name in names] == expected


def test_a_description_may_give_the_accession(tmp_path):
    (tmp_path / "genome").write_text(">chr1  AC:CM900001.2  gi:5  LN:4\nACGT\n")
    assert read_contigs(tmp_path / "genome").aliases(["CM900001.2", "CM900001.1"]) == {"CM900001.2": "chr1"}


def test_reads_blacklists_and_tracks_follow_the_descriptions(tmp_path):
    (tmp_path / "reads").write_text("".join(f"chr1\t{at}\t{at + 100}\n" for at in (10, 500, 900)))
    (tmp_path / "blacklist").write_text("1\t450\t650\n")
    track = pyBigWig.open(str(tmp_path / "track"), "w")
    track.addHeader([("chr1", 2000)])
    track.addEntries(["chr1"], [0], ends=[10], values=[3.0])
    track.close()
    with temporary_genome(ncbi_genome(tmp_path)) as genome:
        options = settings.load(ReadOptions, "reads")
        assert len(filter_reads([tmp_path / "reads"], genome, options, 1, Blacklist.read(tmp_path / "blacklist"))) == 2
        names = check_bigwig(tmp_path / "track", genome.contigs)
    assert read_signal(tmp_path / "track", Intervals.of(["NC_900001.1"], [2], [4]), 0, names).tolist() == [3, 3]
