// An experiment's reads, peaks and regions.

const REGION_MODES = {
  dhs: "regions of open chromatin, of which those with a peak count as bound",
  ensemble: "regions merged from the top peaks of all experiments, of which those with one of this experiment's peaks count as bound",
  flanks: "regions: this experiment's peaks, and background of the same length, GC and CpG content",
};

// Each measure's key, title, meaning, and how its values are written.
const MEASURES = [
  ["frip", "Reads in peaks (FRiP)", "The share of the fragments that lie in peaks. It rises with enrichment.", (share) => percent(share, 1)],
  ["nrf", "Distinct fragments (NRF)", "Distinct positions over all fragments. Too much PCR lowers it.", fixed],
  ["pbc1", "Bottleneck (PBC1)", "The share of the positions that have exactly one fragment.", fixed],
  ["pbc2", "Bottleneck (PBC2)", "Positions with one fragment over those with two.", (value) => fixed(value, 1)],
  ["nsc", "Enrichment (NSC)", "The strands' correlation at the fragment length, over its background. Without enrichment it is 1.", fixed],
  ["rsc", "Enrichment (RSC)", "The same hump over the artefact at the read length.", fixed],
];
const LENGTH_SOURCES = { pairs: "median of the pairs", given: "as set", fallback: "assumed", "cross-correlation": "estimated" };

// The length that placed its fragments. A control, or a library too weak for an estimate, takes the experiment's.
function fragmentLength({ fragment_length: own, fragment_length_used: used, fragment_length_source: source }, _, samples) {
  const estimated = samples.some((one) => one.role === "chip" && one.fragment_length_source !== "fallback");
  if (used == null || source === "given") return `${own} bp (${LENGTH_SOURCES[source] ?? source})`;
  return `${used} bp (${estimated ? "from the ChIP" : "assumed"})`;
}

function filterTable(samples) {
  const meanings = readJson("filters");
  const used = Object.keys(meanings).filter((key) => samples.some((sample) => sample.removed[key]));
  const ofRecords = (sample, value) => count(value) + (sample.records ? ` (${percent(value / sample.records, 1)})` : "");
  const row = (title, cell, meaning, limit = "") => [[title, meaning && html("small", {}, meaning)], ...samples.map(cell), limit];
  const judged = (key, title, meaning, format, value = (sample) => sample[key], text = (sample) => format(value(sample))) => {
    const limit = samples.find((sample) => sample.limits?.[key] != null)?.limits[key];
    const isLow = (sample) => value(sample) != null && value(sample) < sample.limits?.[key];
    return row(title, (sample) => (isLow(sample) ? html("strong", {}, `${text(sample)} (low)`) : text(sample)), meaning, limit == null ? "" : `≥\u00a0${format(limit)}`);
  };
  const fastq = samples.some((sample) => sample.fastq);
  const names = samples.map((sample) => (sample.role === "control" ? `${sample.name} (control)` : sample.name));
  return [table(["Measure", ...names, "Good"], [
    fastq && row("FASTQ reads", (sample) => count(sample.fastq?.reads)),
    fastq && row("With an adapter", (sample) => percent(sample.fastq?.with_adapter, 1), "Reads that ran past the end of a short fragment."),
    fastq && judged("aligned", "Aligned", "Another genome or contamination lowers it.", (share) => percent(share, 1), (sample) => sample.fastq?.aligned),
    row("Alignment records", (sample) => count(sample.records)),
    ...used.map((key) => row(`Removed: ${meanings[key]}`, (sample) => ofRecords(sample, sample.removed[key]))),
    judged("kept", "Kept", "The fragments that pass all filters.", count, undefined, (sample) => ofRecords(sample, sample.kept)),
    row("Fragment length", fragmentLength, "A single read counts half this far from its 5' end."),
    ...MEASURES.map((measure) => judged(...measure)),
  ].filter(Boolean)),
  html("p", { class: "lead" }, "A dash marks a measure without a value, as when its denominator is 0. A control is not judged by its enrichment. ",
    "The limits were set for mammals, and a factor with few sites can fall below them.")];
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
