// A table of shaded cells: the themes against the groups, or against the values of a column.

// gridTable takes a title and a subtitle, the headings with their names and titles, and rows of a theme and its cells.
// A cell has a text, a strength from 0 to 1, a title, a link, what a copy of it holds, and may be bold or faint.
function gridTable({ title, subtitle, headings, rows, legend }) {
  const names = headings.map(heading => heading.name), body = html("tbody");
  const depth = cell => 0.6 * (cell.strength || 0) ** 0.7; // any deeper, and the figure is hard to read
  const cellOf = cell => html("td", { style: `--depth:${depth(cell).toFixed(2)}`, class: cell.bold ? "apart" : cell.faint && "faint" },
    html("a", { href: cell.href, tabindex: -1, title: cell.title }, cell.text));
  const scroller = html("div", { class: "heat", tabindex: 0, role: "region", "aria-label": title },
    html("table", { class: names.length > (narrow.matches ? 2 : 7) && "many" },
      html("thead", {}, html("tr", {}, html("th"), headings.map(heading =>
        html("th", { scope: "col", style: `width:${75 / names.length}%`, title: heading.title }, isolated(heading.name))))),
      body),
    inBatches(body, rows, 32, 32, row => html("tr", {}, html("th", { scope: "row" }, nameLink(row.theme)), row.cells.map(cellOf))));
  return [
    html("p", { class: "note wide-hint screen-only", hidden: "" }, "Scroll the table sideways for its other columns →"), scroller,
    tools({
      title, subtitle,
      drawing: () => gridDrawing(names, rows.map(row => ({ name: slideName(row.theme), cells: row.cells.map(cell => ({ ...cell, depth: depth(cell) })) })),
        [["A higher figure", hex(slide.blue, 0.6)], [legend]]),
      table: () => [["Theme", ...names], ...rows.map(row => [slideName(row.theme), ...row.cells.map(cell => cell.copy)])],
    }),
  ];
}

const wholePercent = share => share >= 0.005 && String(Math.round(100 * share));

function markWideTables() {
  for (const table of document.querySelectorAll(".heat")) table.previousElementSibling.hidden = table.scrollWidth <= table.clientWidth + 1;
}

