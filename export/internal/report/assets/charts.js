// Small charts. They stretch to their box; their labels are ordinary text.

const months = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");

// periodName turns "2015-03-09 14:00" into "9 Mar 2015 14:00".
function periodName(i) {
  const [date, clock] = data.time.names[i].split(" ");
  const [year, month, day] = date.split("-");
  return [day && +day, months[month - 1], year, clock].filter(Boolean).join(" ");
}

const axis = (...labels) => html("div", { class: "axis" }, labels.map(label => html("span", {}, label)));

// A period is thin if a few documents could swing its shares.
const thinBelow = data.time && Math.min(30, largest(data.time.documents) / 10);
const isThin = i => data.time.documents[i] < thinBelow;

// timeChart draws a bar for each period. The caption names the peak, or the bar
// under the pointer or the arrow keys. Thin periods don't set the scale.
function timeChart(values, describe, thin = () => false) {
  const solid = values.map((value, i) => (thin(i) ? 0 : value));
  const scale = largest(solid) > 0 ? solid : values;
  const top = largest(scale);
  const peak = scale.indexOf(top);
  const bars = values.map((value, i) => {
    const height = value && clamp(100 * value / top, 1, 100);
    return svg("rect", { x: i + 0.08, y: 100 - height, width: 0.84, height, class: thin(i) ? "thin" : null });
  });
  const caption = html("figcaption", { "aria-live": "polite" });
  let chosen = null;
  function choose(i) {
    bars[chosen]?.classList.remove("chosen");
    chosen = i === null ? null : clamp(i, 0, bars.length - 1);
    bars[chosen]?.classList.add("chosen");
    const at = chosen ?? peak;
    const when = (data.time.unit === "week" ? "week of " : "") + periodName(at);
    caption.textContent = `${chosen === null ? "Peak: " : ""}${describe(values[at])}, ${when}`;
  }
  function point(event) {
    const box = plot.getBoundingClientRect();
    choose(Math.floor(bars.length * (event.clientX - box.left) / box.width));
  }
  const plot = svg("svg", {
    viewBox: `0 0 ${bars.length} 100`, preserveAspectRatio: "none", tabindex: 0,
    role: "img", "aria-label": "Bars by period; the left and right arrow keys read them",
    onpointermove: point, onpointerdown: point, onpointerleave: () => choose(null), onblur: () => choose(null),
    onkeydown(event) {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      if (step) choose((chosen ?? peak) + step);
    },
  }, bars);
  choose(null);
  return html("figure", { class: "chart" }, caption, plot, axis(periodName(0), periodName(bars.length - 1)));
}

function topicTimeChart(topic, measure) {
  if (!topic.time) return html("p", { class: "note" }, topic.trimmed ? "Left out to keep the page small." : "No dated documents.");
  if (measure === "count") return timeChart(topic.time, n => count(n, "word"));
  return timeChart(topic.time.map((n, i) => n && n / data.time.tokens[i]), percent, isThin);
}

// traceChart draws one quantity of every chain against the sweep.
function traceChart(field, title) {
  const values = data.traces.flatMap(trace => trace[field]);
  const high = largest(values);
  const low = field === "topics" ? 0 : -largest(values.map(v => -v));
  const first = data.traces[0].sweeps[0];
  const last = largest(data.traces.map(trace => trace.sweeps.at(-1)));
  const lines = [...data.traces].sort((a, b) => a.kept - b.kept).map(trace => svg("polyline", {
    class: trace.kept ? "kept" : null,
    points: trace[field].map((v, i) => `${100 * (trace.sweeps[i] - first) / (last - first || 1)},${96 * (high - v) / (high - low || 1)}`).join(" "),
  }));
  const caption = field === "topics" ? `${title} (peak ${number(high)})` : title;
  return html("figure", { class: "chart" },
    html("figcaption", {}, caption),
    svg("svg", { viewBox: "0 0 100 100", preserveAspectRatio: "none", role: "img", "aria-label": `${title} by sweep` }, lines),
    axis(`sweep ${first}`, number(last)));
}

// barRow is a table row whose dark bar, part, lies within a pale one, whole.
// Both are fractions of the column's width.
const barRow = (name, title, part, whole, value) =>
  html("tr", { title },
    html("th", { scope: "row" }, isolated(name)),
    html("td", {}, html("span", { class: "bar", style: `width:${100 * whole}%` }, html("span", { class: "bar", style: `width:${100 * part / whole}%` }))),
    html("td", { class: "value" }, value));

