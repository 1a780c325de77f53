"""The known motifs of one experiment, as a job of the workflow."""

from collections.abc import Mapping
from typing import Any

from chipmotif import messages, run_record, settings
from chipmotif.errors import NothingToSearch, PathLike
from chipmotif.formats import files
from chipmotif.project import jobs
from chipmotif.project.running.searches import read_regions
from chipmotif.regions.choices import PLAIN_BACKGROUND
from chipmotif.results.enrichment import Enrichment, require_motifs, run_enrichment
from chipmotif.search_input.options import Preparation, SearchOptions
from chipmotif.search_input.sources import Sources, read_input


def enrich_experiment(inputs: Any, parameters: Mapping[str, Any], folder: PathLike) -> None:
    """An experiment with nothing to test gets valid, empty files and a warning, so the others finish."""
    name, rna = parameters["column"], parameters["rna"]
    # The test allows for composition itself, so the evidence needs no adjusting.
    search = {**parameters["search"], "adjust": False}
    options = settings.load(SearchOptions, "search", search)
    with messages.recorded() as record, run_record.result_folder(folder, "enrich") as partial:
        checksums = run_record.checksums([inputs.evidence, *jobs.as_list(inputs.known)])
        try:
            require_motifs(options, rna)
            if parameters["mode"]:
                checksums |= files.read_json(inputs.genome_summary)["inputs"]
                data = read_regions(inputs, {**parameters, "search": search, "scale": "graded"})
                contigs = jobs.open_genome(inputs, parameters).contigs
            else:
                checksums |= run_record.checksums([inputs.sequences])
                sources = Sources(inputs.sequences, None, inputs.evidence, name, parameters["type"], rna)
                preparation = Preparation(options, parameters["seed"], PLAIN_BACKGROUND)
                data, contigs = read_input(sources, None, preparation, threads=1), None
            result = run_enrichment(name, data, options, contigs, threads=1)
        except NothingToSearch as reason:
            messages.warn(str(reason))
            result = Enrichment(name)
        result.write(partial, rna)
        stated = {key: value for key, value in parameters.items() if key not in ("version", "seed")}
        run_record.write_run_record(
            partial, run_record.run_record("enrich", stated, parameters["seed"], checksums, record)
        )
