// Following links, the keyboard, and the start.

function subjectAt(hash) {
  const [, kind, id] = /^#(theme|topic)-(\d+)(\?|$)/.exec(hash) ?? [];
  return (kind === "theme" ? themeByID : topicByID).get(Number(id));
}

const opensPanel = hash => subjectAt(hash) || /^#documents(\?|$)/.test(hash);

// show opens the panel on what the address names, or closes it.
function show() {
  const panel = $("panel"), query = new URLSearchParams(location.hash.split("?")[1]);
  if (!opensPanel(location.hash)) return panel.close();
  state.subject = subjectAt(location.hash) ?? null;
  state.filter = query.has("group") ? { group: query.get("group") } : {};
  if (["from", "to"].every(end => /^-?\d{1,12}$/.test(query.get(end)))) Object.assign(state.filter, { from: +query.get("from"), to: +query.get("to") });
  if (!panel.open) {
    [$("search").value, state.terms] = ["", []];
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
  if (opensPanel(location.hash)) history.pushState(null, "", location.pathname + location.search);
  $("panel").close();
}

function search() {
  state.terms = plain($("search").value).split(/[\s,]+/).filter(Boolean);
  drawDetail();
  drawDocuments();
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
  if ($("map")) drawMap();
}

document.addEventListener("click", event => {
  const hash = event.target.dataset.link ?? event.target.closest("a")?.getAttribute("href");
  if (event.target === $("panel")) closePanel(); // its backdrop
  if (!hash || !opensPanel(hash) || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  go(hash);
});
document.addEventListener("keydown", event => {
  if (event.key !== "/" || event.target.matches("#search, #name") || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  if (!$("panel").open) go(link(null));
  $("search").focus();
});
addEventListener("scroll", markSection, { passive: true });
addEventListener("popstate", show);
addEventListener("beforeunload", event => codebook() !== saved && event.preventDefault());
$("panel").addEventListener("cancel", closePanel);
$("panel").addEventListener("close", () => $("panel").open || document.body.append($("edits")));
$("close").addEventListener("click", closePanel);
$("search").addEventListener("input", search);
$("undo").addEventListener("click", undo);
$("save").addEventListener("click", saveCodebook);
$("measure")?.addEventListener("change", drawTime);
$("order")?.addEventListener("change", event => {
  state.order = event.target.value;
  drawDocuments();
});
for (const list of document.querySelectorAll("[data-first]")) {
  const items = [...list.children], first = Number(list.dataset.first);
  for (const item of items.slice(first)) item.classList.add("folded");
  list.after(html("button", {
    class: "more", hidden: items.length <= first,
    onclick({ target }) {
      for (const item of items) item.classList.remove("folded");
      items[first].querySelector("a").focus({ preventScroll: true });
      target.hidden = true;
    },
  }, `Show all ${number(items.length)}`));
}

drawPage();
if (data.time) $("volume").append(timeChart(null, data.time.documents, n => count(n, "document")));
if (data.traces) $("traces").append(traceChart("logJoint", "Log probability"), traceChart("topics", "Topics in use"));
if ($("map")) {
  let width = $("map-picture").clientWidth;
  addEventListener("resize", () => {
    if (width !== (width = $("map-picture").clientWidth)) drawMap();
  });
}
show();
markSection();
