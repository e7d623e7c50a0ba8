// The panel that opens on a theme, a topic or a search: what it is, beside its documents.

function drawPanel() {
  const subject = state.subject;
  $("panel").style = tint(subject);
  refill($("trail"), subject ? trail(subject) : html("span", {}, "Search"));
  refill($("steps"), subject && [stepButton("previous", "←", -1), stepButton("next", "→", 1)]);
  refill($("title"), subject ? [
    nameField(subject), summaryOf(subject), html("p", { class: "words" }, isolated(topWords(subject, 12))),
    html("p", { class: "status" }, factsOn(subject)), editControls(subject),
  ] : html("h2", {}, "All documents"));
  drawFilterMenus();
  drawDetail();
  drawDocuments();
}

function drawDetail() {
  const subject = state.subject;
  refill($("detail"), subject ? detail(subject).filter(Boolean).map(part => html("div", {}, part)) : searchResults());
}

const trail = subject => [
  subject.kind === "topic" && [nameLink(subject.theme), html("span", { class: "quiet" }, "›")],
  html("span", { class: "kicker" }, subject.kind === "topic" ? `Topic ${subject.id}` : [dot(subject), subject.label ? `Theme ${subject.id}` : "Theme"]),
  subject.new && badge("new"), subject.vague && badge("vague"), unstableBadge(subject),
];

function factsOn(subject) {
  const members = membersOf(subject), facts = [`${percent(tokensOf(subject) / data.tokens)} of all words`];
  const documents = subject.kind === "topic" ? total(members, topic => topic.documents) : !subject.edited && subject.documents;
  if (documents) facts.push(`the main ${subject.kind} of ${count(documents, "document")}`);
  if (subject.kind === "topic" && members.length > 1) facts.push(`merges topics ${members.map(topic => topic.id).join(", ")}`);
  if (subject.host) facts.push("its documents and charts come once the codebook is applied");
  if (subject.parts?.length > 1 && followersOf(subject).some(topic => topic.host)) facts.push(`merged from rows ${subject.parts.join(", ")} of the codebook`);
  if (subject.stability != null && !subject.edited) facts.push(`stability ${subject.stability}%${subject.kind === "topic" ? " across chains" : ""}`);
  if (subject.summary || subject.namedBy === "namer") facts.push("described by a language model");
  if (subject.label && subject.label !== subject.name) facts.push(`computed label: ${subject.label}`);
  return facts.join(" · ");
}

function stepButton(name, arrow, step) {
  const subject = state.subject, all = subject.kind === "topic" ? subject.theme.topics : themes;
  const to = all[all.indexOf(subject) + step];
  return html("button", {
    id: name, "aria-label": `${name} ${subject.kind}`, "aria-disabled": String(!to),
    onclick() {
      if (to) go(link(to, state.filter), history.replaceState);
      $(name).focus({ preventScroll: true });
    },
  }, arrow);
}

function detail(subject) {
  // A theme of one topic is that topic, and shows its words.
  const topic = subject.kind === "topic" ? subject : subject.topics.length === 1 && subject.topics[0];
  const cloud = topic || !subject.edited && subject;
  if (!tokensOf(subject)) return [note(subject.documents > 0 ? "The documents with this theme's words formed no topic." : "The documents do not support this theme, so it has no topic.")];
  const charts = [data.time && overTime(subject), data.groups && byGroup(subject)];
  const asked = [state.filter.from && charts.shift(), state.filter.group && charts.pop()];
  return [
    subject.vague && note("This topic is vague: its words are spread over many subjects, so it says little."),
    isUnstable(subject) && note("This theme is unstable: another seed is likely to split it, merge it or give it many other documents. Its figures may change with it."),
    ...asked,
    cloud.cloud && wordCloud(cloud),
    subject.kind === "theme" && topicList(subject),
    findingsOn(subject),
    ...charts,
    ...byColumns(subject),
    topic.words && wordTable(topic),
    topic.near && nearTopics(topic),
    topic.trimmed && note("Some detail is left out to keep the page small; topics.json and the clouds folder have it."),
  ];
}

function topicList(theme) {
  const topics = distinct(theme), list = html("ol", { id: "members", class: "lines" });
  const remark = topic => [kin(topic).length > 1 && `${kin(topic).length} topics merged`, topic.stability != null && `stability ${topic.stability}%`].filter(Boolean).join(" · ");
  return [html("h3", {}, count(topics.length, "topic")), list, inBatches(list, topics, narrow.matches ? 5 : 8, 100, topic =>
    line(topic, percent(tokensOf(topic) / data.tokens), tokensOf(topic) / tokensOf(topics[0]), remark(topic))),
  barTools(slideName(theme), "Its topics, by their share of all words", ["Topic", "Share of words"], () => topics.map(shareBar), { most: rowsOnASlide })];
}

// findingsOn copies the page's findings and events that concern a subject.
function findingsOn(subject) {
  const concerned = new Set([subject, ...membersOf(subject)]);
  const found = [...document.querySelectorAll("#changes li, #event-sentences li, #contrasts li, .column .findings li")]
    .filter(item => !item.classList.contains("stale") && concerned.has(subjectAt(item.querySelector("a").hash)));
  const list = html("ul", { class: "findings" });
  return found.length > 0 && [html("h3", {}, "What stands out"), list, inBatches(list, found, 4, 100, item => fill(item.cloneNode(true), { class: "" }, []))];
}

function wordCloud(subject) {
  const words = subject.cloud.map(([text, x, y, size, width, colour]) => svg("text", {
    x, y, "font-size": size, textLength: width, lengthAdjust: "spacingAndGlyphs",
    style: `fill:var(--cloud-${colour})`, class: matches(text) ? "hit" : null,
  }, text));
  return [svg("svg", {
    class: words.some(word => word.matches(".hit")) ? "cloud searched" : "cloud",
    viewBox: `0 0 ${data.cloudSize.join(" ")}`, role: "img", "aria-label": `Word cloud of ${subject.kind} ${subject.id}`,
  }, words), tools({ title: slideName(subject), subtitle: `The commonest words of ${subject.kind} ${subject.id}`, drawing: () => cloudDrawing(subject) })];
}

// wordTable ranks by relevance (Sievert and Shirley, 2014), with their λ at
// 1 - state.distinctive.
function wordTable(topic) {
  const body = html("tbody");
  let words;
  function rank() {
    const relevance = ([, here, all]) => Math.log(here) - state.distinctive * Math.log(all);
    words = [...topic.words].sort((a, b) => relevance(b) - relevance(a)).slice(0, data.listed);
    const most = largest(words.map(([, , all]) => all));
    body.replaceChildren(...words.map(([text, here, all]) =>
      barRow(isolated(marked(text)), `${text}: ${number(here)} of its ${count(all, "use")}`, number(here), { dark: here / most, pale: all / most })));
  }
  rank();
  return [
    html("h3", {}, "Words"),
    html("div", { class: "slider" },
      html("span", {}, "Frequent"),
      html("input", {
        id: "slider", type: "range", min: 0, max: 0.9, step: 0.05, value: state.distinctive,
        "aria-label": "Rank words from frequent to distinctive",
        oninput(event) {
          state.distinctive = +event.target.value;
          rank();
        },
      }),
      html("span", {}, "Distinctive")),
    html("table", { id: "words", class: "bars" }, body),
    html("p", { class: "note" }, html("span", { class: "key" }), "in this topic", html("span", { class: "key" }), "in others"),
    barTools(topic.name, "How often its words are used", ["Word", "In this topic", "In all topics"],
      () => words.map(([name, value, pale]) => ({ name, value, pale, subject: topic, text: number(value), more: [number(pale)] })),
      { legend: [["In this topic", inkOf(topic)], ["In others", inkOf(topic, 0.28)]] }),
  ];
}

const nearTopics = topic => [
  html("h3", {}, "Nearest topics, by shared words"),
  html("ol", { id: "near", class: "lines" }, topic.near.slice(0, 4).map(([id, overlap]) =>
    line(topicByID.get(id), overlap < 10 ? "<1%" : `${Math.round(overlap / 10)}%`, overlap / 1000))),
  barTools(topic.name, "The nearest topics, by the overlap of their words", ["Topic", "Overlap"], () => topic.near.slice(0, 4).map(([id, overlap]) =>
    ({ subject: topicByID.get(id), name: topicByID.get(id).name, value: overlap, text: percent(overlap / 1000) }))),
];

const overTime = subject =>
  [html("h3", {}, `Share of each ${data.time.unit}’s words`, intervalsBy(subject, "time") && ", with 95% intervals"), subjectTimeChart(subject, "share", state.filter)];

function byGroup(subject) {
  const shares = sharesBy(subject, "groups"), intervals = intervalsBy(subject, "groups");
  return shares && shareBars(subject, "Share of each group’s words", ["Group", "Share of words"],
    data.groups.names.map((name, i) => ({ name, share: shares[i], ends: intervals?.[i], filter: { group: name } })));
}

// shareBars lists a subject's shares, the highest first unless they are in order. A row has a name,
// a share, perhaps its interval, and the filter that it sets.
function shareBars(subject, heading, tableColumns, rows, inOrder) {
  if (!inOrder) rows.sort((a, b) => b.share - a.share);
  const top = largest(rows.map(({ share, ends }) => ends?.[1] ?? share)) || 1, body = html("tbody");
  const current = rows.find(row => Object.entries(row.filter).every(([key, value]) => state.filter[key] === value));
  return [
    html("h3", {}, heading, rows[0]?.ends && ", with 95% intervals"), html("table", { class: "bars" }, body),
    inBatches(body, rows, Math.max(8, 1 + rows.indexOf(current)), 100, row => barRow(
      html("a", { href: link(subject, row.filter), "aria-current": row === current }, isolated(row.name)),
      `${row.name}: ${withInterval(row.share, row.ends)}`, percent(row.share), { dark: row.share / top, whisker: row.ends?.map(end => end / top) })),
    barTools(slideName(subject), heading, tableColumns,
      () => rows.map(({ name, share, ends }) => ({ subject, name, value: share, text: percent(share), cell: percentCell(share), ends }))),
  ];
}

// spread says which themes some documents are in.
function spread(found) {
  const counts = new Map(), list = html("ol", { class: "lines" });
  for (const theme of found.map(currentTheme)) if (theme) counts.set(theme, (counts.get(theme) ?? 0) + 1);
  const rows = [...counts].sort((a, b) => b[1] - a[1]), chosen = [state.filter.q, ...filterNames().map(({ name }) => name)].filter(Boolean).join(", ");
  return rows.length > 0 && [
    html("h3", {}, "The themes of these documents"), list,
    inBatches(list, rows, narrow.matches ? 4 : 12, 100, ([theme, n]) => line(theme, `${number(n)} · ${percent(n / found.length)}`, n / rows[0][1])),
    barTools(chosen, `The themes of these ${count(found.length, "document")}${heldDocuments?.length < data.documents?.all ? " in the page’s sample" : ""}`, ["Theme", "Documents"],
      () => rows.map(([subject, value]) => ({ subject, name: slideName(subject), value, text: number(value) }))),
  ];
}

// searchResults lists the topics that have the terms, or with none the largest.
function searchResults() {
  const hits = textTerms().length ? findTopics(textTerms()) : data.topics.map(topic => ({ topic, shown: [] }));
  const list = html("ol", { id: "hits", class: "lines" });
  return html("div", {}, html("div", { id: "spread" }), html("h3", { id: "found" }, count(hits.length, "topic") + (textTerms().length ? " found" : "")), list,
    inBatches(list, hits, narrow.matches ? 4 : 14, 100, ({ topic, shown }) =>
      line(topic, percent(topic.tokens / data.tokens), topic.tokens / data.topics[0].tokens, shown.join(", ")), 30));
}

