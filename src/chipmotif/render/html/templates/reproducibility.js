// An experiment's reproducible peaks: the rank plots, the counts and ENCODE's ratios.

const MOST_RANK_PLOTS = 10; // every pair of five replicates

function rankPlot({ replicates, pairs, reproducible, no_fit, plot: points }) {
  const [across, up] = replicates.length > 1 ? replicates : ["One half of the reads", "the other"];
  const title = "Ranks of the shared peaks";
  const outcome = no_fit ? `There is no IDR: ${no_fit}.` : `${count(reproducible)} of ${count(pairs)} are reproducible.`;
  if (!pairs) return figure(title, `${across} and ${up}. ${outcome}`);
  const series = [["Not reproducible", GREY], ["Reproducible", colour(0)]].map(([name, shade], passed) => {
    const [x, y] = points.ranks.map((ranks) => ranks.filter((_, i) => points.passed[i] === passed));
    return { name, x, y, kind: "points", colour: shade };
  });
  const range = [0, pairs];
  return figure(title, `${across} (across) and ${up} (up). ${outcome} Strong peaks lie at the lower left, and the scatter beyond them is expected.`,
    plot({ series, xRange: range, yRange: range, xLabel: "Rank (1 is strongest)", yLabel: "Rank" }));
}

function withoutIdr({ samples, agreement: pairs }) {
  if (!samples.length && !pairs.length) return null;
  const reason = samples.length
    ? "IDR was not run. Set run_idr: true in the config to run it."
    : "IDR was not run, because the sheet gives peak files. IDR needs relaxed lists that include noise, and would discard true sites from lists that already passed a cut. If these lists are relaxed, run chipmotif idr on two of them, and give its peaks in the sheet.";
  return html("div", { id: "reproducibility" }, html("h3", {}, "Reproducible peaks"), html("p", {}, reason));
}

function reproducibilityView(idr) {
  const row = (title, one) => [title, count(one.pairs), one.no_fit ? NONE : count(one.reproducible)];
  const unplaced = Math.max(...(idr.between.length ? idr.between : idr.within).map((one) => one.reproducible)) - idr.peaks;
  const ratio = (name, value, compared) => (compared.some((one) => !one?.reproducible)
    ? `The ${name} ratio has no value, since one of its counts is 0.`
    : `The ${name} ratio is ${value == null ? "left out, since its counts are too small" : fixed(value)}.`);
  const best = idr.between.reduce((a, b) => (b.reproducible > a.reproducible ? b : a), idr.between[0]);
  const ratios = `${ratio("rescue", idr.rescue_ratio, [best, idr.pooled])} ${ratio("self-consistency", idr.self_consistency_ratio, idr.within)}`;
  return html("div", { id: "reproducibility" },
    html("h3", {}, "Reproducible peaks"),
    html("p", {}, `${count(idr.peaks)} of the ${count(idr.called)} significant peaks have an irreproducible discovery rate (IDR) of at most ${idr.threshold}`,
      idr.between.length > 0 && ` between ${idr.chosen.join(" and ")}`, `. ${idr.finding}`),
    idr.level && html("p", {}, `${ratios} ENCODE allows one count to be up to twice the other, so its grade is: ${idr.level}. `,
      "The first compares the replicates with random halves of their pooled reads, and the second the best replicate's halves with the worst's."),
    table(["Compared", "Shared relaxed peaks", "Reproducible"], [
      ...idr.between.map((one) => row(one.replicates.join(" and "), one)),
      ...idr.within.map((one) => row(`The halves of ${one.replicates[0]}`, one)),
      idr.pooled && row("The halves of the pooled reads", idr.pooled),
    ].filter(Boolean)),
    unplaced > 0 && html("p", {}, `IDR ranks relaxed lists, so the table also counts ${count(unplaced)} reproducible places that hold no significant peak. The peak file leaves them out.`),
    html("div", { class: "figures wide" }, [...idr.between, ...idr.within].filter((one) => one.plot).slice(0, MOST_RANK_PLOTS).map(rankPlot)));
}
