// The card of the chosen topic.

function drawTopic() {
  const topic = state.topic;
  const words = [topic.words && wordTable(topic)];
  const rest = [topic.near && nearTopics(topic), topic.groups && topGroups(topic), topic.time && overTime(topic)].filter(Boolean);
  const long = (topic.examples ?? []).reduce((sum, [, text]) => sum + text.length, 0) > 900;
  if (long) words.push(rest.shift()); // fills the gap beside them
  $("topic").replaceChildren();
  fill($("topic"), {}, [
    html("div", { class: "heading" },
      html("p", { class: "kicker" }, `Topic ${topic.id}`, topic.new && html("span", { class: "badge" }, "new")),
      html("div", { class: "steps" }, stepButton("previous", "←", -1), stepButton("next", "→", 1))),
    html("h2", {}, isolated(topic.label)),
    html("p", { class: "status" }, summary(topic)),
    topic.cloud && wordCloud(topic),
    columns([words, topic.examples && examples(topic)]),
    columns(rest.slice(0, 2)),
    columns(rest.slice(2)),
    topic.trimmed && html("p", { class: "note" }, "Some detail is left out to keep the page small; topics.json and the clouds folder have it."),
    html("a", { class: "back", href: "#topics" }, "↑ All topics"),
  ]);
}

function columns(parts) {
  parts = parts.filter(part => part?.some(Boolean));
  return parts.length > 0 && html("div", { class: "pair" }, parts.map(part => html("div", {}, part)));
}

function summary(topic) {
  const facts = [`${percent(topic.tokens / data.tokens)} of all words`, `the main topic of ${count(topic.documents, "document")}`];
  if (topic.stability != null) facts.push(`stability ${topic.stability}% across chains`);
  return facts.join(" · ");
}

function stepButton(name, arrow, step) {
  const to = data.topics[data.topics.indexOf(state.topic) + step];
  return html("button", {
    id: name, "aria-label": `${name} topic`, "aria-disabled": !to,
    onclick() {
      if (to) visit(to);
      $(name).focus({ preventScroll: true });
    },
  }, arrow);
}

function wordCloud(topic) {
  const words = topic.cloud.map(([text, x, y, size, width, colour]) => svg("text", {
    x, y, "font-size": size, textLength: width, lengthAdjust: "spacingAndGlyphs",
    style: `fill:var(--cloud-${colour})`, class: matches(text) ? "hit" : null,
  }, text));
  return svg("svg", {
    class: words.some(word => word.matches(".hit")) ? "cloud searched" : "cloud",
    viewBox: `0 0 ${data.cloudSize.join(" ")}`, role: "img", "aria-label": `Word cloud of topic ${topic.id}`,
  }, words);
}

// wordTable ranks by relevance (Sievert and Shirley, 2014), with their λ at
// 1 - state.distinctive.
function wordTable(topic) {
  const body = html("tbody");
  function rank() {
    const relevance = ([, here, all]) => Math.log(here) - state.distinctive * Math.log(all);
    const words = [...topic.words].sort((a, b) => relevance(b) - relevance(a)).slice(0, data.listed);
    const most = largest(words.map(([, , all]) => all));
    body.replaceChildren(...words.map(([text, here, all]) =>
      barRow(marked(text), `${text}: ${number(here)} of its ${count(all, "use")}`, here / most, all / most, number(here))));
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
  ];
}

const examples = topic => [
  html("h3", {}, "Typical documents"),
  html("ul", { class: "examples" }, topic.examples.map(([id, text]) =>
    html("li", {}, html("blockquote", { dir: "auto" }, marked(text)), html("cite", { title: id }, id)))),
];

const nearTopics = topic => [
  html("h3", {}, "Nearest topics, by shared words"),
  html("ol", { id: "near", class: "topics" }, topic.near.slice(0, 4).map(([id, overlap]) =>
    topicLine(byID.get(id), overlap < 10 ? "<1%" : `${Math.round(overlap / 10)}%`, overlap / 1000))),
];

const overTime = topic => [html("h3", {}, `Share of each ${data.time.unit}’s words`), topicTimeChart(topic, "share")];

function topGroups(topic) {
  const shares = data.groups.names.map((name, i) => [name, topic.groups[i] / data.groups.tokens[i]])
    .filter(([, share]) => share > 0).sort((a, b) => b[1] - a[1]).slice(0, 6);
  return [
    html("h3", {}, "Groups where its share is highest"),
    html("table", { class: "bars" }, shares.map(([name, share]) => barRow(name, name, share / shares[0][1], share / shares[0][1], percent(share)))),
  ];
}

