// The page's data and the helpers that every part uses.

const $ = id => document.getElementById(id);
const data = JSON.parse($("data").textContent);
const byID = new Map(data.topics.map(topic => [topic.id, topic]));
const narrow = matchMedia("(max-width: 760px)");

// What the reader has chosen.
const state = { topic: data.topics[0], terms: [], found: null, distinctive: 0.4 };

// fill sets an element's attributes and children. A string becomes a text
// node, so the user's text is never parsed; empty values are skipped.
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value != null) element.setAttribute(name, value);
  }
  element.append(...children.flat(Infinity).filter(child => child || child === 0));
  return element;
}

const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

// isolated keeps right-to-left text from rearranging its surroundings.
const isolated = (...text) => html("bdi", {}, text);

const number = n => n.toLocaleString("en");
const count = (n, thing) => `${number(n)} ${thing}${n === 1 ? "" : "s"}`;
const clamp = (x, low, high) => Math.max(low, Math.min(x, high));
const largest = values => values.reduce((a, b) => Math.max(a, b), -Infinity);

function percent(share) {
  if (share > 0 && share < 0.0005) return "<0.1%";
  return share >= 0.9995 ? "100%" : `${(100 * share).toFixed(1)}%`;
}

const link = topic => `#topic-${topic.id}`;

const topicName = topic =>
  html("a", { class: "name", href: link(topic), title: topic.label }, html("span", { class: "id" }, topic.id), isolated(topic.label));

// topicLine is an entry of a list of topics, like those in the page's own list.
const topicLine = (topic, value, bar, remark) =>
  html("li", {}, html("a", { href: link(topic), style: `--bar:${Math.max(1, 100 * bar)}%` },
    html("span", { class: "id" }, topic.id),
    html("span", { class: "label" }, isolated(topic.label), remark && html("small", {}, remark)),
    html("span", { class: "value" }, value)));

// inBatches shows the topics a few at a time, with a button for the next few.
function inBatches(container, after, topics, batch, draw) {
  let shown = 0;
  const button = html("button", { class: "more", onclick: () => more()[0].querySelector("a").focus() }, "Show more topics");
  function more() {
    const added = topics.slice(shown, shown += batch).map(draw);
    container.append(...added);
    button.hidden = shown >= topics.length;
    return added;
  }
  after.after(button);
  more();
}

