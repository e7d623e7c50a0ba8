// The controls that edit, and the browser's own copy of the edits, which brings them back with the page.

const unedited = snapshot(), storageKey = `hdptopics edits ${data.codebook.model}`, mostUndos = 100;
let undos = [], saved = unedited, remembered = true;

function remember() {
  try {
    localStorage.setItem(storageKey, JSON.stringify({ now: snapshot(), undos: undos.slice(-mostUndos), saved }));
    remembered = true;
  } catch {
    remembered = false; // storage is off or full, so the page asks before it is left
  }
}

function recall() {
  try {
    const kept = JSON.parse(localStorage.getItem(storageKey));
    if (!kept) return;
    restore(kept.now);
    ({ undos, saved } = kept);
  } catch {
    restore(unedited);
  }
}

// edit makes a change, which may return the subject to show next.
function edit(action) {
  const before = snapshot(), next = action();
  if (snapshot() === before) return $("panel").open && drawPanel();
  undos.push(before);
  showEdits(state.subject?.kind === "theme" ? next : undefined);
}

function undo() {
  if (undos.length) restore(undos.pop());
  showEdits();
}

function showEdits(next, store = remember) {
  recount();
  store();
  drawPage();
  const subject = state.subject;
  if (subject?.kind === "theme" && !next && !themes.includes(subject) && !(subject === aside && aside.tokens)) next = themes[0] ?? aside;
  if (subject?.host && !data.topics.includes(subject)) next = subject.host;
  if (next && $("panel").open) history.replaceState(null, "", link(state.subject = next, state.filter));
  if ($("panel").open) drawPanel();
  drawEditBar();
}

function drawEditBar(problem = "") {
  const now = snapshot();
  $("edits").hidden = !problem && undos.length === 0 && now === unedited;
  $("edit-count").textContent = now === unedited ? "No edits" : now === saved ? "Saved" : count(Math.max(undos.length, 1), "edit");
  $("edit-problem").textContent = problem;
  $("undo").disabled = undos.length === 0;
  $("discard").disabled = now === unedited;
}

function saveCodebook() {
  if (!takeName()) return;
  download("codebook.csv", new Blob([codebook()], { type: "text/csv" }));
  saved = snapshot();
  remember();
  drawEditBar();
}

async function openCodebook({ target }) {
  const [file] = target.files, before = snapshot();
  try {
    const text = decoded(new Uint8Array(await file.arrayBuffer()));
    edit(() => loadCodebook(text));
    if (snapshot() === before) drawEditBar(`${file.name} changes nothing.`);
  } catch (error) {
    restore(before);
    drawEditBar(`${file.name}: ${error instanceof SyntaxError || error instanceof DOMException ? "A key is damaged." : error.message}`);
  }
  target.value = "";
}

// typed is the subject whose name is being typed, with the field.
let typed = null;

// takeName applies a name that was typed, and reports whether it could. No name brings back the computed one.
function takeName() {
  if (!typed) return true;
  const { subject, field } = typed, name = tidy(field.textContent) || (subject.kind === "topic" ? leadOf(subject) : subject).computed || subject.name;
  const twin = name !== subject.name && namesake(subject, name);
  typed = null;
  field.textContent = subject.name;
  if (twin) drawEditBar(`“${name}” belongs to another ${subject.kind}. Choose another name, or merge the two.`);
  else if (name !== subject.name) edit(() => rename(subject, name));
  return !twin;
}

// nameField is a heading that can be typed in.
function nameField(subject) {
  if (subject === aside) return html("h2", {}, aside.name);
  return html("h2", {}, html("span", {
    id: "name", contenteditable: "true", role: "textbox", dir: "auto", spellcheck: "false", "aria-label": `Name of the ${subject.kind}`,
    oninput: ({ target }) => (typed = { subject, field: target }),
    onblur: () => afterClick(takeName),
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

// menu offers choices, each a text and the change that it makes. Choosing only shows the button that makes it.
function menu(id, prompt, verb, choices) {
  const confirm = html("button", { id: `${id}-now`, hidden: "", onclick: () => choices[select.selectedIndex - 1][1]() }, verb);
  const select = html("select", { id, "aria-label": prompt, onchange: () => (confirm.hidden = false) },
    html("option", { hidden: "" }, prompt), choices.map(([text]) => html("option", {}, text)));
  return choices.length > 0 && [select, confirm];
}

function moveToNewTheme(topic) {
  let name = "New theme";
  for (let n = 2; namesake({ kind: "theme" }, name); n++) name = `New theme ${n}`;
  edit(() => move([topic], addTheme(name)));
  go(link(topic.theme, state.filter));
  typeName();
}

function editControls(subject) {
  const editing = action => () => takeName() && edit(action);
  const button = (id, text, action) => html("button", { id, onclick: editing(action) }, text);
  const members = membersOf(subject), theme = themeOf(subject), others = themes.filter(other => other !== theme);
  const cameFrom = former => members.filter(topic => formerTheme(topic) === former);
  const formers = [...new Set(members.map(formerTheme))].filter(former => former && former !== aside && (theme === aside || !former.tokens));
  const returns = formers.map(former => [former.name, editing(() => (putBack(cameFrom(former)), former))]);
  if (subject === aside) return html("div", { class: "controls" }, menu("return", "Put back into…", "Put back", returns));
  const controls = subject.kind === "theme" ? [
    subject.tokens > 0 && menu("merge", "Merge into…", "Merge", others.map(other => [other.name, editing(() => shelve(members, other))])),
    menu("return", "Separate…", "Separate", returns),
  ] : [
    menu("move", "Move to…", "Move", [...others.map(other => [other.name, editing(() => move([subject], other))]), ["A new theme", () => moveToNewTheme(subject)]]),
    theme !== aside && menu("merge", "Merge with…", "Merge", mergeChoices(subject).map(other => [`${other.id}  ${other.name}`, editing(() => mergeTopic(subject, other))])),
    followersOf(subject).length > 0 && button("separate", "Separate", () => separate(subject)),
  ];
  return html("div", { class: "controls" },
    html("button", { id: "rename", onclick: typeName }, "Rename"), controls,
    theme === aside ? formers.length > 0 && button("restore", "Put back", () => putBack(members))
      : members.length > 0 && button("aside", "Set aside", () => void shelve(members, aside)));
}

// mergeChoices are the other topics: the nearest first, then those of the same theme.
function mergeChoices(topic) {
  const all = new Set([...(topic.near ?? []).map(([id]) => topicByID.get(id)), ...topic.theme.topics, ...data.topics].map(leadOf));
  return [...all].filter(other => other !== leadOf(topic) && other.theme !== aside);
}

addEventListener("beforeunload", event => {
  takeName();
  if (!remembered && snapshot() !== saved) event.preventDefault();
});
addEventListener("storage", ({ key }) => key === storageKey && showEdits(void recall(), () => {})); // another tab has edited
$("undo").addEventListener("click", undo);
$("discard").addEventListener("click", () => edit(() => restore(unedited)));
$("save").addEventListener("click", saveCodebook);
$("load").addEventListener("click", () => $("codebook-file").click());
$("codebook-file").addEventListener("change", openCodebook);
recall();
drawEditBar();
