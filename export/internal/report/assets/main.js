// Choosing a topic, the keyboard, and the start.

// markLinks shows the chosen topic, and the search's misses, in the list and on the map.
function markLinks() {
  for (const a of document.querySelectorAll("#lists a, #map a")) {
    const topic = topicAt(a.getAttribute("href"));
    if (topic === state.topic) a.setAttribute("aria-current", "true");
    else a.removeAttribute("aria-current");
    a.classList.toggle("missed", state.found?.has(topic) === false);
  }
}

const topicAt = hash => byID.get(Number(/^#topic-(\d+)$/.exec(hash)?.[1]));

function select(topic) {
  state.topic = topic;
  drawTopic();
  markLinks();
  const line = $(state.found ? "hits" : "all").querySelector("[aria-current]");
  if (!line) return;
  line.closest("details")?.setAttribute("open", "");
  // Not scrollIntoView, which would move the page too.
  const pane = $("lists");
  pane.scrollTop = clamp(pane.scrollTop, line.offsetTop + 2 * line.offsetHeight - pane.clientHeight, line.offsetTop);
}

// visit chooses a topic without adding to the browser's history.
function visit(topic) {
  history.replaceState(null, "", link(topic));
  select(topic);
}

function reveal() {
  const top = $("topic").getBoundingClientRect().top;
  if (top < 0 || top > innerHeight / 2) $("topic").scrollIntoView();
}

function followLink(event) {
  const a = event.target.closest("a");
  const topic = topicAt(a?.getAttribute("href"));
  if (!topic || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  const beside = $("lists").contains(a) && !narrow.matches;
  if (location.hash !== link(topic)) history.pushState(null, "", link(topic));
  select(topic);
  reveal();
  if (!beside) $("topic").focus({ preventScroll: true });
}

// moveInList lets the arrow keys walk from the search box through the list.
function moveInList(event) {
  const lines = [...$("lists").querySelectorAll("a")].filter(a => a.offsetParent && !a.closest("details:not([open])"));
  const at = lines.indexOf(event.target);
  const keys = at < 0 ? { ArrowDown: 0 } : { ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: lines.length - 1 };
  if (event.target === $("search") && event.key === "Enter") lines[0]?.click();
  if (!(event.key in keys) || at < 0 && event.target !== $("search")) return;
  event.preventDefault();
  const line = lines[keys[event.key]];
  if (line) visit(topicAt(line.hash));
  (line ?? (at === 0 ? $("search") : event.target)).focus();
}

// rove leaves one link of a long run in the Tab order; the arrow keys reach the rest.
function rove(container) {
  container.addEventListener("keydown", event => {
    if (event.key !== "Tab" || !event.target.matches("a")) return;
    const others = [...container.querySelectorAll("a")].filter(a => a !== event.target);
    for (const a of others) a.setAttribute("tabindex", -1);
    setTimeout(() => others.forEach(a => a.removeAttribute("tabindex")));
  });
}

function moveOnMap(event) {
  const step = { ArrowRight: "nextSibling", ArrowDown: "nextSibling", ArrowLeft: "previousSibling", ArrowUp: "previousSibling" }[event.key];
  if (!event.target[step]?.matches("a")) return;
  event.preventDefault();
  event.target[step].focus();
}

function markSection() {
  const links = [...document.querySelectorAll("nav a")];
  const here = links.findLast(a => $(a.hash.slice(1)).getBoundingClientRect().top < innerHeight / 2) ?? links[0];
  for (const a of links) a.removeAttribute("aria-current");
  here.setAttribute("aria-current", "true");
}

document.addEventListener("click", followLink);
document.addEventListener("keydown", event => {
  if (event.key !== "/" || event.target === $("search") || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  $("search").focus();
});
addEventListener("scroll", markSection, { passive: true });
addEventListener("popstate", () => select(topicAt(location.hash) ?? (location.hash ? state.topic : data.topics[0])));
$("search").addEventListener("input", search);
$("index").addEventListener("keydown", moveInList);
$("unfold")?.addEventListener("click", () => {
  $("list").classList.add("whole-list");
  $("unfold").hidden = true;
  $("list").querySelector("li:nth-child(11) a").focus();
});
rove($("lists"));

select(topicAt(location.hash) ?? state.topic);
if (data.time) drawTime();
if (data.groups) drawGroups();
if (data.traces) $("traces").append(traceChart("logJoint", "Log probability"), traceChart("topics", "Topics in use"));
if ($("map")) {
  let width = $("map-picture").clientWidth;
  drawMap();
  rove($("map"));
  $("map").addEventListener("keydown", moveOnMap);
  addEventListener("resize", () => {
    if (width !== (width = $("map-picture").clientWidth)) drawMap();
  });
}
if (topicAt(location.hash)) reveal();
markSection();
