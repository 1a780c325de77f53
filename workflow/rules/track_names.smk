"""The paths and labels of tracks.smk."""

from chipmotif.remote.sources import is_assembly

# A library's track takes its bandwidth from the first experiment that uses it. The other value tells if it is a control.
TRACKED = {}
for stem, one in plan.experiments.items():
    for sample in (*one.replicates, *one.controls):
        TRACKED.setdefault(sample, (stem, sample in one.controls))


def sample_tracks(stems):
    return [f"results/tracks/samples/{stem}.bw" for stem in stems]


def browser_tracks(wildcards):
    """For each experiment: its name, its stem, and its signal tracks with their labels and whether they are shown."""
    described = []
    for stem, one in plan.experiments.items():
        samples = [sample for sample in (*one.replicates, *one.controls) if TRACKED[sample][0] == stem]
        signals = [(one.name, f"tracks/{stem}.bw", True)] * bool(one.replicates)
        signals += [(f"{one.name} over control", f"tracks/{stem}.fold.bw", False)] * bool(one.replicates and one.controls)
        signals += [(f"Library {plan.samples[sample].name}", f"tracks/samples/{sample}.bw", False) for sample in samples]
        described.append((one.name, stem, signals))
    return described
