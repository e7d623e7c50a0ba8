// The page's data and the helpers that every part uses.

const $ = id => document.getElementById(id);
const data = JSON.parse($("data").textContent);
const narrow = matchMedia("screen and (max-width: 760px)");

// What the reader has chosen. The subject is a theme or a topic, or null for all documents. The
// filter is the rest of the address: a group, the seconds from and to, an order, and q, which has the terms.
const state = { subject: null, filter: {}, terms: [], distinctive: 0.4 };

// fill sets an element's attributes and children. A string becomes a text
// node, so the user's text is never parsed; empty values are skipped.
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value != null && value !== false) element.setAttribute(name, value);
  }
  element.append(...children.flat(Infinity).filter(child => child || child === 0));
  return element;
}

function refill(element, ...children) {
  element.replaceChildren();
  return fill(element, {}, children);
}

const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

// isolated keeps right-to-left text from rearranging its surroundings.
const isolated = (...text) => html("bdi", {}, text);
const note = (...text) => html("p", { class: "note" }, text);
const badge = text => html("span", { class: "badge" }, text);

const number = n => n.toLocaleString("en");
const count = (n, thing) => `${number(n)} ${thing}${n === 1 ? "" : "s"}`;
const clamp = (x, low, high) => Math.max(low, Math.min(x, high));
const largest = values => values.reduce((a, b) => Math.max(a, b), -Infinity);
const total = (items, value) => items.reduce((sum, item) => sum + value(item), 0);

function percent(share) {
  if (share > 0 && share < 0.0005) return "<0.1%";
  return share >= 0.9995 ? "100%" : `${(100 * share).toFixed(1)}%`;
}

// link leads to a subject's documents, under a filter.
function link(subject, filter = {}) {
  const query = String(new URLSearchParams(Object.entries(filter).filter(([, value]) => value !== undefined)));
  return (subject ? `#${subject.kind}-${subject.id}` : "#documents") + (query && `?${query}`);
}

const themeOf = subject => (subject.kind === "topic" ? subject.theme : subject);
const tint = subject => (subject ? `--hue:${themeOf(subject).colour};` : "");
const dot = subject => html("span", { class: "dot", style: tint(subject) });

// The stability of a theme is not known once its topics have been moved.
const isUnstable = subject => Boolean(subject.unstable) && !subject.edited;

// summaryOf is the sentence that a language model wrote, while it still describes the same topics.
const summaryOf = subject => subject.summary && !subject.edited && html("span", { class: "summary", dir: "auto" }, subject.summary);

const unstableBadge = subject => isUnstable(subject) && badge("unstable");

const nameLink = subject =>
  html("a", { class: "name", href: link(subject), title: subject.name }, dot(subject), isolated(subject.name), unstableBadge(subject));

// topWords are the commonest words of a topic, or of a theme whose topics have not been moved.
const topWords = (subject, most) => (subject.kind === "topic" ? subject.words?.map(([text]) => text) : !subject.edited && subject.words || undefined)?.slice(0, most).join(", ");

// line is an entry of a list of topics or themes.
const line = (subject, value, bar, remark) =>
  html("li", {}, html("a", { href: link(subject), style: `${tint(subject)}--bar:${Math.max(1, 100 * bar)}%` },
    html("span", { class: "id" }, subject.kind === "topic" ? subject.id : dot(subject)),
    html("span", { class: "label" }, isolated(subject.name), subject.vague && badge("vague"), subject.new && badge("new"), unstableBadge(subject),
      html("small", { class: "words" }, isolated([remark, topWords(subject, 8)].filter(Boolean).join(" · ")))),
    html("span", { class: "value" }, value)));

// focusOn gives the keyboard to an item of a list, and keeps it in view.
function focusOn(item) {
  const target = item.querySelector(":scope > a, :scope > th a") ?? fill(item, { tabindex: -1 }, []);
  target.focus({ preventScroll: true });
  target.scrollIntoView({ block: "nearest" });
}

// inBatches shows some items in a container, and returns a button that shows more.
// On paper the list is longer, and says what it still lacks.
function inBatches(container, items, first, batch, draw, onPaper = 300) {
  let shown = 0, printed = [];
  const button = html("button", { class: "more", onclick: () => focusOn(more(batch)[0]) }), lack = html("p", { class: "note print-only" });
  function more(n) {
    const added = items.slice(shown, shown += n).map(draw);
    container.append(...added);
    button.hidden = shown >= items.length;
    button.textContent = `Show more (${number(Math.max(0, items.length - shown))} left)`;
    return added;
  }
  more(first);
  return html("div", {
    class: "batches",
    onpaper() {
      const end = Math.max(shown, onPaper);
      container.append(...printed = items.slice(shown, end).map(draw));
      lack.textContent = end < items.length ? `These are the first ${number(end)} of ${number(items.length)}.` : "";
    },
    onscreen: () => printed.forEach(item => item.remove()),
  }, button, lack);
}

const ruler = document.createElement("canvas").getContext("2d"), typeface = getComputedStyle(document.body).fontFamily;

function widthOf(text, font, family = typeface) {
  ruler.font = `${font} ${family}`;
  return ruler.measureText(text).width;
}

// fitted cuts a text to a width in pixels.
function fitted(text, width, font, family) {
  const letters = [...text].slice(0, 200);
  for (let cut = text; letters.length > 0; cut = `${letters.join("").replace(/[, ]+$/, "")}…`) {
    if (widthOf(cut, font, family) <= width) return cut;
    letters.pop();
  }
  return "";
}

