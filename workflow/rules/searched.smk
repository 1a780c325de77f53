"""What the rules that search read and write."""

from chipmotif.methods.motifcatcher import workflow as motifcatcher
from chipmotif.formats import set_folders
def searched_peaks(stem):
    return f"results/{'searched' if plan.searches_idr(stem) else 'peaks'}/{stem}.narrowPeak"


def regions_of(wildcards):
    return f"results/regions/flanks/{wildcards.experiment}.bed" if plan.mode == "flanks" else f"results/regions/{plan.mode}.bed"


def track_of(stem):
    return [f"results/tracks/{stem}.bw"] if plan.experiments[stem].replicates else []


def avoided_by_flanks(wildcards, method=None):
    search = plan.search_settings(method or wildcards.method)["search"]
    return configured("blacklist")(wildcards) if search["flanking_background"] else []


def searched_files(method, evidence):
    """The inputs of a job that searches with this method. `evidence` serves where there are regions."""
    if plan.mode:
        return {**GENOME, "evidence": evidence, "blacklist": lambda wildcards: avoided_by_flanks(wildcards, method)}
    return {"sequences": configured("sequences"), "evidence": configured("evidence", "table")}


def saved_runs(wildcards):
    return [f"results/runs/{wildcards.experiment}.json"] if wildcards.method == "motifcatcher" else []


def search_outputs(folder):
    names = ["motifs.meme", "motifs.jaspar", "motifs.homer", "motifs.transfac", "motifs.tsv", "matches.tsv", "sites.tsv"]
    return [f"{folder}/{name}" for name in [*names, *["sites.bed"] * bool(plan.mode), "details.json", "run.json"]]


def compared(side):
    return lambda wildcards: f"results/peaks/{plan.comparisons[wildcards.comparison].experiments[side]}.narrowPeak"


def compared_names(folder):
    return [plan.experiments[stem].name for stem in plan.comparisons[folder].experiments]


def compared_set_files(folder):
    sets = set_folders.set_folders(compared_names(folder))
    return [path for one in sets for path in search_outputs(f"results/comparisons/{folder}/{one}")]


def compare_settings(wildcards):
    return {**plan.search_settings(plan.config["compare"]["method"]), **plan.settings("regions", "compare")}


def compare_option_files(wildcards):
    method = METHODS[plan.config["compare"]["method"]]
    return [path for key in method.file_options if (path := plan.config[method.name][key])]


def compared_pairs():
    return [folder for folder, comparison in plan.comparisons.items() if comparison.is_pair]
