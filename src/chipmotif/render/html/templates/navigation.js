// Searching the overview, and showing one experiment at a time.

// A copy of what a section says of one experiment, so that nobody has to look for it among hundreds.
function copiedParts(index) {
  if (!document.getElementById("tally")) return null;
  const [known, row] = ["known", "annotation"].map((part) => document.getElementById(`${part}-${index}`)?.cloneNode(true));
  const section = document.getElementById("annotation");
  row?.removeAttribute("id");
  return [
    known && [html("h3", {}, "Known motifs"), [...known.children].filter((child) => !child.matches("summary, .warning"))],
    row && [html("h3", {}, section.querySelector("h2").textContent), html("div", { class: "scroll", tabindex: 0 },
      html("table", { class: "annotated" }, section.querySelector("thead").cloneNode(true), html("tbody", {}, row)))],
  ];
}

let opened = { index: 0, method: 0 };

// The address names a place in the page, then the open experiment and method, as in #provenance&experiment-3&method-1.
// So a reload or a sent link shows the same, also after a link to a section was followed.
function readAddress() {
  const parts = location.hash.slice(1).split("&");
  const number = (name) => parts.map((part) => new RegExp(`^${name}-(\\d+)$`).exec(part)?.[1]).find(Boolean);
  const index = document.getElementById(`data-${number("experiment")}`) ? +number("experiment") : null;
  return { place: /^(experiment|method)-/.test(parts[0]) ? "" : parts[0], index, method: +(number("method") ?? 0) };
}

function writeAddress(place) {
  const { index, method } = opened;
  if (!index && !method && (place || !location.hash)) return;
  history.replaceState(null, "", `#${[place, `experiment-${index}`, method && `method-${method}`].filter(Boolean).join("&")}`);
}

function showExperiment(index, method = 0) {
  const entry = readJson(`data-${index}`), { searches, name } = entry;
  const results = html("div");
  const buttons = searches.map((search, i) => html("button", { type: "button", onclick: () => (choose(i), writeAddress("")) }, search.title));
  const choose = (chosen) => {
    opened = { index, method: chosen };
    buttons.forEach((button, i) => button.setAttribute("aria-pressed", i === chosen));
    results.replaceChildren(html("div", {}, searchView(searches[chosen], name)));
  };
  choose(method < searches.length ? method : 0);
  document.getElementById("details").replaceChildren(html("div", {},
    html("h2", {}, name),
    entry.verdict && html("p", {}, html("span", { class: "verdict", "data-level": entry.verdict.level }, entry.verdict.level), ` ${entry.verdict.reason}`),
    entry.verdict?.grounds && html("p", { class: "lead" }, entry.verdict.grounds),
    entry.warnings.map((warning) => html("p", { class: "warning" }, warning)),
    entry.notes.length > 0 && folded(`Notes (${entry.notes.length})`, html("ul", {}, entry.notes.map((note) => html("li", {}, note)))),
    entry.quality && qualityView(entry),
    html("h3", {}, "Motifs"),
    buttons.length > 1 && html("p", { class: "buttons", role: "group", "aria-label": "Method" }, buttons),
    results,
    copiedParts(index),
    html("p", {}, html("a", { href: "#overview" }, "Back to the overview"))));
}

function followAddress() {
  const { place, index, method } = readAddress(), details = document.getElementById("details");
  if (index != null || !details.querySelector("h2")) showExperiment(index ?? 0, method);
  if (index == null) return place && writeAddress(place);
  if (!place) details.focus({ preventScroll: true });
  (document.getElementById(place) ?? details).scrollIntoView();
}

function makeSearchable(overview, field) {
  const rows = [...overview.tBodies[0].rows];
  const texts = rows.map((row) => [...row.cells].map((cell) => cell.textContent).join(" ").toLowerCase());
  const buttons = [...document.querySelectorAll("#tally button")];
  let only = null;
  const update = () => {
    const terms = field.value.toLowerCase().split(/\s+/);
    const fits = (row, i) => (!only || row.querySelector(".verdict").dataset.level === only) && terms.every((term) => texts[i].includes(term));
    rows.forEach((row, i) => (row.hidden = !fits(row, i)));
    buttons.forEach((button) => button.setAttribute("aria-pressed", button.dataset.only === only));
    document.getElementById("shown").textContent = `${rows.filter((row) => !row.hidden).length} of ${rows.length} shown`;
  };
  const keep = (level) => {
    only = level;
    update();
  };
  field.addEventListener("input", update);
  buttons.forEach((button) => button.addEventListener("click", () => keep(only === button.dataset.only ? null : button.dataset.only)));
  document.querySelectorAll("#doubtful button").forEach((button) => button.addEventListener("click", () => keep(button.dataset.more)));
}

const overview = document.getElementById("experiments"), searchField = document.getElementById("search");
if (searchField) makeSearchable(overview, searchField);
addEventListener("hashchange", followAddress);
// A second click on the same link changes no address.
document.addEventListener("click", (event) => event.target.closest("a")?.hash === location.hash && followAddress());
followAddress();
