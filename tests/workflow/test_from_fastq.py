import json

import numpy as np
import simulated_reads as sim
from projects import chipmotif, rank_of, read_tsv, run_project, write_project
from simulated_fastq import indexed, random_genome, reads_of, write_fastq, write_genome

from chipmotif.cache.genomes import temporary_genome
from chipmotif.formats.peaks.peak_files import read_peaks
from chipmotif.project.config.reading import Config
from chipmotif.project.plan import open_chromatin
from chipmotif.project.plan.planning import make_plan


def test_fastq_and_a_sheet_from_excel_give_gagagag_first(data, tmp_path):
    fly = data / "fly"
    lines = [
        "Sample,Factor,Reads,Control,",
        f'"GAF wing, 1",GAF,{fly}/GAF_wing_rep1.fastq.gz,input,',
        f"input,,{fly}/input_wing_rep1.fastq.gz,,",
        ",,,,\r\n",
    ]
    (tmp_path / "sheet.csv").write_bytes("\r\n".join(lines).encode("utf-8-sig"))
    (scratch := tmp_path / "scratch").mkdir()
    untouched, resources = scratch.stat().st_mtime_ns, ("--default-resources", f"tmpdir='{scratch}'")
    run_project(tmp_path, [], *resources, genome=fly / "dm6_2L_2R_1Mb.fa.gz", samples="sheet.csv")
    assert scratch.stat().st_mtime_ns > untouched and list(scratch.iterdir()) == []
    assert rank_of("GAGAGAG", tmp_path / "results/motifs/GAF/auto") == 1
    chip, control = read_tsv(tmp_path / "results/qc/samples.tsv")
    assert (chip["sample"], chip["fastq_reads"]) == ("GAF wing, 1", "10600") and float(chip["aligned"]) > 0.95
    assert float(chip["nsc"]) > 1.2 and float(chip["frip"]) > 2 * float(control["frip"])


def test_pairs_an_own_index_open_chromatin_reads_and_a_blacklist(tmp_path):
    genome, rows = random_genome(), sim.fragments()
    with temporary_genome(write_genome(tmp_path / "genome.fa", genome)) as opened:
        indexed(opened, tmp_path / "genome.fa")
    open_sites = [*sim.SITES, ("chr2", 20_000)]
    for mate in (1, 2):
        write_fastq(tmp_path / f"a{mate}.fq", reads_of(genome, rows[::2], mate=mate))
        write_fastq(tmp_path / f"b{mate}.fq", reads_of(genome, rows[1::2], mate=mate), compressed=True)
    write_fastq(tmp_path / "atac.fq", reads_of(genome, sim.fragments(2, length=60, sites=open_sites)))
    sim.write_lines(tmp_path / "given.bed", [(contig, site - 50, site + 50) for contig, site in sim.SITES])
    sim.write_lines(tmp_path / "blacklist.bed", [("1", 29_000, 31_000)])
    sheet = [
        {"sample": "chip", "factor": "A", "reads": "a1.fq; b1.fq", "reads2": "a2.fq; b2.fq"},
        {"sample": "given", "factor": "B", "peaks": "given.bed"},
    ]
    config = {"genome": "genome.fa", "blacklist": "blacklist.bed", "regions": {"dhs": "atac.fq"}}
    run_project(tmp_path, sheet, "qc", "dhs_regions", **config)

    results = tmp_path / "results"
    assert (results / "genome/bwa/genome.bwt").samefile(tmp_path / "genome.fa.bwt")
    expected = {"peaks/A.narrowPeak": sim.SITES, "peaks/B.narrowPeak": sim.SITES}
    for name, sites in {**expected, "regions/dhs.bed": sorted(open_sites)}.items():
        found = read_peaks(results / name)
        assert found.contigs.tolist() == [contig for contig, _ in sites[1:]]
        assert np.abs(found.summits - [site for _, site in sites[1:]]).max() < 40
    chip, atac = read_tsv(results / "qc/samples.tsv")
    assert (chip["layout"], int(chip["fastq_reads"]), atac["role"]) == ("paired", 2 * len(rows), "open_chromatin")
    assert int(chip["blacklisted"]) > 150 and abs(int(chip["fragment_length"]) - 180) < 3
    imported = json.loads((results / "qc/B.json").read_text())
    assert (imported["peaks"], imported["samples"]) == (3, [])


def test_background_avoids_the_blacklist(tmp_path):
    write_genome(tmp_path / "genome.fa", random_genome())
    sim.write_lines(tmp_path / "a.bed", [("chr1", start, start + 200) for start in range(1000, 190_000, 10_000)])
    sim.write_lines(
        tmp_path / "blacklist.bed", [("chr1", start, start + 5000) for start in range(1300, 190_000, 10_000)]
    )
    sheet = [{"sample": "a", "factor": "A", "peaks": "a.bed"}]
    config = {"genome": "genome.fa", "blacklist": "blacklist.bed", "regions": {"background_per_peak": 3}}
    run_project(tmp_path, sheet, "results/regions/flanks/A.bed", **config)
    regions = read_peaks(tmp_path / "results/regions/flanks/A.bed")
    near = regions[(regions.contigs == "chr1") & (regions.starts < 190_000)]
    assert len(regions) > 3.5 * 19 and not ((near.ends % 10_000 > 1300) & (near.starts % 10_000 < 6300)).any()


def test_bed_is_open_chromatin_reads_only_under_its_own_key(tmp_path):
    bed, bam = sim.write_bed(tmp_path / "a.bed", sim.fragments()), sim.write_alignments(tmp_path / "a.bam", [])
    write_project(tmp_path, [{"sample": "a", "factor": "A", "peaks": bed}])
    given = {"genome": sim.write_fasta(tmp_path / "genome.fa"), "samples": tmp_path / "samples.tsv"}
    plans = [
        make_plan(Config({**given, "regions": one}, None)) for one in ({"dhs": bed}, {"dhs": bam}, {"dhs_reads": bed})
    ]
    assert [(plan.shared_regions, open_chromatin.STEM in plan.samples) for plan in plans] == [
        ("dhs", False),
        ("dhs", True),
        ("dhs", True),
    ]


def test_bad_settings_and_unequal_mates_stop_before_any_job(tmp_path):
    genome = random_genome()
    write_genome(tmp_path / "genome.fa", genome)
    for mate in (1, 2):
        write_fastq(tmp_path / f"{mate}.fq", reads_of(genome, sim.fragments()[: 10 * mate], mate=mate))
    sheet = [{"sample": "a", "factor": "A", "reads": "1.fq", "reads2": "2.fq"}]
    write_project(tmp_path, sheet, genome="genome.fa", alignment={"index": "absent"}, trimming={"adapters": "truseq"})
    said = chipmotif("run", "--cores", "1", cwd=tmp_path, ok=False).said
    assert "or bowtie2 at absent" in said and "a DNA sequence" in said
    write_project(tmp_path, sheet, genome="genome.fa")
    assert "1.fq: The file ends after 10 pairs" in chipmotif("run", "--cores", "1", cwd=tmp_path, ok=False).said
    assert not list(tmp_path.glob("results/**/*.*"))
