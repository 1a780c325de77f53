"""ChIP-exo and ChIP-nexus, in which stacks on one base are signal."""

import json
from dataclasses import replace

import numpy as np
import pytest
import simulated_reads as sim
from projects import read_tsv, run_project

from chipmotif import call_peaks, settings
from chipmotif.peaks.calling import PeakOptions, find_peaks
from chipmotif.reads.copies import first_copies
from chipmotif.reads.filtering import ReadOptions, filter_reads
from chipmotif.reads.library import pack

SITES = [("chr1", site) for site in range(3000, 200_000, 5000)]


def trimmed(copies=1):
    """Every fragment of a site ends at the same two borders, and each molecule was copied alike."""
    footprints = [(contig, site - 12, site + 12, reverse) for contig, site in SITES for reverse in (False, True)]
    return copies * (30 * footprints + sim.fragments(background=1000, sites=[]))


def run(folder, reads, **options):
    rows = [line.split("\t") for line in call_peaks(reads, folder / "out", **options).read_text().splitlines()]
    return rows, json.loads((folder / "out/run.json").read_text())


def suggested(record):
    return any("`assay: chipexo`" in warning for warning in record["warnings"])


@pytest.mark.parametrize("copies", [1, 20])
def test_stacks_at_borders_are_sites_and_copied_background_is_not(tmp_path, copies):
    rows, record = run(tmp_path, sim.write_bed(tmp_path / "a.bed", trimmed(copies)), assay="chipexo")
    sim.assert_peaks_at(rows, SITES, within=13)
    assert record["peaks"]["reads"] == len(trimmed(copies)) and not suggested(record)


def test_the_assay_is_suggested_for_trimmed_reads_but_not_for_mere_copies(tmp_path):
    assert suggested(run(tmp_path, sim.write_bed(tmp_path / "a.bed", trimmed()))[1])
    assert not suggested(run(tmp_path, sim.write_bed(tmp_path / "a.bed", 10 * sim.fragments()))[1])


def test_reads_that_show_no_footprint_are_not_shifted_as_sonicated_ones(tmp_path):
    reads = sim.write_bed(tmp_path / "a.bed", [row for row in trimmed() if not row[3]])
    sim.assert_peaks_at(run(tmp_path, reads, assay="chipexo")[0], SITES, within=13)


def test_a_stack_counts_as_its_height_over_that_of_the_lone_stacks():
    sizes = np.array([10] * 50 + [100, 3, 26])
    positions = np.concatenate([np.arange(50) * 1000, 60_000 + np.arange(3)])
    firsts = first_copies(pack(np.repeat(positions, sizes), False, 0))
    assert np.add.reduceat(firsts, np.cumsum(sizes) - sizes).tolist() == [1] * 50 + [10, 1, 3]
    assert first_copies(pack(np.repeat(positions, sizes), False, 80)).sum() == len(sizes)


def test_the_workflow_takes_first_mates_keeps_flagged_copies_and_blames_no_stack(tmp_path):
    rng = np.random.default_rng(1)
    # The exonuclease trims the first mate's end only.
    sheared = [
        (contig, end - length, end, True) if reverse else (contig, start, start + length, False)
        for (contig, start, end, reverse), length in zip(trimmed(), rng.integers(100, 300, len(trimmed())).tolist())
        if start > 300 and end < sim.LENGTHS[contig] - 300
    ]
    records = [line.split("\t") for line in sim.paired_records(sheared)]
    flagged = ["\t".join([name, str(int(flag) | 1024), *rest]) for name, flag, *rest in records]
    sample = {"sample": "a", "factor": "X", "reads": sim.write_alignments(tmp_path / "a.bam", flagged)}
    run_project(tmp_path, [sample], "qc", genome=sim.write_fasta(tmp_path / "g.fa"), assay="chipexo", run_idr=False)
    (quality,) = read_tsv(tmp_path / "results/qc/samples.tsv")
    assert (int(quality["kept"]), quality["warnings"]) == (len(sheared), "")
    peaks = (tmp_path / "results/peaks/X.narrowPeak").read_text().splitlines()
    sim.assert_peaks_at([line.split("\t") for line in peaks], SITES, within=13)
    assert read_tsv(tmp_path / "results/peaks/X.artefacts.tsv") == []


@pytest.mark.parametrize("name", ["Abf1_pbexo", "Reb1_exo"])
def test_real_reads_are_recognised_all_kept_and_give_no_peaks_against_themselves(data, tmp_path, name):
    path = data / f"yeast/reads/{name}.bed.gz"
    assert suggested(run(tmp_path, path)[1])
    library = filter_reads([path], None, settings.load(ReadOptions, "reads", assay="chipexo"), assay="chipexo")
    assert len(library) == library.summary["records"]
    for share in (0.5, 0.9):
        chosen = np.random.default_rng(0).random(len(library)) < share
        parts = ([replace(library, tags=library.tags[part])] for part in (chosen, ~chosen))
        assert find_peaks(*parts, settings.load(PeakOptions, "peaks", assay="chipexo"), None)[1]["peaks"] == 0
