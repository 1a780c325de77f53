"""Make the regions of one mode."""

from typing import TYPE_CHECKING

from chipmotif import settings
from chipmotif.formats.peaks.peak_files import load_peaks, write_regions
from chipmotif.project import jobs
from chipmotif.regions import modes
from chipmotif.run_record import checksums

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with jobs.job(snakemake.log[0]) as record:
    given, mode = snakemake.params.settings, snakemake.params.mode
    genome = jobs.open_genome(snakemake.input, given)
    options = settings.load(modes.RegionOptions, "regions", given["regions"])
    paths = jobs.as_list(snakemake.input.peaks)
    blacklist = jobs.open_blacklist(snakemake.input)
    # Open chromatin may be the user's own file. The other modes read peaks that the workflow wrote.
    read = [load_peaks(path, genome, ranked=False, announce=mode == "dhs").peaks for path in paths]
    panel = [blacklist.without_intervals(peaks, genome.contigs, "peaks") for peaks in read]
    if mode == "ensemble":
        regions = modes.ensemble_regions(panel, genome, options)
    elif mode == "dhs":
        regions = modes.dhs_regions(panel[0], genome, options)
    else:
        regions = modes.flank_regions(panel[0], genome, options, given["seed"], blacklist.on(genome.contigs))
    regions = blacklist.without_intervals(regions, genome.contigs, "regions")  # some have grown into it
    write_regions(snakemake.output.regions, regions)
    inputs = checksums(paths if mode == "dhs" else [])
    jobs.write_summary(snakemake.output.summary, record, {"regions": len(regions), "inputs": inputs})
