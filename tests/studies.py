"""Made-up studies, in the layouts of the archives' records."""

import gzip
import json
import random
import re

from naive_cermit import reverse
from simulated_sequences import bases

WORD, SITES = "GATTACAGGC", range(1000, 100_000, 1000)
GENOME = WORD.join(bases(random.Random(seed), 1000 - len(WORD)) for seed in range(100))
FASTA = f">chr1\n{GENOME}\n".encode()
PEAKS = "".join(f"chr1\t{site - 60}\t{site + 60}\n" for site in SITES).encode()


def fragments(seed, bound=8):
    rng = random.Random(seed)
    covered = [*SITES] * bound + rng.choices(range(200, 99_800), k=300)
    return [(start, start + rng.randint(140, 160)) for start in (at - rng.randint(20, 130) for at in covered)]


def mates(seed):
    ends = [(GENOME[start : start + 40], reverse(GENOME[end - 40 : end])) for start, end in fragments(seed)]
    ends = [pair[:: 1 if number % 2 else -1] for number, pair in enumerate(ends)]
    records = ([f"@r{seed}.{n}\n{pair[end]}\n+\n{'I' * 40}\n" for n, pair in enumerate(ends)] for end in (0, 1))
    return [gzip.compress("".join(lines).encode(), mtime=0) for lines in records]


def jobs_in(done):
    return re.findall(r"^(?:local)?(?:rule|checkpoint) (\w+):", done.said, re.MULTILINE)


def soft_sample(number, title, *traits, organism="Mus musculus", strategy="ChIP-Seq"):
    lines = [
        f"^SAMPLE = GSM{number}",
        f"!Sample_title = {title}",
        f"!Sample_organism_ch1 = {organism}",
        *(f"!Sample_characteristics_ch1 = {trait}" for trait in traits),
        f"!Sample_library_strategy = {strategy}",
        f"!Sample_relation = SRA: sra?term=SRX{number:06}",
        "!Sample_series_id = GSE1",
    ]
    return "".join(f"{line}\r\n" for line in lines)


def add_library(archive, number, title, *traits, runs=(b"reads",), **facts):
    """A sample of GSE1 at GEO, which is an experiment of PRJNA1 at ENA."""
    sample = archive.soft[f"GSM{number}"] = soft_sample(number, title, *traits, **facts)
    archive.soft["GSE1"] = archive.soft.get("GSE1", "") + sample
    fields = {"experiment_accession": f"SRX{number:06}", "study_accession": "PRJNA1", "sample_title": title}
    fields |= {"scientific_name": facts.get("organism", "Mus musculus")}
    fields |= {"library_strategy": facts.get("strategy", "ChIP-Seq")}
    for index, content in enumerate(runs):
        archive.add_run(f"SRR{number:05}{index}", {"": content}, **fields)


def add_experiment(archive, accession, files, target=None, controls=(), **fields):
    """`files` has each file's content and fields by its accession."""
    for name, (content, own) in files.items():
        archive.add_encode(name, content=content, **{"file_format": "fastq", "biological_replicates": [1], **own})
    record = {
        "accession": accession,
        "status": "released",
        "assay_term_name": "ChIP-seq",
        "biosample_ontology": {"term_name": "liver"},
        "replicates": [{"library": {"biosample": {"organism": {"scientific_name": "Mus musculus"}}}}],
        "possible_controls": [{"accession": control, "status": "released"} for control in controls],
        "files": [json.loads(archive.files[f"/files/{name}/"]) for name in files],
        **({"target": {"label": target}} if target else {"control_type": "input library"}),
        **fields,
    }
    archive.add(f"/experiments/{accession}/", json.dumps(record).encode())


def flags(archive):
    return [str(word) for key, value in archive.settings().items() for word in ("--" + key.replace("_", "-"), value)]
