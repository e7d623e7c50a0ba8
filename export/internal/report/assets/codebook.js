// The themes and topics as the reader has edited them, and the codebook that saves them.

// Neighbours in size get hues far apart. After twelve, the lightness changes too.
const hues = [250, 50, 155, 330, 200, 22, 295, 105, 228, 0, 78, 135];
const colour = i => `oklch(${[0.62, 0.77, 0.48][Math.floor(i / hues.length) % 3]} 0.135 ${hues[i % hues.length]})`;

const noise = "noise"; // what a codebook calls that which is set aside
const aside = data.themes.find(theme => theme.noise) ?? { id: 0 };
const themeByID = new Map([aside, ...data.themes].map(theme =>
  [theme.id, Object.assign(theme, { kind: "theme", name: theme.name ?? theme.label, colour: colour(theme.id - 1) })]));
Object.assign(aside, { name: "Set aside", label: null, colour: "#9aa0a8" });
const topicByID = new Map(data.topics.map(topic => [topic.id, Object.assign(topic, {
  kind: "topic", name: topic.name ?? topic.label, theme: themeByID.get(topic.theme), home: themeByID.get(topic.theme),
})]));

// themes lists those in use, largest first. An edited one has other topics than its figures were made from.
let themes;
function recount() {
  for (const theme of themeByID.values()) {
    theme.topics = data.topics.filter(topic => topic.theme === theme);
    theme.tokens = total(theme.topics, topic => topic.tokens);
    theme.edited = data.topics.some(topic => (topic.theme === theme) !== (topic.home === theme));
  }
  themes = [...themeByID.values()].filter(theme => theme !== aside && (theme.tokens || !theme.edited && theme.label))
    .sort((a, b) => b.tokens - a.tokens);
}
recount();

// kin are the topics that are merged with one, by having its name, and itself.
const kin = topic => topic.theme.topics.filter(other => other.name === topic.name);
const membersOf = subject => (subject.kind === "topic" ? kin(subject) : subject.topics);
const tokensOf = subject => total(membersOf(subject), topic => topic.tokens);

// distinct lists a theme's topics with each merged set as one, largest first.
const distinct = theme => theme.topics.filter(topic => kin(topic)[0] === topic)
  .map(topic => [topic, tokensOf(topic)]).sort((a, b) => b[1] - a[1]).map(([topic]) => topic);

const snapshot = () => [...themeByID.values(), ...data.topics].map(subject => [subject, subject.name, subject.theme]);
const undos = [];
let saved = codebook();

// edit makes a change, which may return the subject to show next.
function edit(change) {
  const before = snapshot(), was = codebook();
  const next = change();
  if (codebook() === was) return drawPanel();
  undos.push(before);
  showEdits(next);
}

function undo() {
  for (const [subject, name, theme] of undos.pop() ?? []) Object.assign(subject, { name, theme });
  showEdits();
}

function showEdits(next) {
  recount();
  drawPage();
  if (state.subject && !next && state.subject.kind === "theme" && !state.subject.tokens) next = themes[0] ?? aside;
  if (next) history.replaceState(null, "", link(state.subject = next, state.filter));
  if ($("panel").open) drawPanel();
  drawEditBar();
}

function drawEditBar() {
  $("edits").hidden = undos.length === 0 && codebook() === saved;
  $("edit-count").textContent = codebook() === saved ? "Saved" : count(Math.max(undos.length, 1), "edit");
  $("undo").disabled = undos.length === 0;
}

const tidy = name => name.replace(/\s+/g, " ").trim();
const named = (subjects, name) => subjects.find(other => other.name.toLowerCase() === name.toLowerCase());

function move(topics, theme) {
  for (const topic of topics) topic.theme = theme;
}

function mergeTopic(topic, into) {
  for (const each of kin(topic)) Object.assign(each, { name: into.name, theme: into.theme });
}

function mergeTheme(theme, into) {
  move(theme.topics, into);
  return into;
}

// A name that is taken merges, as it does in the codebook. No name brings back the computed one.
function rename(subject, text) {
  const name = tidy(text);
  if (name.toLowerCase() === noise) return move(membersOf(subject), aside);
  if (subject.kind === "theme") {
    const twin = named(themes.filter(theme => theme !== subject), name);
    if (twin) return mergeTheme(subject, twin);
    subject.name = name || (subject.label ?? subject.name);
    return;
  }
  const own = kin(subject), twin = named(mergeChoices(subject), name);
  if (twin) mergeTopic(subject, twin);
  else for (const topic of own) topic.name = name || topic.label;
}

function newTheme(topic) {
  const id = largest([...themeByID.keys()]) + 1;
  let name = "New theme";
  for (let n = 2; named(themes, name); n++) name = `New theme ${n}`;
  themeByID.set(id, { kind: "theme", id, name, colour: colour(id - 1) });
  return mergeTheme({ topics: kin(topic) }, themeByID.get(id));
}

// codebook has the columns of `export --as codebook`.
function codebook() {
  const cell = value => `"${String(value).replace(/(^|;)(?=[\s"]*[-=+@＝＋－＠])/g, "$1'").replaceAll('"', '""')}"`;
  const rows = data.topics.flatMap(topic => (topic.parts ?? [topic.id]).map(id => [
    id, topic.name, topic.theme === aside ? noise : topic.theme.name, (topic.tokens / data.tokens).toFixed(4), topic.documents,
    (topic.words ?? []).slice(0, 10).map(([text]) => text).join(", "), topic.examples?.[0]?.[1] ?? "",
  ])).sort((a, b) => a[0] - b[0]);
  const mark = rows.some(([, name, theme]) => /[^\0-\x7f]/.test(name + theme)) ? "\ufeff" : ""; // tells Excel that it is UTF-8
  return `${mark}topic,name,theme,share,documents,words,example\n${rows.map(row => `${row.map(cell).join()}\n`).join("")}`;
}

function saveCodebook() {
  const href = URL.createObjectURL(new Blob([saved = codebook()], { type: "text/csv" }));
  html("a", { href, download: "codebook.csv" }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
  drawEditBar();
}

// nameField is a heading that can be typed in.
function nameField(subject) {
  if (subject === aside) return html("h2", {}, aside.name);
  return html("h2", {}, html("span", {
    id: "name", contenteditable: "true", role: "textbox", dir: "auto", spellcheck: "false", "aria-label": `Name of the ${subject.kind}`,
    onblur({ target }) {
      if (tidy(target.textContent) === subject.name) return;
      const name = target.textContent;
      target.textContent = subject.name;
      afterClick(() => edit(() => rename(subject, name)));
    },
    onkeydown(event) {
      if (event.isComposing || event.key !== "Enter" && event.key !== "Escape") return;
      event.preventDefault();
      if (event.key === "Escape") event.target.textContent = subject.name;
      event.target.blur();
    },
  }, subject.name));
}

// afterClick waits for a press of the mouse to end, since to redraw under it would lose the click.
let pressed = false;
addEventListener("pointerdown", () => (pressed = true), true);
for (const end of ["pointerup", "pointercancel"]) addEventListener(end, () => (pressed = false), true);
function afterClick(action) {
  if (pressed) addEventListener("pointerup", () => setTimeout(action), { once: true });
  else queueMicrotask(action);
}

function typeName() {
  $("name").focus();
  getSelection().selectAllChildren($("name"));
}

// menu offers choices, each a text and the change that it makes.
const menu = (id, prompt, choices) => choices.length > 0 && html("select", {
  id, "aria-label": prompt,
  onchange({ target }) {
    edit(choices[target.selectedIndex - 1][1]);
    if (state.subject.kind === "theme" && !state.subject.label && state.subject !== aside) typeName();
  },
}, html("option", { hidden: "" }, prompt), choices.map(([text]) => html("option", {}, text)));

function editControls(subject) {
  const theme = themeOf(subject), others = themes.filter(other => other !== theme);
  const button = (id, text, change) => html("button", { id, onclick: () => edit(change) }, text);
  if (subject === aside) return null;
  const controls = subject.kind === "theme" ? [
    subject.tokens > 0 && menu("merge", "Merge into…", others.map(other => [other.name, () => mergeTheme(subject, other)])),
  ] : [
    menu("move", "Move to…", [...others.map(other => [other.name, () => move(kin(subject), other)]), ["A new theme", () => newTheme(subject)]]),
    menu("merge", "Merge with…", mergeChoices(subject).map(other => [`${other.id}  ${other.name}`, () => mergeTopic(subject, other)])),
    kin(subject).length > 1 && button("separate", "Separate", () => rename(subject, "")),
  ];
  const members = membersOf(subject), home = subject.home === aside ? null : subject.home;
  return html("div", { class: "controls" },
    html("button", { id: "rename", onclick: typeName }, "Rename"), controls,
    theme === aside ? home && button("restore", "Put back", () => move(members, home))
      : members.length > 0 && button("aside", "Set aside", () => move(members, aside)));
}

// mergeChoices are the other topics: the nearest first, then those of the same theme.
function mergeChoices(topic) {
  const all = new Set([...(topic.near ?? []).map(([id]) => topicByID.get(id)), ...topic.theme.topics, ...data.topics]);
  return [...all].filter(other => other.name !== topic.name && other.theme !== aside);
}

