// The themes by a column of the input: a table, the means of a number, and effects.

const columns = data.columns ?? [];

// A filter names a column's value under this key. The prefix keeps a column called "q" or "from" apart.
const keyOf = column => `c.${column.name}`;
const only = (column, value) => ({ [keyOf(column)]: column.values[value] });

const brief = x => x.toLocaleString("en", Math.abs(x) < 100 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 0 });
const fewDocuments = 10; // in a cell, below which its figure is faint

// measuresOf lists what a column's table can show. The last kinds cross it with another column.
function measuresOf(column) {
  return [
    { name: `Of each ${column.name}’s documents, the share in the theme` },
    { name: `Of the theme’s documents, the share with each ${column.name}`, ofTheme: true },
    ...columns.filter(other => other !== column).flatMap(other => [
      ...(other.scores ? [{ name: `Mean ${other.name}`, other }] : []),
      ...other.shown.map(value => ({ name: `Share whose ${other.name} is ${other.values[value]}`, other, value })),
    ]),
  ];
}

// shareTable has the model's own figures, which rest on all documents.
function shareTable(column, { ofTheme }) {
  const shareOf = ([documents, , , partOfTheme], j) => (ofTheme ? partOfTheme : documents / (column.documents[column.shown[j]] || 1));
  const shown = themes.filter(theme => theme.tokens), cellsOf = theme => !theme.edited && column.cells[theme.id - 1] || [];
  const deepest = largest(shown.flatMap(theme => cellsOf(theme).map(shareOf)));
  const rows = shown.map(theme => ({
    theme,
    cells: cellsOf(theme).map((cell, j) => {
      const share = shareOf(cell, j) ?? 0, value = column.shown[j];
      return {
        text: wholePercent(share), copy: percentCell(share), strength: share / deepest, href: link(theme, only(column, value)),
        bold: column.apart?.some(([id, apart]) => id === theme.id && apart === value),
        title: `${column.values[value]}: ${count(cell[0], "document")} in ${theme.name}, ${withInterval(share, !ofTheme && cell.slice(1, 3))}`,
      };
    }),
  }));
  const tested = column.compared && !column.isGroup;
  return { rows, legend: `In percent of documents.${tested ? " A bold figure is a value that has more of the theme than the others, by more than chance explains." : ""}` };
}

// crossTable is counted from the page's documents. It starts with all values together, and its rows are sorted by that.
function crossTable(column, { other, value }, all) {
  const isMean = value === undefined, places = new Map(column.shown.map((shown, j) => [shown, j + 1]));
  const sums = new Map(themes.filter(theme => theme.tokens).map(theme => [theme, Array.from({ length: places.size + 1 }, () => ({ n: 0, sum: 0 }))]));
  for (const d of all) {
    const row = sums.get(currentTheme(d)), figure = isMean ? numberOf(d, other) : valueOf(d, other) < 0 ? null : Number(valueOf(d, other) === value);
    if (!row || figure === null) continue;
    for (const cell of [row[0], row[places.get(valueOf(d, column))]]) if (cell) [cell.n, cell.sum] = [cell.n + 1, cell.sum + figure];
  }
  const solid = [...sums.values()].flat().filter(cell => cell.n >= fewDocuments).map(cell => cell.sum / cell.n);
  const [low, high] = rangeOf(solid);
  const rows = [...sums].map(([theme, row]) => ({
    theme, overall: row[0].n ? row[0].sum / row[0].n : -Infinity,
    cells: row.map(({ n, sum }, j) => ({
      text: n > 0 && (isMean ? brief(sum / n) : String(Math.round(100 * sum / n))), copy: n > 0 ? (isMean ? Number((sum / n).toPrecision(6)) : percentCell(sum / n)) : "",
      faint: n < fewDocuments, strength: n >= fewDocuments && (sum / n - low) / (high - low || 1),
      href: link(theme, { ...(j > 0 && only(column, column.shown[j - 1])), ...(!isMean && only(other, value)) }),
      title: isMean ? `The mean of ${count(n, "document")}` : `${number(sum)} of ${count(n, "document")}`,
    })),
  })).sort((a, b) => b.overall - a.overall || 0);
  const sample = all.length < data.documents.all ? ` Counted in this page’s sample of ${number(all.length)}.` : "";
  return { rows, legend: `${isMean ? "Of" : "In percent of"} each cell’s documents, with no test. A grey figure rests on fewer than ${fewDocuments}.${sample}` };
}

const someValues = ({ shown, values }) => (shown.length < values.length ? `These are the ${shown.length} commonest of ${count(values.length, "value")}.` : "");

function columnTable(column, measure, all) {
  const { rows, legend } = measure.other ? crossTable(column, measure, all) : shareTable(column, measure);
  const headings = column.shown.map(value => ({ name: column.values[value], title: `${column.values[value]}: ${count(column.documents[value], "document")}` }));
  const title = `Themes by ${column.name}`;
  return [
    html("h3", { class: "print-only" }, title),
    html("p", { class: "note caption" }, isolated(measure.name), `. ${legend} `, someValues(column)),
    gridTable({ title, subtitle: measure.name, headings: measure.other ? [{ name: "All" }, ...headings] : headings, rows, legend: `${someValues(column)} ${legend}`.trim() }),
  ];
}

// estimateChart draws estimates with their intervals on one scale. A row has a subject, a name, a value, its
// text, the ends of its interval and a link. A line marks zero, if the scale is to have it.
function estimateChart({ title, subtitle, heading, rows, format, range, tableColumns, legend }) {
  const [low, high] = range, place = value => 100 * (value - low) / (high - low || 1), body = html("tbody");
  const rowOf = row => html("tr", { title: `${row.name}: ${row.text}${row.ends ? ` (${row.ends.map(format).join(" to ")})` : ""}`, style: tint(row.subject), class: row.bold && "apart" },
    html("th", { scope: "row" }, html("a", { href: row.href }, isolated(row.name))),
    html("td", {}, html("span", { class: "track" },
      low <= 0 && high >= 0 && html("span", { class: "zero", style: `left:${place(0)}%` }),
      row.ends && html("span", { class: "whisker", style: `left:${place(row.ends[0])}%;width:${place(row.ends[1]) - place(row.ends[0])}%` }),
      html("span", { class: "point", style: `left:${place(row.value)}%` }))),
    html("td", { class: "value" }, row.text, row.ends && html("small", {}, ` (${row.ends.map(format).join(" to ")})`)));
  return html("div", { class: "estimates" },
    html("h4", {}, isolated(heading)), html("table", { class: "bars" }, body), inBatches(body, rows, 12, 100, rowOf),
    barTools(title, subtitle, tableColumns, () => rows.map(row => ({ ...row, format })), { points: true, legend }));
}

const standing = estimates => (estimates ?? []).map(each => ({ ...each, theme: themeByID.get(each.theme), ends: each.ends.includes(null) ? null : each.ends }))
  .filter(({ theme }) => themes.includes(theme) && !theme.edited);
const rangeOf = values => [-largest(values.map(value => -value)), largest(values)];

function scoreChart(column) {
  const rows = standing(column.scores).filter(score => score.mean !== null && score.documents > 0).sort((a, b) => b.mean - a.mean)
    .map(({ theme, documents, mean, ends, impact }) => ({
      subject: theme, name: slideName(theme), value: mean, text: brief(mean), ends, href: link(theme), more: [documents, impact],
    }));
  const title = `Mean ${column.name}`;
  return rows.length > 0 && html("div", { class: "charts" }, estimateChart({
    title, subtitle: "In the documents of each theme", heading: `${title}, with 95% intervals`, rows, format: brief,
    range: rangeOf(rows.flatMap(row => row.ends ?? row.value)), tableColumns: ["Theme", "Mean", "Documents", "Impact"],
  }));
}

const inPoints = change => (100 * change).toLocaleString("en", { signDisplay: "exceptZero", ...(Math.abs(change) < 0.001 ? { maximumSignificantDigits: 2 } : { minimumFractionDigits: 1, maximumFractionDigits: 1 }) });
const contrastName = (column, { value, against }) => (value === "" ? `One unit more of ${column.name}` : `${column.name}: ${value} against ${against}`);
const effectCaution = "With time and the other named columns held fixed. These are associations, not causes. A bold one is more than chance explains.";
const effectColumns = name => [name, "Change in points", "p"];

const effectRow = (column, { theme, value, change, ends, p }) => ({
  subject: theme, value: change, text: inPoints(change), ends, bold: p !== null && p < 0.05, more: [p], href: link(theme, value === "" ? {} : { [keyOf(column)]: value }),
});

// effectCharts has a chart for each value, all on one scale.
function effectCharts(column) {
  const effects = standing(column.effects).filter(effect => effect.change !== null), range = rangeOf([0, ...effects.flatMap(effect => effect.ends ?? effect.change)]);
  const subtitle = "The change in each theme’s share, in percentage points", charts = html("div", { class: "charts" });
  return effects.length > 0 && [
    html("h3", {}, `Effects of ${column.name}, with 95% intervals`), html("p", { class: "note caption" }, `${subtitle}. ${effectCaution}`), charts,
    inBatches(charts, [...new Set(effects.map(effect => effect.value))], 6, 24, value => {
      const own = effects.filter(effect => effect.value === value).sort((a, b) => b.change - a.change), title = contrastName(column, own[0]);
      const rows = own.map(effect => ({ ...effectRow(column, effect), name: slideName(effect.theme) }));
      return estimateChart({ title, subtitle, heading: title, rows, format: inPoints, range, tableColumns: effectColumns("Theme"), legend: [[effectCaution]] });
    }),
  ];
}

// drawColumns shows the chosen column. Paper has every compared one as well.
async function drawColumns(onPaper) {
  const chosen = columns[$("compare-by").value], measure = measuresOf(chosen)[$("compare-what").value];
  if (measure.other && !onPaper) await documents();
  if (chosen !== columns[$("compare-by").value]) return; // the reader has moved on
  document.querySelectorAll(".column").forEach((block, i) => {
    const column = columns[i];
    block.hidden = column !== chosen && !(onPaper && column.compared && !column.isGroup);
    if (onPaper && column === chosen) return;
    const parts = block.hidden ? [] : [columnTable(column, column === chosen ? measure : measuresOf(column)[0], heldDocuments), scoreChart(column), effectCharts(column)];
    refill(block.firstElementChild, parts);
  });
  markWideTables();
}

function offerMeasures() {
  const was = $("compare-what").selectedOptions[0]?.text;
  const options = measuresOf(columns[$("compare-by").value]).map((measure, value) => [measure.other, html("option", { value, selected: measure.name === was && "" }, measure.name)]);
  const of = column => options.filter(([other]) => other === column).map(([, option]) => option);
  refill($("compare-what"), of(undefined), columns.map(column => of(column).length > 0 && html("optgroup", { label: column.name }, of(column))));
}

function startColumns() {
  const first = Math.max(0, columns.findIndex(column => column.effects || column.compared && !column.isGroup));
  refill($("compare-by"), columns.map((column, value) => html("option", { value }, column.name))).value = first;
  offerMeasures();
  $("compare-by").addEventListener("change", offerMeasures);
  $("comparer").addEventListener("change", () => drawColumns());
}

// byColumns is the panel's part: a theme's share of each value of some columns, and its effects.
function byColumns(theme) {
  if (theme.kind !== "theme" || theme.edited) return [];
  const asked = column => keyOf(column) in state.filter;
  const shown = [...columns.filter(asked), ...columns.filter(column => !asked(column) && column.compared && !column.isGroup).slice(0, 4)];
  const effects = columns.flatMap(column => standing(column.effects).filter(effect => effect.theme === theme && effect.change !== null)
    .map(effect => ({ ...effectRow(column, effect), name: contrastName(column, effect) })));
  const subtitle = "The change in its share, in percentage points";
  return [
    ...shown.map(column => column.cells[theme.id - 1] && [shareBars(theme, `Share of the documents of each ${column.name}`, [column.name, "Share of documents"],
      column.cells[theme.id - 1].map(([documents, low, high], j) => {
        const value = column.shown[j];
        return { name: column.values[value], share: documents / (column.documents[value] || 1), ends: [low, high], filter: only(column, value) };
      }), Boolean(column.scores)), someValues(column) && note(someValues(column))]),
    effects.length > 0 && [html("h3", {}, "Effects, with 95% intervals"), estimateChart({
      title: slideName(theme), subtitle, heading: subtitle, rows: effects, format: inPoints, tableColumns: effectColumns("Contrast"), legend: [[effectCaution]],
      range: rangeOf([0, ...effects.flatMap(row => row.ends ?? row.value)]),
    }), note(effectCaution)],
  ];
}

// The panel's menus filter by the group and by each column, all at once.
const filterMenus = [
  data.groups && data.documents && !columns.some(column => column.isGroup) && { key: "group", name: "Group", values: data.groups.names },
  ...[...columns].sort((a, b) => b.compared - a.compared).map(column => ({ key: keyOf(column), name: column.name, values: column.values })),
].filter(Boolean);

function drawFilterMenus() {
  const first = narrow.matches ? 3 : 6, menus = filterMenus.map(({ key, name, values }) => {
    const chosen = state.filter[key], all = chosen === undefined || values.includes(chosen) ? values : [chosen, ...values];
    return html("select", {
      name: key, "aria-label": `Filter by ${name}`, class: chosen !== undefined && "set",
      onchange({ target }) {
        target.classList.toggle("set", target.selectedIndex > 0);
        refine({ [key]: all[target.selectedIndex - 1] }, history.pushState);
      },
    }, html("option", {}, `${name}: any`), all.map(value => html("option", { selected: value === chosen && "" }, `${name}: ${value}`)));
  });
  const rest = menus.splice(first);
  refill($("menus"), html("div", {}, menus), rest.length > 0 &&
    html("details", { open: rest.some(menu => menu.selectedIndex > 0) && "" }, html("summary", {}, count(rest.length, "more column")), html("div", {}, rest)));
}

