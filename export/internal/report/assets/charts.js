// Small charts. They stretch to their box; their labels are ordinary text.

const months = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");

// periodName turns "2015-03-09 14:00" into "9 Mar 2015 14:00", and "2015-Q1" into "Q1 2015".
function periodName(i) {
  const [date, clock] = data.time.names[i].split(" ");
  const [year, month, day] = date.split("-");
  return [day && +day, months[month - 1] ?? month, year, clock].filter(Boolean).join(" ");
}

// momentName writes a time in seconds, with the clock if asked.
function momentName(seconds, clock) {
  const t = new Date(1000 * seconds);
  return `${t.getUTCDate()} ${months[t.getUTCMonth()]} ${t.getUTCFullYear()}${clock ? ` ${t.toISOString().slice(11, 16)}` : ""}`;
}

const day = 86400;

function spanName(from, to) {
  if (from % day || to % day) return `${momentName(from, true)} to ${momentName(to, true)}`;
  return to - from > day ? `${momentName(from)} to ${momentName(to - 1)}` : momentName(from);
}

const axis = (...labels) => html("div", { class: "axis" }, labels.map(label => html("span", {}, label)));

// tokensBy returns a subject's tokens in each period or group, by "time" or "groups".
function tokensBy(subject, field) {
  if (subject.kind === "theme" && !subject.edited && subject[field]) return subject[field];
  const members = membersOf(subject);
  if (members.some(topic => topic.trimmed && !topic[field])) return null;
  return data[field].tokens.map((_, i) => total(members, topic => topic[field]?.[i] ?? 0));
}

const sharesBy = (subject, field) => tokensBy(subject, field)?.map((n, i) => n && n / data[field].tokens[i]);

// intervalsBy returns the low and high ends of those shares, if they are known.
const intervalsBy = (subject, field) => !subject.edited && subject.intervals?.[field]?.map(ends => ends.map(end => end / 10000));

const withInterval = (share, ends) => percent(share) + (ends ? ` (${percent(ends[0])} to ${percent(ends[1])})` : "");

// A period is thin if a few documents could swing its shares.
const thinBelow = data.time && Math.min(30, largest(data.time.documents) / 10);
const isThin = i => data.time.documents[i] < thinBelow;

// peakOf returns the period of the highest value, passing over thin ones if it can.
function peakOf(values, thin) {
  const solid = values.map((value, i) => (thin(i) ? 0 : value));
  const scale = largest(solid) > 0 ? solid : values;
  return scale.indexOf(largest(scale));
}

// points places values in a chart that is 100 high, leaving out the periods with no document.
const points = (values, top) =>
  values.flatMap((value, i) => (data.time.documents[i] ? [`${i + 0.5},${(100 - 100 * value / (top || 1)).toFixed(1)}`] : []));

function sparkline(subject) {
  const shares = sharesBy(subject, "time");
  if (!shares) return null;
  const top = 1.05 * shares[peakOf(shares, isThin)];
  const course = points(shares.map(share => Math.min(share, top)), top);
  return svg("svg", { class: "spark", viewBox: `0 0 ${shares.length} 100`, preserveAspectRatio: "none", "aria-hidden": true },
    svg("polygon", { points: ["0.5,100", ...course, `${shares.length - 0.5},100`].join(" ") }), svg("polyline", { points: course.join(" ") }));
}

// timeChart draws a line within a band if it has intervals, and else bars. The
// caption names the peak, or the period under the pointer or the arrow keys. A
// click or Enter leads to that period's documents. The values are counts of a unit, or else shares.
function timeChart(subject, values, { unit, thin = () => false, intervals, filter = {} }) {
  const peak = peakOf(values, thin), starts = data.time.starts, describe = unit ? n => count(n, unit) : withInterval;
  const top = intervals ? Math.min(intervals[peak][1], 1.5 * values[peak]) : values[peak];
  const marks = intervals ? [
    svg("polygon", { points: [...points(intervals.map(ends => ends[1]), top), ...points(intervals.map(ends => ends[0]), top).reverse()].join(" ") }),
    svg("polyline", { points: points(values, top).join(" ") }),
  ] : values.map((value, i) => {
    const height = value && clamp(100 * value / top, 1, 100);
    return svg("rect", { x: i + 0.08, y: 100 - height, width: 0.84, height, class: thin(i) && "thin" });
  });
  const within = values.flatMap((_, i) => (starts[i + 1] > filter.from && starts[i] < filter.to ? [i] : []));
  const shade = within.length > 0 && svg("rect", { class: "within", x: within[0], width: within.length, height: 100 });
  const cursor = svg("rect", { class: "cursor", width: 0, height: 100 });
  const caption = html("figcaption", { "aria-live": "polite" });
  let chosen = null;
  function choose(i) {
    chosen = i === null ? null : clamp(i, 0, values.length - 1);
    const at = chosen ?? peak;
    fill(cursor, { x: at, width: chosen === null ? 0 : 1 }, []);
    const when = (data.time.unit === "week" ? "week of " : "") + periodName(at);
    const value = data.time.documents[at] ? describe(values[at], chosen !== null && intervals?.[at]) : "No documents";
    caption.textContent = `${chosen === null ? "Peak: " : ""}${value}, ${when}`;
  }
  function point(event) {
    const box = plot.getBoundingClientRect();
    choose(Math.floor(values.length * (event.clientX - box.left) / box.width));
  }
  const open = () => go(link(subject, { ...filter, from: starts[chosen ?? peak], to: starts[(chosen ?? peak) + 1] }));
  const plot = svg("svg", {
    viewBox: `0 0 ${values.length} 100`, preserveAspectRatio: "none", tabindex: 0,
    role: "img", "aria-label": "A chart by period; the left and right arrow keys read it, and Enter shows the documents",
    onpointermove: point, onpointerleave: () => choose(null), onblur: () => choose(null),
    onclick(event) {
      point(event);
      open();
    },
    onkeydown(event) {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      if (step) choose((chosen ?? peak) + step);
      if (event.key !== "Enter") return;
      event.preventDefault();
      open();
    },
  }, shade, marks, cursor);
  choose(null);
  return html("figure", { class: "chart", style: tint(subject) }, caption, plot, axis(periodName(0), periodName(values.length - 1)), tools({
    title: subject ? slideName(subject) : "All documents",
    subtitle: unit ? `Number of ${unit}s in each ${data.time.unit}` : `Share of each ${data.time.unit}’s words`,
    drawing: () => timeDrawing(subject, values, { unit, top, thin, intervals }),
    table: () => [
      ["Period", unit ? `Number of ${unit}s` : "Share of words", ...(intervals ? ["Low (95%)", "High (95%)"] : [])],
      ...values.map((value, i) => [data.time.names[i], ...(unit ? [value] : [value, ...(intervals?.[i] ?? [])].map(share => (data.time.documents[i] ? percentCell(share) : "")))]),
    ],
  }));
}

function subjectTimeChart(subject, measure, filter) {
  const tokens = tokensBy(subject, "time");
  if (!tokens) return note("Left out to keep the page small.");
  if (!tokens.some(Boolean)) return note("No dated documents.");
  if (measure === "count") return timeChart(subject, tokens, { unit: "word" });
  return timeChart(subject, sharesBy(subject, "time"), { thin: isThin, intervals: intervalsBy(subject, "time") || null, filter });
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
    axis(`sweep ${first}`, number(last)),
    tools({ title, subtitle: "By sweep of the sampler", drawing: () => traceDrawing(field, low, high, [first, last]) }));
}

// barRow is a table row with two bars from the left, one dark and one pale, or
// with a dark bar and a whisker. All are fractions of the column's width.
const barRow = (name, title, value, { dark, pale, whisker }) =>
  html("tr", { title },
    html("th", { scope: "row" }, name),
    html("td", {}, html("span", { class: "track" },
      pale && html("span", { class: "bar pale", style: `width:${100 * pale}%` }),
      html("span", { class: "bar", style: `width:${100 * dark}%` }),
      whisker && html("span", { class: "whisker", style: `left:${100 * whisker[0]}%;width:${100 * (whisker[1] - whisker[0])}%` }))),
    html("td", { class: "value" }, value));

