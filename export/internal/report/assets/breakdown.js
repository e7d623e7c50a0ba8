// The themes: as a list, over time and by group.

function drawThemes() {
  const top = themes[0]?.tokens || 1, roomy = themes.length <= 8;
  $("theme-list").className = roomy ? "roomy" : "";
  refill($("theme-list"), [...themes, aside.tokens > 0 && aside].filter(Boolean).map(theme =>
    html("li", {}, html("a", { href: link(theme), style: `${tint(theme)}--bar:${Math.min(100, 100 * theme.tokens / top)}%` },
      html("span", { class: "about" }, html("strong", {}, isolated(theme.name)), html("small", {}, gist(theme)),
        roomy && theme.example && !theme.edited && html("q", { dir: "auto" }, theme.example)),
      html("span", { class: "size" }, html("span", { class: "bar" })),
      html("span", { class: "value" }, percent(theme.tokens / data.tokens)),
      data.time && html("span", {}, sparkline(theme))))));
  refill($("theme-tools"), barTools(document.title, "Each theme’s share of all words", ["Theme", "Share of words"], () => themes.map(shareBar)));
}

function shareBar(subject) {
  const value = tokensOf(subject) / data.tokens;
  return { subject, name: subject.name, value, text: percent(value), cell: percentCell(value) };
}

// gist says what a theme holds: its largest topics, or the words of its only one.
function gist(theme) {
  const topics = distinct(theme), clear = topics.filter(topic => !topic.vague);
  if (topics.length === 0) return theme.documents > 0 ? "The documents with its words formed no topic." : "The documents do not support this theme.";
  if (topics.length > 1) return [html("span", {}, count(topics.length, "topic")), clear.slice(0, 10).map(topic => html("bdi", { class: "pill", "data-link": link(topic) }, topic.name))];
  const name = plain(theme.name);
  return (topics[0].words ?? []).map(([text]) => text).filter(text => !contains(name, plain(text))).slice(0, 12).map(text => html("bdi", { class: "pill" }, text));
}

// drawNames brings the page's own sentences up to date with the edits.
function drawNames() {
  for (const name of document.querySelectorAll("main [data-name]")) {
    const subject = subjectAt(name.dataset.name), item = name.closest("li");
    name.textContent = subject.name;
    item.style = tint(subject);
    item.classList.toggle("stale", Boolean(subject.edited) || themeOf(subject) === aside);
  }
  $("outdated").hidden = !themes.some(theme => theme.edited);
}

function drawTime() {
  const measure = $("measure").querySelector(":checked").value, charts = html("div", { class: "multiples" });
  refill($("multiples"), charts, inBatches(charts, themes.filter(theme => theme.tokens), narrow.matches ? 8 : 32, 32, theme =>
    html("div", {}, nameLink(theme), subjectTimeChart(theme, measure))));
}

// eventTools are those of the events that the timeline shows.
function eventTools() {
  const rows = selector => [...$("events").querySelectorAll(selector)].map(event => {
    const { from, to } = filterAt(event.hash);
    return { subject: subjectAt(event.hash), from, to, text: event.querySelector("small").textContent };
  });
  return tools({
    title: "Events", subtitle: "When a topic had at least twice the documents that would be expected",
    drawing: () => eventDrawing(rows("li:not(.stale, .folded) a").map(row => ({ ...row, text: row.text.split(", ")[0] }))),
    table: () => [["Topic", "When", "Documents"], ...rows("li:not(.stale) a").map(({ subject, text }) => [subject.name, ...text.split(": ")])],
  });
}

function drawGroups() {
  const { names, documents } = data.groups;
  const rows = themes.filter(theme => theme.tokens).map(theme => ({ theme, shares: sharesBy(theme, "groups"), intervals: intervalsBy(theme, "groups") }));
  const deepest = largest(rows.map(row => largest(row.shares ?? [0])));
  const shade = (theme, share, i) => ({
    depth: 0.6 * (share / (deepest || 1)) ** 0.7, // any deeper, and the figure is hard to read
    bold: !theme.edited && theme.apart?.includes(i), text: share >= 0.005 && String(Math.round(100 * share)),
  });
  function cell({ theme, intervals }, share, i) {
    const { depth, bold, text } = shade(theme, share, i);
    return html("td", { style: `--depth:${depth.toFixed(2)}`, class: bold && "apart" },
      html("a", { href: link(theme, { group: names[i] }), tabindex: -1, title: `${names[i]}: ${withInterval(share, intervals?.[i])} in ${theme.name}` }, text));
  }
  const body = html("tbody");
  refill($("heat"),
    html("table", { class: names.length > (narrow.matches ? 2 : 7) && "many" },
      html("thead", {}, html("tr", {}, html("th"), names.map((name, i) =>
        html("th", { scope: "col", style: `width:${75 / names.length}%`, title: `${name}: ${count(documents[i], "document")}` }, isolated(name))))),
      body),
    inBatches(body, rows, 32, 32, row =>
      html("tr", {}, html("th", { scope: "row" }, nameLink(row.theme)), row.shares?.map((share, i) => cell(row, share, i)))));
  refill($("heat-tools"), tools({
    title: "Themes by group", subtitle: "Each theme’s share of a group’s words, in percent",
    drawing: () => gridDrawing(names, rows.map(({ theme, shares }) => ({ name: theme.name, cells: shares?.map((share, i) => shade(theme, share, i)) ?? [] })),
      [["A higher share", hex(slide.blue, 0.6)], ["A bold figure is higher than in the other groups together, by more than chance explains."]]),
    table: () => [["Theme", ...names], ...rows.map(({ theme, shares }) => [theme.name, ...(shares ?? []).map(percentCell)])],
  }));
  markWideTable();
}

function markWideTable() {
  $("heat-hint").hidden = $("heat").scrollWidth <= $("heat").clientWidth + 1;
}

