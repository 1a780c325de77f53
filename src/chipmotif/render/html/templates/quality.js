// An experiment's reads, peaks and regions.

const REGION_MODES = {
  dhs: "regions of open chromatin, of which those with a peak count as bound",
  ensemble: "regions merged from the top peaks of all experiments, of which those with one of this experiment's peaks count as bound",
  flanks: "regions: this experiment's peaks, and background of the same length, GC and CpG content",
};

function filterTable(samples) {
  const meanings = readJson("filters");
  const used = Object.keys(meanings).filter((key) => samples.some((sample) => sample.removed[key]));
  const ofRecords = (sample, value) => `${count(value)} (${percent(value / (sample.records || 1), 1)})`;
  const row = (title, cell) => [title, ...samples.map(cell)];
  const fastq = samples.some((sample) => sample.fastq);
  return table(["", ...samples.map((sample) => (sample.role === "control" ? `${sample.name} (control)` : sample.name))], [
    fastq && row("FASTQ reads", (sample) => count(sample.fastq?.reads)),
    fastq && row("With an adapter", (sample) => percent(sample.fastq?.with_adapter, 1)),
    row("Alignment records", (sample) => count(sample.records)),
    ...used.map((key) => row(`Removed: ${meanings[key]}`, (sample) => ofRecords(sample, sample.removed[key]))),
    row("Kept", (sample) => ofRecords(sample, sample.kept)),
    row("Fragment length", (sample) => `${sample.fragment_length} bp (${sample.fragment_length_source})`),
    row("Reads in peaks (FRiP)", (sample) => percent(sample.frip, 1)),
    row("Complexity (NRF, PBC1, PBC2)", (sample) => `${fixed(sample.nrf)}, ${fixed(sample.pbc1)}, ${fixed(sample.pbc2, 1)}`),
    row("Enrichment (NSC, RSC)", (sample) => `${fixed(sample.nsc)}, ${fixed(sample.rsc)}`),
  ].filter(Boolean));
}

function crossCorrelation(samples) {
  const series = samples.filter((sample) => sample.cross_correlation).map((sample, i) => ({
    name: sample.name,
    x: sample.cross_correlation.shift.filter((shift) => shift <= 800),
    y: sample.cross_correlation.correlation.filter((_, i) => sample.cross_correlation.shift[i] <= 800),
    colour: sample.role === "control" ? GREY : colour(i),
  }));
  if (!series.length) return figure("Strand cross-correlation", "There are too few reads to measure it.");
  return figure("Strand cross-correlation", (samples[0].assay ?? "chip") === "chip" ? "A good ChIP has a hump at its fragment length."
    : "ENCODE's thresholds for NSC, RSC and complexity are for ChIP, so they are not applied to this assay.",
    plot({ series, yRange: extent(series.flatMap((one) => one.y)), xLabel: "Shift between the strands (bp)", yLabel: "Correlation" }));
}

function agreement(quality) {
  const title = "Agreement between replicates";
  if (!quality.agreement.length) return null;
  const scatters = quality.agreement.filter((pair) => pair.pearson != null).slice(0, 3).map(({ replicates, pearson }) => {
    const [x, y] = replicates.map((name) => quality.scatter[name].map((fragments) => Math.log2(1 + fragments)));
    const range = extent([...x, ...y], true);
    const series = [{ x: range, y: range, colour: GREY, dashed: true }, { x, y, kind: "points", colour: colour(0) }];
    return figure(title, `${replicates[0]} (across) and ${replicates[1]} (up). Each point is a peak; r\u00a0=\u00a0${fixed(pearson)}.`,
      plot({ series, xRange: range, yRange: range, xLabel: "log2(1 + fragments)", yLabel: "log2(1 + fragments)" }));
  });
  if (scatters.length === quality.agreement.length) return scatters;
  const rows = quality.agreement.map((pair) => [pair.replicates.join(" and "), fixed(pair.pearson), percent(pair.overlap)]);
  return [scatters, figure(title, quality.peaks ? "" : "There are no peaks to compare.", table(["Replicates", "r", "Shared peaks"], rows))];
}

function qualityView({ quality, idr, regions }) {
  const { samples } = quality;
  return [
    html("h3", {}, "Reads and peaks"),
    html("p", {}, quality.peaks ? `${count(quality.peaks)} peaks, with a median width of ${quality.median_width} bp. ` : "There are no peaks. ",
      !samples.length && "The sheet gives peaks, so there are no reads to check. ",
      !quality.agreement.length && "There is only one replicate."),
    samples.length > 0 && filterTable(samples),
    html("div", { class: "figures wide" }, samples.length > 0 && crossCorrelation(samples), agreement(quality)),
    idr ? reproducibilityView(idr) : withoutIdr(quality),
    html("h3", {}, `Regions: ${regions.mode}`),
    html("p", {}, `The search covered ${count(regions.count)} ${REGION_MODES[regions.mode]}. ${regions.reason}`),
  ];
}
