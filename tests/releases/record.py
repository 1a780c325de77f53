"""Records a release into a new folder beside this script. Run it with that release's Python:

python tests/releases/record.py NAME
"""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import simulation
import survey

import chipmotif

PEAKS = "alpha.narrowPeak --genome genome.fa"
FEW_RUNS = "--subsets 6 --max-width 16"
# These differ from the defaults, so that a search shows whether it has read the saved ones.
WEIGHTS = "--intensity-weight 0.9 --kurtosis-weight 0.2 --asymmetry-weight 0.3"
# Each command writes into the folder of its name. Later ones may read what earlier ones wrote.
COMMANDS = {
    "auto": f"find {PEAKS} --max-motifs 1",
    "cermit": f"find {PEAKS} --max-motifs 1 --method cermit --permutations 5",
    "motifrg": f"find {PEAKS} --max-motifs 1 --method motifrg --min-z 3",
    "most": f"find {PEAKS} --max-motifs 1 --method most --signal signal.bw --profile-bins 8",
    "motifcatcher": f"find {PEAKS} --max-motifs 1 --method motifcatcher {FEW_RUNS}",
    "motifcatcher_fasta": f"find bound.fa --max-motifs 1 --method motifcatcher {FEW_RUNS}",
    "scan": f"scan auto/motifs.meme {PEAKS}",
    "peaks": "peaks chip1.bed chip2.bed --control control.bed --genome genome.fa --track",
    "evaluate": f"evaluate auto/motifs.meme {PEAKS} --signal signal.bw --folds 3 --max-words 20 {WEIGHTS}",
    "figures": "figures auto",
    "enrich": f"enrich {PEAKS}",
    "annotate": f"annotate auto/motifs.meme {PEAKS}",
    "compare": "compare alpha.narrowPeak beta.narrowPeak --genome genome.fa --max-motifs 1",
    "idr": "idr alpha.narrowPeak peaks/peaks.narrowPeak",
}
STORED = ["auto", "cermit", "motifrg", "most", "motifcatcher", "motifcatcher_fasta", "evaluate/weights.json", "enrich"]
PROJECTS = {
    "panel": {
        "config.yaml": "genome: ../genome.fa\nsamples: samples.tsv\nmethods: [motifcatcher, most]\n"
        "signals: [../signal.bw]\n"
        "comparisons: [[alpha, beta]]\nregions: {mode: flanks, background_per_peak: 2}\nsearch: {max_motifs: 1}\n"
        "motifrg: {min_z: 3}\nmotifcatcher: {subsets: 6, max_width: 16}\n"
        "cermit: {permutations: 5}\nmost: {profile_bins: 8}\n",
        "samples.tsv": "sample\tfactor\treads\treads2\tpeaks\tcontrol\tcondition\n"
        "chip\talpha\t../chip1.bed;../chip2.bed\t\t\tinput\t\ninput\t\t../control.bed\t\t\t\t\n"
        "called\tbeta\t\t\t../beta.narrowPeak\t\t\n",
    },
    "fastq": {
        "config.yaml": "genome: ../genome.fa\nsamples: samples.csv\n",
        "samples.csv": "sample,factor,reads\nchip,alpha,../chip.fastq\n",
    },
    "table": {"config.yaml": "sequences: ../all.fa\nevidence: {table: ../scores.tsv}\nfigures: false\n"},
}
# The panel's first run stops half-way, and a second one finishes it.
FIRST_TARGETS = {
    "panel": ["results/runs/alpha.json", "results/evidence/beta.tsv"],
    "fastq": ["results/alignments/chip.bam"],
    "table": ["all"],
}
LAST_TARGETS = ["all", "figure_cermit", "figure_most", "figure_motifcatcher", "figure_motifrg"]


def run(words, folder):
    subprocess.run([sys.executable, "-m", "chipmotif", *words], cwd=folder, check=True)


def named_targets():
    """The rules that write nothing themselves."""
    snakefile = Path(chipmotif.SNAKEFILE)
    text = "\n".join(
        path.read_text()
        for path in [
            snakefile,
            *snakefile.parent.glob("workflow/Snakefile"),
            *snakefile.parent.glob("workflow/rules/*.smk"),
        ]
    )
    rules = re.findall(r"(?m)^rule (\w+):\n((?: .*\n|\n)*)", text)
    return sorted(name for name, body in rules if "    output:" not in body)


def store(source, work, folder):
    """Copy files, except the reports, which are large and which nothing reads. Return the links among them."""
    links = {}
    for path in [source] if source.is_file() else sorted(source.rglob("*")):
        name = path.relative_to(work)
        if path.is_symlink():
            links[name.as_posix()] = os.path.relpath(path.resolve(), path.parent)
        elif path.is_file() and path.suffix != ".html":
            if any(str(place).encode() in path.read_bytes() for place in (work, sys.prefix)):
                sys.exit(f"{name} holds a path of this machine.")
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, folder / name)
    return links


def write_json(path, content):
    """Write one line for each entry of the second level, which keeps the file short and its diffs readable."""

    def shown(value):
        if not isinstance(value, dict) or not value:
            return json.dumps(value)
        return "{\n" + ",\n".join(f"  {json.dumps(key)}: {json.dumps(one)}" for key, one in value.items()) + "\n }"

    lines = [f" {json.dumps(key)}: {shown(value)}" for key, value in content.items()]
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


def record(folder, work):
    folder.mkdir()
    write_json(folder / "api.json", survey.public_names())
    write_json(folder / "commands.json", survey.commands())
    sheet = survey.schema("samples")
    config = {"keys": survey.settings(survey.schema("config")), "columns": survey.settings(sheet)}
    write_json(folder / "config.json", {**config, "required_columns": sheet["required"], "targets": named_targets()})

    checksums, outputs = simulation.write_input(work), {}
    for name, command in COMMANDS.items():
        run([*command.split(), "-o", name], work)
        outputs[name] = survey.layout(work / name)
    for name in STORED:
        store(work / name, work, folder / "stored")
    for name, files in PROJECTS.items():
        (work / name).mkdir()
        for file, text in files.items():
            (work / name / file).write_text(text, encoding="utf-8")
        store(work / name, work, folder / "stored")
        run(["run", *FIRST_TARGETS[name], "--cores", "1"], work / name)
        outputs[name] = survey.layout(work / name / "results")
    links = store(work / "panel/results", work, folder / "stored")
    run(["run", *LAST_TARGETS, "--cores", "1"], work / "panel")
    finished = survey.layout(work / "panel/results")
    outputs["finished_panel"] = {path: parts for path, parts in finished.items() if path not in outputs["panel"]}
    write_json(folder / "outputs.json", outputs)
    made = {"commands": COMMANDS, "first_targets": FIRST_TARGETS, "last_targets": LAST_TARGETS}
    write_json(folder / "recipe.json", {"input": checksums, **made, "links": links})


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as scratch:
        record(Path(__file__).resolve().parent / sys.argv[1], Path(scratch).resolve())
