// Large logos. The outlines are copied in, so that a downloaded logo stands alone.

const reversed = (matrix) => matrix.map((column) => [...column].reverse()).reverse();

// The matrix starts at column `from` of `columns`, so that stacked logos line up.
function logo(matrix, { rna = false, from = 0, columns = matrix.length, name = "Sequence logo" } = {}) {
  const [step, bit, left, base] = [columns > 40 ? 9 : columns > 22 ? 14 : 20, 30, 30, 66];
  const stacks = matrix.map((column, position) => {
    const bits = column.reduce((sum, p) => sum + (p > 0 ? p * Math.log2(4 * p) : 0), 0);
    let top = base;
    return [0, 1, 2, 3].sort((a, b) => column[a] - column[b]).map((index) => {
      const height = column[index] * bits * bit;
      top -= height;
      if (height < 0.3) return null;
      const glyph = document.getElementById(`glyph-${(rna ? "ACGU" : "ACGT")[index]}`).cloneNode();
      glyph.removeAttribute("id");
      return fill(glyph, { transform: `matrix(${(step - 1) / 100} 0 0 ${height / 100} ${left + (from + position) * step} ${top})` }, []);
    });
  });
  const numbered = matrix.map((_, i) => i + 1).filter((n) => n === 1 || n % (columns > 40 ? 10 : 5) === 0);
  return canvas(left + columns * step + 6, 82, name,
    stacks,
    rule(left - 3, base - 2 * bit, left - 3, base),
    rule(left + from * step, base + 0.5, left + (from + matrix.length) * step, base + 0.5),
    [0, 1, 2].map((bits) => label(left - 6, base - bits * bit + 3, `${bits}`, "end")),
    label(bit - base, 10, "bits", "middle", { transform: "rotate(-90)" }),
    numbered.map((n) => label(left + (from + n - 0.5) * step, base + 13, `${n}`)));
}

// The found motif above the factor's own known motif and its best match, on the strand that was found or on the other.
function alignedLogos(motif, rna, flip) {
  const known = motif.matches.filter((match) => match.matrix);
  const start = Math.min(0, ...known.map((one) => one.offset));
  const columns = Math.max(motif.matrix.length, ...known.map((one) => one.offset + one.matrix.length)) - start;
  const placed = (matrix, offset, name) =>
    logo(flip ? reversed(matrix) : matrix, { rna, columns, name, from: flip ? columns - (offset - start) - matrix.length : offset - start });
  const { match_label: name } = motif.row;
  return html("div", {},
    figure(flip ? "Reverse complement" : "Found", "", placed(motif.matrix, 0, motif.row.consensus)),
    known.map((match, i) => figure(`${match.own ? "The factor's own" : "Known"}: ${match.match}`,
      !flip && !i && !match.own && name && name !== match.match ? `Like ${name}` : "", placed(match.matrix, match.offset, match.match))));
}
