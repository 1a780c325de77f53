// Sorting a table by its columns, and filtering rows by a search box. The pages of all commands share this.

function sortByColumns(table) {
  const headers = [...table.tHead.rows[0].cells], body = table.tBodies[0];
  const collator = new Intl.Collator("en", { numeric: true });
  const compare = (a, b) => ("sort" in a.dataset ? a.dataset.sort - b.dataset.sort : collator.compare(a.textContent, b.textContent));
  headers.forEach((header, column) => header.firstElementChild.addEventListener("click", () => {
    const sign = header.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    headers.forEach((other) => other.removeAttribute("aria-sort"));
    header.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    body.append(...[...body.rows].sort((a, b) => sign * compare(a.cells[column], b.cells[column])));
  }));
}

// A row with `data-words` is searched by those, and any other by all of its text.
function filterByWords(field) {
  const rows = [...document.querySelectorAll(field.dataset.filters)];
  field.addEventListener("input", () => {
    const terms = field.value.toLowerCase().split(/\s+/);
    for (const row of rows) {
      const text = (row.dataset.words ?? row.textContent).toLowerCase();
      row.hidden = !terms.every((term) => text.includes(term));
    }
    field.closest("p").querySelector("[role=status]").textContent = `${rows.filter((row) => !row.hidden).length} of ${rows.length} shown`;
  });
}

document.querySelectorAll("table.sortable").forEach(sortByColumns);
document.querySelectorAll("input[data-filters]").forEach(filterByWords);
