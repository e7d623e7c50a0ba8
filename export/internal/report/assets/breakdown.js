// Topics over time and by group.

function drawTime() {
  const measure = () => $("measure").querySelector(":checked").value;
  $("volume").append(html("h3", {}, "All documents"), timeChart(data.time.documents, n => count(n, "document")));
  inBatches($("multiples"), $("multiples"), data.topics, narrow.matches ? 8 : 12, topic =>
    html("div", {}, topicName(topic), topicTimeChart(topic, measure())));
  $("measure").addEventListener("change", () => {
    [...$("multiples").children].forEach((card, i) => card.lastChild.replaceWith(topicTimeChart(data.topics[i], measure())));
  });
}

function drawGroups() {
  const { names, tokens, documents } = data.groups;
  const shares = topic => tokens.map((all, i) => (topic.groups?.[i] ?? 0) / all);
  const deepest = largest(data.topics.map(topic => largest(shares(topic))));
  const cell = (topic, share, i) => html("td", {
    style: `--depth:${(0.66 * (share / deepest) ** 0.7).toFixed(2)}`, // any deeper, and the figure is hard to read
    title: `${names[i]}: ${percent(share)} in ${topic.label}`,
  }, share >= 0.005 && String(Math.round(100 * share)));

  // Each group's own leading topic is among the first rows, however small it is.
  const first = new Set([...data.topics.slice(0, 15),
    ...names.map((_, i) => data.topics.reduce((a, b) => ((b.groups?.[i] ?? 0) > (a.groups?.[i] ?? 0) ? b : a)))]);
  const rows = [...data.topics].sort((a, b) => first.has(b) - first.has(a));
  const body = html("tbody");
  $("heat").append(html("table", { class: names.length > (narrow.matches ? 2 : 7) ? "many" : null },
    html("thead", {}, html("tr", {}, html("th"), names.map((name, i) =>
      html("th", { scope: "col", style: `width:${75 / names.length}%`, title: `${name}: ${count(documents[i], "document")}` }, isolated(name))))),
    body));
  inBatches(body, $("heat"), rows, first.size, topic =>
    html("tr", {}, html("th", { scope: "row" }, topicName(topic)), shares(topic).map((share, i) => cell(topic, share, i))));
}

