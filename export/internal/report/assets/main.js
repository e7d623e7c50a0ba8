// Following links, the keyboard, and the start.

function subjectAt(hash) {
  const [, kind, id] = /^#(theme|topic)-(\d+)(\?|$)/.exec(hash) ?? [];
  return (kind === "theme" ? themeByID : topicByID).get(Number(id));
}

const opensPanel = hash => subjectAt(hash) || /^#documents(\?|$)/.test(hash);

// filterAt returns the filter of an address.
function filterAt(hash) {
  const { from, to, ...filter } = Object.fromEntries(new URLSearchParams(hash.replace(/^[^?]*/, "")));
  return [from, to].every(end => /^-?\d{1,12}$/.test(end)) ? { ...filter, from: Number(from), to: Number(to) } : filter;
}

// show opens the panel on what the address names, or closes it.
function show() {
  const panel = $("panel");
  if (!opensPanel(location.hash)) return panel.close();
  state.subject = subjectAt(location.hash) ?? null;
  state.filter = filterAt(location.hash);
  state.terms = parseQuery($("search").value = state.filter.q ?? "");
  if ($("order")) $("order").value = ["newest", "oldest"].includes(state.filter.order) ? state.filter.order : "";
  if (!panel.open) {
    panel.append($("edits")); // all else is out of reach now
    panel.showModal();
  }
  drawPanel();
  $("pages").scrollTop = 0;
  (state.subject ? $("pages") : $("search")).focus({ preventScroll: true });
}

function go(hash, record = history.pushState) {
  if (location.hash !== hash) record.call(history, null, "", hash);
  show();
}

function closePanel() {
  if (opensPanel(location.hash)) history.pushState(null, "", location.href.split("#")[0]);
  $("panel").close();
}

// refine changes the filter, and the address with it.
function refine(changes, record = history.replaceState) {
  const hash = link(state.subject, { ...state.filter, ...changes });
  record.call(history, null, "", hash);
  state.filter = filterAt(hash);
  state.terms = parseQuery(state.filter.q);
  drawDetail();
  drawDocuments();
}

// setMedium tells the lists and the map that they are on "paper" or on the "screen".
function setMedium(medium) {
  if ($("columns")) drawColumns(medium === "paper");
  for (const list of document.querySelectorAll(".batches")) list.dispatchEvent(new Event(medium));
  if ($("map")) medium === "paper" ? drawMap(680, 760) : drawMap(); // the width of A4 within its margins
}

function markSection() {
  const links = [...document.querySelectorAll("nav a:not(#find)")];
  const here = links.findLast(a => $(a.hash.slice(1)).getBoundingClientRect().top < Math.min(innerHeight / 2, 320)) ?? links[0];
  for (const a of links) a.removeAttribute("aria-current");
  here.setAttribute("aria-current", "true");
}

function drawPage() {
  drawThemes();
  drawNames();
  if (data.time) drawTime();
  if (data.groups) drawGroups();
  if ($("columns")) drawColumns();
  if ($("map")) drawMap();
}

document.addEventListener("click", event => {
  const target = event.target.closest("[data-link], a"), hash = target?.dataset.link ?? target?.getAttribute("href");
  if (event.target === $("panel")) closePanel(); // its backdrop
  if (!hash || !opensPanel(hash) || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  // Within the panel a link adds to the filter, unless it is marked as exact.
  go(target.matches("#panel :not([data-exact])") ? link(subjectAt(hash), { ...state.filter, ...filterAt(hash) }) : hash);
});
document.addEventListener("keydown", event => {
  if (event.key !== "/" || event.target.matches("#search, #name") || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  if (!$("panel").open) go(link(null));
  $("search").focus();
});
addEventListener("scroll", markSection, { passive: true });
addEventListener("popstate", show);
addEventListener("beforeprint", () => setMedium("paper"));
addEventListener("afterprint", () => setMedium("screen"));
$("panel").addEventListener("cancel", closePanel);
$("panel").addEventListener("close", () => $("panel").open || document.body.append($("edits")));
$("close").addEventListener("click", closePanel);
$("search").addEventListener("input", event => refine({ q: event.target.value || undefined }));
$("measure")?.addEventListener("change", drawTime);
$("order")?.addEventListener("change", event => refine({ order: event.target.value || undefined }));
for (const list of document.querySelectorAll("[data-first]")) {
  const items = [...list.children], first = Number(list.dataset.first);
  for (const item of items.slice(first)) item.classList.add("folded");
  list.after(html("button", {
    class: "more", hidden: items.length <= first,
    onclick({ target }) {
      for (const item of items) item.classList.remove("folded");
      target.hidden = true;
      focusOn(items.slice(first).find(item => item.offsetParent) ?? list);
    },
  }, `Show all ${number(items.length)}`));
}

if ($("columns")) startColumns();
drawPage();
if (data.time) $("volume").append(timeChart(null, data.time.documents, { unit: "document" }));
if ($("events")) document.querySelector(".timeline").after(eventTools());
addEventListener("resize", markWideTables);
for (const table of document.querySelectorAll(".facts")) {
  table.after(html("div", { class: "tools" }, copyButton(() => [...table.rows].map(row => [...row.cells].map(cell => cell.textContent)))));
}
if (data.traces) $("traces").append(traceChart("logJoint", "Log probability"), traceChart("topics", "Topics in use"));
if ($("map")) {
  let width = $("map-picture").clientWidth;
  addEventListener("resize", () => {
    if (width !== (width = $("map-picture").clientWidth)) drawMap();
  });
}
show();
markSection();
if ($("panel").open) {
  // A frame that is being written holds back the load event, which is when a program prints the page.
  const frame = document.body.appendChild(html("iframe", { hidden: "" }));
  frame.contentDocument?.open();
  documents().finally(() => setTimeout(() => {
    frame.contentDocument?.close();
    frame.remove();
  }));
}
