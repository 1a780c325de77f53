"""What the rules that analyse peaks read and write."""


def searched_peaks(stem):
    return f"results/{'searched' if plan.searches_idr(stem) else 'peaks'}/{stem}.narrowPeak"


def track_of(wildcards):
    return [f"results/tracks/{wildcards.experiment}.bw"] if plan.experiments[wildcards.experiment].replicates else []


def peak_files(stems, searched=False):
    return [plan.peak_file(stem, searched)[0] for stem in stems]


def peak_columns(stems):
    return [plan.peak_file(stem)[1] for stem in stems]


def own_peaks(wildcards):
    return peak_files([wildcards.experiment], searched=True)


def own_columns(wildcards):
    return peak_columns([wildcards.experiment]) if plan.mode == "flanks" else []


def searched_files(method=None):
    """The inputs from which `Task.sources` prepares a search by this method, or else by that of the wildcard."""

    def density(wildcards):
        is_read = plan.search_settings(method or wildcards.method)["scale"] == "log_ratio"
        return track_of(wildcards) if is_read else []

    if not plan.mode:
        return {"sequences": configured("sequences"), "evidence": configured("evidence", "table")}
    # The table lists the regions that are searched. Asking for it means that no search lacks that record.
    files = {**GENOME, "evidence": "results/evidence/{experiment}.tsv", "blacklist": configured("blacklist")}
    return {**files, "peaks": own_peaks, "density": density} if plan.mode == "flanks" else files


PANEL = ["results/regions/panel.json"] * plan.has_panel


def search_outputs(folder):
    names = ["motifs.meme", "motifs.jaspar", "motifs.homer", "motifs.transfac", "motifs.tsv", "matches.tsv", "sites.tsv"]
    # The earlier run.json must outlast the job's start. It lists the undeclared files, which a rerun may not write again.
    return [*(f"{folder}/{name}" for name in [*names, *["sites.bed"] * bool(plan.mode), "details.json"]), update(f"{folder}/run.json")]


def compared_files(folder, method):
    """The inputs of a comparison's search by this method."""
    stems = plan.comparisons[folder].experiments
    return {
        **GENOME,
        "peaks": peak_files(stems),
        "imported": [f"results/peaks/{stem}.narrowPeak" for stem in stems],
        "blacklist": plan.config["blacklist"] or [],
        "known": plan.config["search"]["known_motifs"] or [],
        "option_files": plan.option_files(method),
    }


def compared_names(folder):
    return [plan.experiments[stem].name for stem in plan.comparisons[folder].experiments]


def compare_settings(method):
    return lambda wildcards: {**plan.search_settings(method), **plan.settings("regions", "compare"), "method": method}


def constant(value):
    """A parameter that Snakemake does not search for wildcards."""
    return lambda wildcards: value


def libraries_of_pair(role):
    def paths(wildcards):
        experiments = (plan.experiments[stem] for stem in plan.comparisons[wildcards.pair].experiments)
        return [f"results/reads/{stem}.tags" for stem in sorted({stem for one in experiments for stem in getattr(one, role)})]

    return paths


def replicates_of_pair(wildcards):
    return [sample for stem in plan.comparisons[wildcards.pair].experiments for sample in plan.experiments[stem].replicates]


def library_labels(wildcards):
    return [
        {"sample": plan.samples[sample].name, "experiment": one.name, "batch": plan.samples[sample].batch}
        for one in plan.experiments.values()
        for sample in one.replicates
    ]
