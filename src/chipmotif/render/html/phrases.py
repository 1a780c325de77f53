"""The works that a methods paragraph may cite, and the phrases that all of its parts use."""

from pathlib import PurePath

from chipmotif.methods.options import METHODS

REFERENCES = {
    "Boyle et al. 2008": "F-Seq: a feature density estimator for high-throughput sequence tags."
    " Bioinformatics 24:2537.",
    "Khan 2021": "pyJASPAR: a Pythonic interface to JASPAR transcription factor motifs. doi:10.5281/zenodo.4485856.",
    "Landt et al. 2012": "ChIP-seq guidelines and practices of the ENCODE and modENCODE consortia."
    " Genome Research 22:1813.",
    "Langmead and Salzberg 2012": "Fast gapped-read alignment with Bowtie 2. Nature Methods 9:357.",
    "Li and Homer 2026": "Fast genomic read alignment with minibwa. arXiv:2606.15357.",
    "Li et al. 2011": "Measuring reproducibility of high-throughput experiments. Annals of Applied Statistics 5:1752.",
    "Martin 2011": "Cutadapt. doi:10.14806/ej.17.1.200.",
    "Ovek Baydar et al. 2026": "JASPAR 2026: expansion of transcription factor binding profiles and integration of deep"
    " learning models. Nucleic Acids Research 54:D184.",
    "Muzellec et al. 2023": "PyDESeq2: a python package for bulk RNA-seq differential expression analysis."
    " doi:10.1093/bioinformatics/btad547.",
    "pybwa": "Python bindings for BWA. doi:10.5281/zenodo.15029038.",
    "Zhang et al. 2021": "Fast alignment and preprocessing of chromatin profiles with Chromap."
    " Nature Communications 12:6566.",
} | {method.citation: method.reference for method in METHODS.values()}


def joined(phrases: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(phrases[:-1]), phrases[-1]]))


def file_name(source: str) -> str:
    """Of a path or an address. A paper's reader has no use for its folders or its query."""
    return PurePath(source.split("?")[0] if "://" in source else source).name
