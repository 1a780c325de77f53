"""The results of a large study without its searches: copies of a small run's, each with other motifs."""

import contextlib
import shutil
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from chipmotif.annotate.summary import Annotation
from chipmotif.discovery.description import match_details
from chipmotif.formats import files
from chipmotif.known.matching import KnownMotifs
from chipmotif.known.naming import family_name, name_of
from chipmotif.known.short_list import EXPLAINED, LISTED
from chipmotif.model.motif import consensus, normalised
from chipmotif.project.config.reading import Config
from chipmotif.project.plan.outline import outline
from chipmotif.project.plan.planning import make_plan
from chipmotif.results.enrichment import SUMMARY
from chipmotif.results.model import Json, MotifResult, SearchResult

PARTNERS = 25  # a few motifs recur in many experiments, as those of a cell type do
SITES = 60  # a matrix is counted from this many draws, so two of one factor differ
EXPLAINED_EACH = 20  # gives the 80 or so significant known motifs of an ENCODE peak set
OUTCOMES = {"own": 0.72, "second": 0.08, "weak": 0.08, "other": 0.05, "no motif": 0.03, "few": 0.02, "no peaks": 0.02}


def outline_of(project: Path) -> Json:
    """What the workflow hands to its report."""
    with contextlib.chdir(project):
        plan = make_plan(Config.of_workflow({}, []))
        return outline(plan, plan.config, lambda sample: False)


def multiplied(results: Path, small: Json, count: int) -> Json:
    """Adds the copies' files to `results`, and returns their outline. The comparisons stay as they are."""
    rng, known = np.random.default_rng(1), KnownMotifs.chosen(None, "vertebrates", True)
    assert known is not None
    partners = rng.choice(len(known.collection.ids), PARTNERS, replace=False)
    sources = [one for one in small["experiments"] if SearchResult.read(results / one["searches"][0]).motifs]
    experiments = []
    for number, outcome in enumerate(rng.choice(list(OUTCOMES), count, p=list(OUTCOMES.values()))):
        own, stray = rng.integers(len(known.collection.ids), size=2).tolist()
        others = [*rng.choice(partners, rng.integers(1, 4), replace=False).tolist(), stray]
        chosen = {"own": [own, *others], "weak": [own, *others], "second": [others[0], own], "other": others}
        factor = str(known.collection.names[own])
        one = _copied(results, sources[number % len(sources)], f"{factor.replace('::', '-')}_cell{number}")
        indexes = chosen.get(outcome, [])
        _write_search(results / one["searches"][0], indexes, outcome == "weak", known, rng)
        _write_enrichment(results / "enrichment" / one["name"], indexes, known)
        _write_spacings(results / one["annotation"], len(indexes) - 2, rng)
        peaks = {"no peaks": 0, "few": 12}.get(outcome, int(rng.integers(500, 60_000)))
        files.write_json(results / one["quality"], {**files.read_json(results / one["quality"]), "peaks": peaks})
        experiments.append({**one, "factor": factor})
    enrichment = {f"enrichment/{one['name']}": one["name"] for one in experiments}
    return {**small, "experiments": experiments, "enrichment": enrichment}


def _copied(results: Path, source: Json, name: str) -> Json:
    old, new = f"/{source['name']}", f"/{name}"
    for folder in (*source["searches"], source["annotation"], f"enrichment{old}"):
        (copy := results / folder.replace(old, new)).mkdir(parents=True)
        for path in (results / folder).glob("*.json"):
            shutil.copy(path, copy)
    shutil.copy(results / source["quality"], results / f"qc{new}.json")
    searches = [folder.replace(old, new) for folder in source["searches"]]
    return {**source, "name": name, "searches": searches, "annotation": f"annotation{new}", "quality": f"qc{new}.json"}


def _write_search(
    folder: Path, indexes: Sequence[int], weak: bool, known: KnownMotifs, rng: np.random.Generator
) -> None:
    search = SearchResult.read(folder)
    motifs = []
    for rank, index in enumerate(indexes):
        exact = normalised(known.collection.matrix(index).astype(float), 0.01)
        motif = _renamed(search.motifs[0], f"motif{rank + 1}", rng.multinomial(SITES, exact) / SITES, known)
        share = round(0.12 if weak else rng.uniform(0.55, 0.9) / max(rank, 1), 4)
        by_rank = {**motif.by_rank, "share": [share] * len(motif.by_rank["share"])}
        facts: Json = {"bound_share": share, "background_share": 0.04, "auroc": 0.55 + share / 2.3, "by_rank": by_rank}
        motifs.append(replace(motif, **facts, log10_p=-20.0, p_value="1e-20"))
    files.write_json(folder / "details.json", replace(search, motifs=motifs).as_json())


def _renamed(motif: MotifResult, name: str, matrix: np.ndarray, known: KnownMotifs) -> MotifResult:
    matches = known.matches(matrix)
    best, label = next(iter(matches), None), name_of(matches)
    return replace(
        motif,
        id=name,
        matrix=matrix.round(4),
        consensus=consensus(matrix),
        matches=[match_details(name, one) for one in matches],
        best_match=best.name if best else None,
        match_id=best.id if best else None,
        match_similarity=best.similarity if best else None,
        match_label=label.label if label else None,
        match_family=label.family if label else None,
    )


def _write_enrichment(folder: Path, indexes: Sequence[int], known: KnownMotifs) -> None:
    content, collection = files.read_json(folder / SUMMARY), known.collection
    matrices = {str(collection.ids[index]): collection.matrix(index).astype(float).round(6) for index in indexes}

    def row(index: int, by: str | None) -> Json:
        names = {"motif": str(collection.ids[index]), "name": str(collection.names[index])}
        names |= {"consensus": consensus(collection.matrix(index)), "status": EXPLAINED if by else LISTED}
        return {**content["rows"][0], **names, "family": family_name(collection.families[index]), "explained_by": by}

    rows = {index: row(index, None) for index in indexes}
    for index in indexes:
        for other in np.flatnonzero(collection.classes == collection.classes[index])[:EXPLAINED_EACH].tolist():
            rows.setdefault(other, row(other, str(collection.ids[index])))
    content |= {"rows": list(rows.values()), "matrices": {key: matrix.tolist() for key, matrix in matrices.items()}}
    files.write_json(folder / SUMMARY, content)


def _write_spacings(folder: Path, count: int, rng: np.random.Generator) -> None:
    spacings = []
    for second in range(count):
        counts, gap = rng.poisson(4, 101), int(rng.integers(30))
        counts[gap] = 40
        row = {"first": "motif1", "second": f"motif{second + 2}", "first_name": "", "second_name": ""}
        row |= {"orientation": "same", "side": "downstream", "p_value": "1e-20"}
        spacings.append({**row, "gap": gap, "n_pairs": 40, "expected": 4.0, "counts": counts.tolist()})
    replace(Annotation.read(folder, ".", ""), spacings=spacings).write(folder)
