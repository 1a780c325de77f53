// One motif, whatever its method.

const BOUND = PALETTE[0];

// A method's own views.js may add to these, under its name: a view of each motif, a view of the search, and a
// chart of the test against chance.
const MOTIF_VIEWS = {}, SEARCH_VIEWS = {}, CHANCE_VIEWS = {};

function significance(motif, search) {
  const title = "Against chance";
  if (motif.log10_p == null) return figure(title, "The search gave no p-value.");
  const explanation = `p = ${motif.row.p_value}, allowing for the search.`;
  const own = CHANCE_VIEWS[search.method]?.(motif, search);
  if (own) return figure(title, explanation, own);
  const tests = [["This motif", motif.log10_p, BOUND], ["Held-out sequences alone", motif.view.log10_p_held_out, PALETTE[5]], ["What chance reaches once in 20", Math.log10(0.05), GREY]];
  const entries = tests.filter(([, value]) => value != null).map(([name, value, colour]) => ({ name, colour, value: -value, text: fixed(Math.abs(value), 1) }));
  return figure(title, `${explanation} Bars are −log10 p.`, bars(entries, "Significance"));
}

function byRank({ by_rank: { last_rank: lasts, share, scored }, row }, { of_peaks: ofPeaks }) {
  if (!scored) return null;
  const x = lasts.map((last, i) => (last + (lasts[i - 1] ?? 0)) / 2), xRange = [0, lasts.at(-1)];
  const series = [
    { x: xRange, y: [100 * row.background_share, 100 * row.background_share], colour: GREY, dashed: true, name: "Background" },
    { x, y: share.map((value) => 100 * value), colour: BOUND, name: "By rank" },
  ];
  return figure(ofPeaks ? "By peak rank" : "By rank", `A factor's own motif tends to be commonest in ${ofPeaks ? "strong peaks" : "the sequences that score best"}.`,
    plot({ series, xRange, yRange: [0, 100], xLabel: "Rank (strongest first)", yLabel: "With a site (%)" }));
}

function byPosition({ by_position: { distance, bound, background }, row }, { of_peaks: ofPeaks, rna }) {
  const series = [[background, GREY, "Background"], [bound, BOUND, "Bound"]].map(([shares, colour, name]) =>
    ({ x: distance, y: shares.map((share) => 100 * share), colour, name }));
  const measured = row.centrality == null ? "" : ` Centrality ${fixed(row.centrality)}, p = ${row.centrality_p_value}.`;
  const [title, centre, explanation] = ofPeaks ? ["Around the summit", "summit", "Direct binding shows as a peak at 0."]
    : ["Along the sequences", "middle", "Sites gather at 0 only if the sequences were centred on them."];
  return figure(title, explanation + measured,
    plot({ series, xLabel: `Best site from the ${centre} (${rna ? "nt" : "bp"})`, yLabel: "Sequences (%)" }));
}

function roc({ roc: curve, row }, { of_pair: ofPair }) {
  const series = [{ x: [0, 1], y: [0, 1], colour: GREY, dashed: true }, { x: curve.false_positive_rate, y: curve.true_positive_rate, colour: BOUND }];
  const heldOut = row.auroc_held_out == null ? "" : `; ${fixed(row.auroc_held_out)} on held-out sequences`;
  return figure(ofPair ? "Telling the sets apart (ROC)" : "Predicting binding (ROC)",
    `Area ${fixed(row.auroc)}${heldOut}. Chance gives 0.5${ofPair ? ", and a motif of the second set less" : ""}.`,
    plot({ series, xRange: [0, 1], yRange: [0, 1], xLabel: "False positive rate", yLabel: "True positive rate" }));
}

function memeText({ row, matrix }, rna) {
  const header = `MEME version 4\n\nALPHABET= ${rna ? "ACGU" : "ACGT"}\n\nstrands: ${rna ? "+" : "+ -"}\n\nMOTIF ${row.id} ${row.consensus}`;
  const title = `letter-probability matrix: alength= 4 w= ${matrix.length} nsites= ${Math.max(row.n_sites, 1)} E= ${row.p_value ?? 1}`;
  return [header, title, ...matrix.map((column) => column.map((p) => p.toFixed(4)).join(" ")), ""].join("\n");
}

const ROLES = {
  primary: "From the data alone, this is the best candidate for the protein's own motif.",
  partner: "It adds to this experiment, as the motif of a partner would.",
  common: "It is about as frequent in open chromatin or in unrelated experiments.",
};

function bindingView({ binding, motifs, roles_note: note }) {
  if (!binding.length) return null;
  const bar = (title, key) => html("div", { class: "binding" }, html("small", {}, title), html("div", { "aria-hidden": true },
    binding.map((part) => html("span", { style: `width:${100 * part[key]}%;background:${part.colour}`, title: `${part.title}: ${percent(part[key])}` }))));
  const none = motifs.some(({ row }) => row.role === "primary") ? "" : "No motif is primary, so the protein may bind through others. ";
  return figure("Direct and indirect binding", `${none}The background shows what chance alone gives. ${note}`,
    bar("Bound", "share"), bar("Background", "background_share"),
    html("div", { class: "legend" }, binding.map((part) =>
      html("span", {}, html("i", { style: `background:${part.colour}` }), `${part.title}, ${count(part.peaks)} (${percent(part.share)})`))));
}

function motifView(motif, search, name) {
  const { row, matches } = motif, { rna } = search, file = `${name}_${search.method}_${row.id}`;
  const [these, those] = search.of_pair ? ["the first set", "the second"] : ["the bound sequences", "the others"];
  const flags = [row.repeat === "yes" && "a repeat", !motif.significant && "may be chance"].filter(Boolean);
  return html("article", { class: "motif" },
    html("h4", {}, `${row.id} `, word(row.consensus), matches[0]?.own && `, the motif of ${row.match_label}`, flags.length > 0 && ` (${flags.join("; ")})`,
      row.role && [" ", html("span", { class: "role", "data-role": row.role }, row.role)]),
    html("p", {}, `${count(row.n_sites)} sites: in ${percent(row.bound_share)} of ${these} and ${percent(row.background_share)} of ${those}.`,
      !matches.length && " No known motif matches it significantly.",
      matches[1]?.matrix && ` It fits the known motif of ${matches[0].match}. That of ${matches[1].match} is the best match when whole motifs are compared. Where known motifs are this alike, the match does not tell which factor binds.`),
    row.role && html("p", { class: "lead" }, `${ROLES[row.role]} ${motif.role_evidence}`),
    html("div", { class: "pair" }, alignedLogos(motif, rna, false), !rna && alignedLogos(motif, rna, true)),
    // A pair's two sets are both peaks, which share no ranking, and a motif may be central in either.
    html("div", { class: "figures" }, significance(motif, search), !search.of_pair && [byRank(motif, search), byPosition(motif, search)], roc(motif, search)),
    MOTIF_VIEWS[search.method]?.(motif, search),
    matches.length > 0 && folded("Known motifs like it", table(["Factor", "Identifier", "Family", "Similarity", "E-value"],
      matches.map((match) => [match.match, match.match_id, match.family ?? NONE, fixed(match.similarity), match.e_value ?? NONE]))),
    html("p", { class: "buttons" }, "Download:",
      downloadButton("Matrix (MEME)", `${file}.meme`, () => memeText(motif, rna)),
      downloadButton("Logo (SVG)", `${file}.svg`, () => new XMLSerializer().serializeToString(logo(motif.matrix, { rna })))));
}

const REASONS = {
  composition: () => "Base composition explains it: the bound sequences hold it no more often than others of like dinucleotide content.",
  repeat: () => "It is a repeat, or a piece of a transposon, of the kind that genomic sequence brings along.",
  "earlier motif": (row) => `It adds nothing once the sites of ${row.explained_by} and the other listed motifs are taken out.`,
  chance: () => "It is not significant.",
};

function setAsideView({ set_aside: motifs = [], rna }) {
  const rows = motifs.map(({ row, matrix }) =>
    [row.id, html("div", { class: "aside-logo" }, logo(matrix, { rna })), REASONS[row.reason](row), row.search_p_value ?? NONE, percent(row.bound_share), percent(row.background_share)]);
  return rows.length > 0 && folded(`Set aside (${rows.length}): found by the search, but no evidence of binding`,
    table(["Motif", "Logo", "Why", "The search's own p-value", "In bound sequences", "In the others"], rows));
}

function searchView(search, name) {
  const { searched, motifs, folder } = search;
  const address = (file) => `${folder}/${file}`.split("/").map(encodeURIComponent).join("/");
  const links = search.files.filter((file) => /\.(tsv|bed|meme|nwk)$/.test(file)).map((file) => html("a", { href: address(file) }, file));
  return [
    searched && html("p", {}, `${count(searched.bound)} bound sequences were compared with ${count(searched.unbound)} others. ${search.background}`),
    !motifs.length && html("p", {}, `There is no motif to show. ${search.warnings.at(-1) ?? ""}`),
    bindingView(search),
    motifs.length > 0 && SEARCH_VIEWS[search.method]?.(search),
    motifs.map((motif) => motifView(motif, search, name)),
    setAsideView(search),
    html("p", { class: "buttons" }, "Files beside this report:", links),
  ];
}
