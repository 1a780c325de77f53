"""The names and paths of figures.smk.

Snakemake's report puts labels and parameters into a script unescaped, so users' names are made harmless here.
"""

import html

from chipmotif.errors import InputError


def escaped_name(stem):
    """The scripts undo this, and the captions show it as HTML."""
    return html.escape(plan.experiments[stem].name)


def escaped_factor(stem):
    """An evidence table names no factor, so one is then looked for in the experiment's name, as for the report."""
    return html.escape(plan.experiments[stem].factor) if plan.mode else ""


def escaped_names(wildcards):
    return [escaped_name(stem) for stem in plan.experiments]


def escaped_members(wildcards):
    """The name of each of an experiment's libraries, whether it is a control, and whether it came as FASTQ."""
    roles = members(wildcards).items()
    return [(html.escape(plan.samples[stem].name), role == "control", is_aligned_here(stem)) for stem, role in roles]


def figure_titles(wildcards):
    """The folders of figures that the report lists, from its own."""
    titles = {f"experiments/{stem}": one.name for stem, one in plan.experiments.items()}
    titles = {"loci": "Loci", **titles, "panel": "All experiments"}
    for folder, comparison in plan.comparisons.items():
        titles |= {f"comparisons/{folder}": comparison.title, f"differential/{folder}": f"{comparison.title}: changed sites"}
    drawn = set(map(str, rules.figures.input)) if plan.config["figures"] else set()
    return {f"figures/{folder}": html.escape(title) for folder, title in titles.items() if f"results/figures/{folder}" in drawn}


def as_label(text):
    """It looks the same, but an invisible word joiner keeps it from being a tag or a wildcard."""
    return text.replace("<", "<\u2060").replace("{", "{\u2060")


def figure_folder(path, category, subcategory=None):
    return report(
        directory(path),
        patterns=["{figure}.svg"],
        caption="../report/figures.rst",
        category=category,
        subcategory=subcategory,
        labels=lambda wildcards: {"figure": wildcards.figure},
    )


def searches_by(method):
    return [f"results/motifs/{stem}/{method}/details.json" for stem in plan.experiments]


def quality_of(wildcards):
    """One peak file has no quality to draw."""
    experiment = plan.experiments[wildcards.experiment]
    return [f"results/qc/{wildcards.experiment}.json"] * bool(experiment.replicates or experiment.peak_files[1:])


def searches_of_pair(wildcards):
    """A pair's own search, then that of each of its experiments. A larger comparison has none."""
    comparison = plan.comparisons[wildcards.comparison]
    folders = [f"comparisons/{wildcards.comparison}", *(f"motifs/{stem}/{FIRST_METHOD}" for stem in comparison.experiments)]
    return [f"results/{folder}/details.json" for folder in folders if comparison.is_pair]


def comparison_folders():
    return [f"results/figures/comparisons/{comparison}" for comparison in plan.comparisons]


def required_comparisons(wildcards):
    with failures.one_message():
        if not plan.comparisons:
            remedy = "Add `comparisons: [[A, B]]` to the config, with two experiments of the sample sheet."
            raise InputError(f"figure_{COMPARING.name} draws comparisons, and the config has none.", remedy)
    return comparison_folders()


PEAKS_AND_READS = {
    **GENOME,
    "peaks": "results/peaks/{experiment}.narrowPeak",
    "calling": "results/peaks/{experiment}.json",
    "libraries": lambda wildcards: [f"results/reads/{stem}.tags" for stem in members(wildcards)],
    "alignments": lambda wildcards: alignment_summaries(members(wildcards)),
}
FIRST_METHOD = plan.config["methods"][0]
GRADED_METHODS = list(dict.fromkeys([*plan.config["methods"], *(name for name, one in METHODS.items() if one.grades_sites)]))
PANEL_METHODS = [name for name, method in METHODS.items() if method.draws_panels]
