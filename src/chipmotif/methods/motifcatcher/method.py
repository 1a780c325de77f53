"""Runs from random subsets, their tree, its families, and one profile a family."""

import math
from dataclasses import replace

import numpy as np

from chipmotif import messages
from chipmotif.matrices.scanning import Scanner, ScoreMatrix, rescored
from chipmotif.methods.interface import SPARE_MOTIFS, Discovery, Effort, Extras, Finding
from chipmotif.methods.motifcatcher import saved
from chipmotif.methods.motifcatcher.finder import Finder
from chipmotif.methods.motifcatcher.metrics import Comparison
from chipmotif.methods.motifcatcher.options import Options
from chipmotif.methods.motifcatcher.outputs import Catch
from chipmotif.methods.motifcatcher.profiles import FamilialProfile, familial_profile
from chipmotif.methods.motifcatcher.runs import all_runs
from chipmotif.methods.motifcatcher.tree import motif_tree
from chipmotif.model.motif import Sites
from chipmotif.model.search_input import SearchInput
from chipmotif.model.statistics import format_p
from chipmotif.threads import parallel_map


def search(data: SearchInput, options: Options, effort: Effort) -> Discovery:
    if options.saved_runs:
        finder, runs = saved.read_runs(options.saved_runs, data, options, effort.seed)
    else:
        finder = Finder(data, options)
        runs = all_runs(finder, effort.seed, effort.threads)
    significant = [run for run in runs if run.log_e <= math.log(options.max_evalue)]
    messages.note(f"{len(significant):,} of {options.subsets:,} runs reached an E-value of {options.max_evalue:g}.")
    leaves = sorted(significant, key=lambda run: run.log_e)[: options.max_leaves]
    comparison = Comparison(options.column_metric, finder.frequencies, data.both_strands)
    tree = motif_tree([run.matrix for run in leaves], comparison, options.tree_method)
    if options.relative_threshold:
        distance = round(options.tree_threshold * tree.largest_distance, 4)
        options = replace(options, tree_threshold=distance, relative_threshold=False)
    families = tree.families(options.tree_threshold)

    unbound = Scanner(finder.unbound, data.both_strands)

    def profile_of(family: list[int]) -> FamilialProfile | None:
        return familial_profile(family, leaves, finder, unbound, options.frequency_threshold, effort.seed)

    profiles = sorted(filter(None, parallel_map(profile_of, families, effort.threads)), key=_rank)
    profiles = profiles[: effort.max_motifs + SPARE_MOTIFS]

    def extras(listed: dict[int, Finding]) -> Extras:
        kept = [profiles[index].turned() if finding.turned else profiles[index] for index, finding in listed.items()]
        reported = [profile.leaves for profile in kept]
        catch = Catch(finder.sequences, leaves, tree, reported + [one for one in families if one not in reported], kept)
        return Extras({**catch.files(), saved.NAME: saved.runs_text(runs, finder, effort.seed)}, catch.view(options))

    return Discovery([_finding(profile, finder, unbound, data) for profile in profiles], extras)


def _rank(profile: FamilialProfile) -> tuple[float, float]:
    return profile.log_p, profile.fit.log_e


def _finding(profile: FamilialProfile, finder: Finder, unbound: Scanner, data: SearchInput) -> Finding:
    """The finding has the profile's own sites, and the background's matches above a comparable threshold.

    That is the score which as many bound sequences reach as the profile has sites. Its weakest site would not do,
    since one poor member can lie below the best match of nearly any sequence.
    """
    own, width = profile.fit.sites, len(profile.matrix)
    scores = ScoreMatrix.of(profile.matrix, finder.frequencies)
    best, threshold = unbound.best_sites(scores), np.sort(finder.scanner.best_sites(scores).scores)[-len(own)]
    rest = np.flatnonzero(~data.bound)
    matched = (best.scores >= threshold) & ~data.reported[rest]
    holders = np.concatenate([finder.indices[profile.fit.members], rest[matched]])
    offsets = [finder.sequences.locate(own.positions)[1], finder.unbound.locate(best.positions[matched])[1]]
    positions = data.sequences.starts[holders] + np.concatenate(offsets)
    sites = Sites(positions, np.concatenate([own.reverse, best.reverse[matched]]), np.zeros(len(holders)), width)
    columns = {
        "e_value": format_p(profile.fit.log_e),
        "family_size": len(profile.leaves),
        "frequency_threshold": round(profile.frequency_threshold, 3),
    }
    sites = rescored(sites, data.sequences, profile.matrix, data.base_frequencies())
    return Finding(profile.matrix, -profile.fit.log_e / math.log(10), min(profile.log_p, 0.0), sites, columns)
