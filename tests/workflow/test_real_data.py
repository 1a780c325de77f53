"""Public data with known answers, through the whole workflow with default settings."""

import re

import pytest
from projects import rank_of, read_tsv, run_project

from chipmotif import find_motifs, read_motifs
from chipmotif.formats import files
from chipmotif.formats.genome.indexed import Genome
from chipmotif.formats.peaks.peak_files import read_peaks
from chipmotif.model.intervals import Intervals
from chipmotif.model.motif import IUPAC, reverse_word
from chipmotif.model.sequences import decode

BOTH = ["auto", "cermit"]


@pytest.fixture(scope="module")
def jaspar(data):
    return {motif.id: motif.matrix for motif in read_motifs(data / "jaspar/JASPAR2026_CORE_vertebrates.meme")}


def share_near_summits(word, folder, experiment, top):
    genome = Genome.open(folder / "results/genome/genome.fa")
    peaks = read_peaks(folder / f"results/peaks/{experiment}.narrowPeak").by_strength()[:top]
    assert len(peaks) == top
    windows = genome.fetch(genome.clipped(Intervals.of(peaks.contigs, peaks.summits - 50, peaks.summits + 51)))
    pattern = "|".join("".join(f"[{IUPAC[letter]}]" for letter in strand) for strand in (word, reverse_word(word)))
    return sum(bool(re.search(pattern, decode(windows[i]))) for i in range(top)) / top


def test_reb1_in_open_chromatin(data, tmp_path):
    rows = [{"sample": "exo", "factor": "Reb1", "reads": data / "yeast/reads/Reb1_exo.bed.gz"}]
    regions = {"mode": "dhs", "dhs": data / "yeast/atac/atac_peaks.narrowPeak.gz"}
    run_project(tmp_path, rows, genome=data / "yeast/sacCer3.fa.gz", regions=regions, methods=BOTH)
    assert [rank_of("TTACCCG", tmp_path / "results/motifs/Reb1" / method) for method in BOTH] == [1, 1]
    assert share_near_summits("TTACCCG", tmp_path, "Reb1", 500) >= 0.65
    first = read_tsv(tmp_path / "results/merged_motifs.tsv")[0]
    assert (first["experiment"], first["methods"], first["auto"]) == ("Reb1", "auto,cermit", "motif1")


def test_abf1_from_reads_and_genome_alone(data, tmp_path):
    rows = [{"sample": "pbexo", "factor": "Abf1", "reads": data / "yeast/reads/Abf1_pbexo.bed.gz"}]
    run_project(tmp_path, rows, genome=data / "yeast/sacCer3.fa.gz")
    assert share_near_summits("RTCRYNNNNNACG", tmp_path, "Abf1", 100) >= 0.85
    assert rank_of("RTCRYNNNNNACG", tmp_path / "results/motifs/Abf1/auto") == 1


def test_ctcf_with_its_control(data, tmp_path, jaspar):
    folder, rows = data / "human/chr22", []
    for layout, suffix in (("SE", "bed.gz"), ("PE", "fragments.bed.gz")):
        chip = {"factor": "CTCF", "condition": layout, "control": f"input{layout}"}
        rows.append({"sample": layout, "reads": folder / f"CTCF_{layout}_ChIP.{suffix}", **chip})
        rows.append({"sample": f"input{layout}", "reads": folder / f"CTCF_{layout}_CTRL.{suffix}"})
    run_project(tmp_path, rows, genome=folder / "hg19_chr22_1-22M.fa.gz")
    for layout in ("SE", "PE"):
        assert rank_of(jaspar["MA0139.2"], tmp_path / f"results/motifs/CTCF_{layout}/auto") == 1


def test_gaf_from_replicates_and_inputs(data, tmp_path):
    controls = {"wing_rep1": "wing_rep1", "wing_rep2": "wing_rep2", "embryo_rep1": "embryo", "embryo_rep2": "embryo"}
    rows = [
        {"sample": f"GAF_{name}", "factor": "GAF", "condition": name.split("_")[0], "control": f"input_{control}"}
        for name, control in controls.items()
    ]
    rows += [{"sample": f"input_{name}"} for name in dict.fromkeys(controls.values())]
    rows = [{**row, "reads": data / f"fly/{row['sample']}.bam"} for row in rows]
    run_project(tmp_path, rows, genome=data / "fly/dm6_2L_2R_1Mb.fa.gz", methods=BOTH)
    for tissue in ("wing", "embryo"):
        assert [rank_of("GAGAGAG", tmp_path / f"results/motifs/GAF_{tissue}" / method) for method in BOTH] == [1, 1]


def test_an_ensemble_of_peak_files(data, tmp_path, jaspar):
    folder = data / "human/chr20"
    paths = {path.name.split(".")[0]: path for path in sorted((folder / "peaks").iterdir())}
    rows = [{"sample": factor, "factor": factor, "peaks": path} for factor, path in paths.items()]
    run_project(tmp_path, rows, genome=folder / "hg19_chr20.fa.gz", regions={"mode": "ensemble"})
    ranks = {
        row["factor"]: rank_of(
            [jaspar[key] for key in row["jaspar_ids"].split(",")], tmp_path / "results/motifs" / row["factor"] / "auto"
        )
        for row in read_tsv(folder / "answers.tsv")
    }
    assert list(ranks.values()).count(1) >= 11, ranks


def test_pha4_behind_its_repeats(data, tmp_path):
    rows = [
        {"sample": name, "factor": "PHA-4", "control": f"input_{stage}", "reads": data / f"worm/{name}.bed.gz"}
        for stage in ("L1", "emb")
        for name in (f"PHA4_{stage}_rep1", f"PHA4_{stage}_rep2")
    ]
    rows += [{"sample": name, "reads": data / f"worm/{name}.bed.gz"} for name in ("input_L1", "input_emb")]
    run_project(tmp_path, rows, genome=data / "worm/ce_chrI_1Mb.fa.gz")
    assert rank_of("TGTTTRC", tmp_path / "results/motifs/PHA-4/auto") in (1, 2, 3)


@pytest.mark.parametrize(("array", "known"), [("Max", "MA0058.4"), ("Tcf7l1", "MA1421.1")])
def test_binding_arrays(data, tmp_path, jaspar, array, known):
    find_motifs(data / f"pbm/{array}.fa.gz", tmp_path, max_motifs=2, report=False)
    assert rank_of(jaspar[known], tmp_path) == 1


def test_in_few_sites_a_wide_motif_does_not_win_by_its_width(data, tmp_path):
    lines = files.read_text(data / "yeast/rossi2021_tf_sites.bed.gz").splitlines()
    (tmp_path / "sites.bed").write_text("".join(f"{line}\n" for line in lines if line.split()[3] == "Bas1"))
    found = find_motifs(tmp_path / "sites.bed", tmp_path / "out", genome=data / "yeast/sacCer3.fa.gz", report=False)
    assert rank_of("RGAGTCA", tmp_path / "out") == 1 and found[1].width > found[0].width
