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
}

// gist says what a theme holds: its largest topics, or the words of its only one.
function gist(theme) {
  const topics = distinct(theme), clear = topics.filter(topic => !topic.vague);
  if (topics.length === 0) return "The documents do not support this theme.";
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

function drawGroups() {
  const { names, documents } = data.groups;
  const rows = themes.filter(theme => theme.tokens).map(theme => ({ theme, shares: sharesBy(theme, "groups"), intervals: intervalsBy(theme, "groups") }));
  const deepest = largest(rows.map(row => largest(row.shares ?? [0])));
  const cell = ({ theme, intervals }, share, i) => html("td", {
    style: `--depth:${(0.6 * (share / deepest) ** 0.7).toFixed(2)}`, // any deeper, and the figure is hard to read
    class: !theme.edited && theme.apart?.includes(i) && "apart",
  }, html("a", { href: link(theme, { group: names[i] }), tabindex: -1, title: `${names[i]}: ${withInterval(share, intervals?.[i])} in ${theme.name}` },
    share >= 0.005 && String(Math.round(100 * share))));
  const body = html("tbody");
  refill($("heat"),
    html("table", { class: names.length > (narrow.matches ? 2 : 7) && "many" },
      html("thead", {}, html("tr", {}, html("th"), names.map((name, i) =>
        html("th", { scope: "col", style: `width:${75 / names.length}%`, title: `${name}: ${count(documents[i], "document")}` }, isolated(name))))),
      body),
    inBatches(body, rows, 32, 32, row =>
      html("tr", {}, html("th", { scope: "row" }, nameLink(row.theme)), row.shares?.map((share, i) => cell(row, share, i)))));
}

