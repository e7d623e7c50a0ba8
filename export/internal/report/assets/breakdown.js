// Topics over time and by group.

function drawTime() {
  const measure = () => $("measure").querySelector(":checked").value;
  $("volume").append(html("h3", {}, "All documents"), timeChart(data.time.documents, n => count(n, "document")));
  inBatches($("multiples"), $("multiples"), narrow.matches ? 8 : 12, topic =>
    html("div", {}, topicName(topic), topicTimeChart(topic, measure())));
  $("measure").addEventListener("change", () => {
    [...$("multiples").children].forEach((card, i) => card.lastChild.replaceWith(topicTimeChart(data.topics[i], measure())));
  });
}

function drawGroups() {
  const { names, tokens, documents } = data.groups;
  const shares = topic => tokens.map((all, i) => (topic.groups?.[i] ?? 0) / all);
  const deepest = largest(data.topics.map(topic => largest(shares(topic))));
  function cell(topic, share, i) {
    // Mid tones are skipped, since neither dark nor white figures read well on them.
    const level = Math.sqrt(share / deepest), deep = level > 0.7;
    const depth = deep ? 0.9 + (level - 0.7) / 3 : 0.85 * level ** 1.4;
    return html("td", { class: deep ? "deep" : null, style: `--depth:${depth.toFixed(2)}`, title: `${names[i]}: ${percent(share)} in ${topic.label}` },
      share >= 0.005 && String(Math.round(100 * share)));
  }
  const body = html("tbody");
  $("heat").append(html("table", { class: names.length > (narrow.matches ? 2 : 7) ? "many" : null },
    html("thead", {}, html("tr", {}, html("th"), names.map((name, i) =>
      html("th", { scope: "col", style: `width:${75 / names.length}%`, title: `${name}: ${count(documents[i], "document")}` }, isolated(name))))),
    body));
  inBatches(body, $("heat"), 20, topic =>
    html("tr", {}, html("th", { scope: "row" }, topicName(topic)), shares(topic).map((share, i) => cell(topic, share, i))));
}

