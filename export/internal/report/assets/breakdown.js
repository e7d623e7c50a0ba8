// The themes: as a list, over time and by group.

function drawThemes() {
  const top = themes[0]?.tokens || 1, roomy = themes.length <= 8;
  $("theme-list").className = roomy ? "roomy" : "";
  refill($("theme-list"), [...themes, aside.tokens > 0 && aside].filter(Boolean).map(theme =>
    html("li", {}, html("a", { href: link(theme), style: `${tint(theme)}--bar:${Math.min(100, 100 * theme.tokens / top)}%` },
      html("span", { class: "about" }, html("strong", {}, isolated(theme.name), unstableBadge(theme)), summaryOf(theme),
        html("span", { class: "words" }, isolated(topWords(theme, 12))), html("small", {}, gist(theme)),
        roomy && theme.example && !theme.summary && !theme.edited && html("q", { dir: "auto" }, theme.example)),
      html("span", { class: "size" }, html("span", { class: "bar" })),
      html("span", { class: "value" }, percent(theme.tokens / data.tokens)),
      data.time && html("span", {}, sparkline(theme))))));
  refill($("theme-tools"), barTools(document.title, "Each theme’s share of all words", ["Theme", "Share of words"], () => themes.map(shareBar)));
}

function shareBar(subject) {
  const value = tokensOf(subject) / data.tokens;
  return { subject, name: slideName(subject), value, text: percent(value), cell: percentCell(value) };
}

// gist says what a theme holds: its largest topics.
function gist(theme) {
  const topics = distinct(theme), clear = topics.filter(topic => !topic.vague);
  if (topics.length === 0) return theme.documents > 0 ? "The documents with its words formed no topic." : "The documents do not support this theme.";
  return [
    html("span", {}, count(topics.length, "topic"), theme.stability != null && !theme.edited && ` · stability ${theme.stability}%`),
    topics.length > 1 && clear.slice(0, 10).map(topic => html("bdi", { class: "pill", "data-link": link(topic) }, topic.name)),
  ];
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
  const { names, documents } = data.groups, shown = themes.filter(theme => theme.tokens).map(theme => ({ theme, shares: sharesBy(theme, "groups") ?? [] }));
  const deepest = largest(shown.flatMap(row => row.shares));
  const rows = shown.map(({ theme, shares }) => {
    const intervals = intervalsBy(theme, "groups");
    return {
      theme,
      cells: shares.map((share, i) => ({
        text: wholePercent(share), copy: percentCell(share), strength: share / deepest, bold: !theme.edited && theme.apart?.includes(i),
        href: link(theme, { group: names[i] }), title: `${names[i]}: ${withInterval(share, intervals?.[i])} in ${theme.name}`,
      })),
    };
  });
  refill($("heat"), gridTable({
    title: "Themes by group", subtitle: "Each theme’s share of a group’s words, in percent", rows,
    headings: names.map((name, i) => ({ name, title: `${name}: ${count(documents[i], "document")}` })),
    legend: "A bold figure is higher than in the other groups together, by more than chance explains.",
  }));
  markWideTables();
}

