"""MOST, and with signal tracks MOST+, behind the interface of all methods."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from chipmotif import messages, settings
from chipmotif.errors import InputError, listed
from chipmotif.formats import tables
from chipmotif.formats.genome import fasta
from chipmotif.matrices.scanning import Scanner
from chipmotif.methods.interface import SPARE_MOTIFS, Discovery, Effort, Extras, Finding, motif_id
from chipmotif.methods.most.options import Options
from chipmotif.methods.most.pipeline import Pipeline, Ranking
from chipmotif.methods.most.profiles import Profiles, Tracks
from chipmotif.methods.most.significance import WordTest
from chipmotif.methods.most.weights import TERMS, Weights
from chipmotif.model.motif import reverse_word
from chipmotif.model.search_input import SearchInput

WORDS_SHOWN = 12
SIGNAL_SCORES = ("intensity", "kurtosis", "asymmetry")

# What the report gets.
#   Finding.view    z: the enrichment before any signal; words: [{word, count, expected, score}], the cluster's best;
#                   profiles: [{track, mean, smoothed, intensity, kurtosis, asymmetry}], one a track, where mean and
#                   smoothed are signal a base at each of `distance`.
#   Discovery.view  distance: bases from a site's middle, along its strand; weights: [{track, and each of TERMS}];
#                   seeds and clusters: how many; gap: {clusters, value}, the gap statistic of each cut that was tried.
# Without signal, profiles, distance and weights are empty lists.


def search(data: SearchInput, options: Options, effort: Effort) -> Discovery:
    weights = Weights.chosen(options, data.signals)
    if not data.signals:
        _warn_of_idle_options(options)
    tracks = _tracks(data, options) if data.signals else None
    names = fasta.unique_names([Path(path).name for path in data.signals], "signals")
    pipeline = Pipeline(data, tracks, options, replace(effort, max_motifs=effort.max_motifs + SPARE_MOTIFS))
    ranking = pipeline.rank(weights)
    findings = _findings(ranking, pipeline, data, names) if ranking.motifs else []
    view = {
        "distance": tracks.distances.tolist() if tracks else [],
        "weights": [{"track": name, **dict(zip(TERMS, row))} for name, row in zip(names, weights.values.tolist())],
        "seeds": len(ranking.seeds),
        "clusters": ranking.clusters,
        "gap": {"clusters": list(ranking.gaps), "value": list(ranking.gaps.values())},
    }

    def extras(listed: dict[int, Finding]) -> Extras:
        kept = replace(ranking, motifs=[ranking.motifs[index] for index in listed])
        files = {"words.tsv": _word_table(kept, pipeline, names)}
        if tracks:
            files["profiles.tsv"] = _profile_table(list(listed.values()), kept, pipeline, tracks, names)
        return Extras(files, view)

    return Discovery(findings, extras, turned_view=_turned_view)


def _turned_view(view: dict[str, Any]) -> dict[str, Any]:
    words = [{**row, "word": reverse_word(row["word"])} for row in view["words"]]
    profiles = [{**one, "mean": one["mean"][::-1], "smoothed": one["smoothed"][::-1]} for one in view["profiles"]]
    return {**view, "words": words, "profiles": profiles}


def _warn_of_idle_options(options: Options) -> None:
    defaults = settings.load(Options, "most")
    keys = ["profile_bins", "profile_bin_width", *(f"{term}_weight" for term in TERMS)]
    if idle := [key for key in keys if getattr(options, key) != getattr(defaults, key)]:
        messages.warn(
            f"Without signal tracks, {listed(idle, len(keys))} can have no effect. Add --signal or `signals:`."
        )


def _tracks(data: SearchInput, options: Options) -> Tracks:
    if data.locations is None:
        remedy = "Give peaks with their genome, or name each sequence chrom:start-end, or leave out the signal."
        raise InputError("Signal tracks need genome coordinates, and the sequences have none.", remedy)
    return Tracks.read(data.signals, data.locations[np.flatnonzero(data.bound)], options, data.signal_contigs)


def _findings(ranking: Ranking, pipeline: Pipeline, data: SearchInput, names: list[str]) -> list[Finding]:
    scanner = Scanner(data.sequences, data.both_strands, pipeline.effort.threads)
    test, words, findings = WordTest(data, pipeline.options.word_width), pipeline.words, []
    for motif in ranking.motifs:
        assembly, profiles = motif.assembly, motif.profiles
        sites = scanner.sites_above(assembly.scores, assembly.threshold)
        sites = sites.without_overlaps()
        view = {
            "z": round(assembly.z, 3),
            "words": [_word_row(word, ranking, pipeline) for word in motif.members[:WORDS_SHOWN]],
            "profiles": [{"track": name, **_profile(profiles, 0, i)} for i, name in enumerate(names) if profiles],
        }
        columns = {"word": words.text(motif.members[0]), "cluster_size": len(motif.members), "z": view["z"]}
        columns |= _signal_columns(profiles, 0, names)
        log_p = test.log_p(assembly.matrix, int(data.bound[data.sequences.locate(sites.positions)[0]].sum()))
        findings.append(Finding(assembly.matrix, motif.score, log_p, sites, columns, view))
    return findings


def _rounded(values: np.ndarray) -> list[float]:
    return [float(f"{value:.5g}") for value in values]


def _profile(profiles: Profiles, index: int, track: int) -> dict[str, Any]:
    mean = profiles.means[index, track]
    scores = {score: round(float(getattr(profiles, score)[index, track]), 4) for score in SIGNAL_SCORES}
    return {"mean": _rounded(mean), "smoothed": _rounded(profiles.smoothed[index, track] * mean.sum()), **scores}


def _signal_columns(profiles: Profiles | None, index: int, names: list[str]) -> dict[str, float]:
    return {
        f"{score}:{name}": round(float(getattr(profiles, score)[index, track]), 4)
        for track, name in enumerate(names)
        for score in SIGNAL_SCORES
    }


def _word_row(index: int, ranking: Ranking, pipeline: Pipeline) -> dict[str, Any]:
    words = pipeline.words
    expected, score = _rounded(np.array([words.expected[index], ranking.word_scores[index]]))
    return {"word": words.text(index), "count": int(words.counts[index]), "expected": expected, "score": score}


def _word_table(ranking: Ranking, pipeline: Pipeline, names: list[str]) -> str:
    homes = {word: motif_id(rank) for rank, motif in enumerate(ranking.motifs) for word in motif.members}
    rows = [
        {**_word_row(word, ranking, pipeline), "z": round(float(pipeline.words.z[word]), 3), "motif": homes.get(word)}
        | _signal_columns(pipeline.profiles, word, names)
        for word in ranking.seeds
    ]
    columns = rows[0] if rows else ("word", "count", "expected", "score", "z", "motif")
    return tables.format_table({column: [row[column] for row in rows] for column in columns})


def _profile_table(
    listed: list[Finding], ranking: Ranking, pipeline: Pipeline, tracks: Tracks, names: list[str]
) -> str:
    subjects = [(motif_id(rank), finding.view["profiles"]) for rank, finding in enumerate(listed)]
    for word in ranking.seeds:
        assert pipeline.profiles is not None, "there are tracks and words"
        subjects.append((pipeline.words.text(word), [_profile(pipeline.profiles, word, i) for i in range(len(names))]))
    parts = ["id\ttrack\tdistance\tmean\tsmoothed\n"]
    for subject, profiles in subjects:
        for name, curves in zip(names, profiles):
            labels = [subject] * tracks.bins, [name] * tracks.bins
            parts.append(tables.format_rows([*labels, tracks.distances, curves["mean"], curves["smoothed"]]))
    return "".join(parts)
