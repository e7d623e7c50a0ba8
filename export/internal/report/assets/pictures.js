// Pictures for slides. Each is an SVG that stands alone: on white, with its title, legend and source,
// and with plain attributes in place of styles, which is what presentation programs read.

const slide = { width: 1600, height: 900, edge: 64, top: 170, foot: 110, ink: "#1a2433", quiet: "#5f6875", rule: "#e4e1da", blue: "#126bc0" };
const slideFont = "Helvetica, Arial, 'Liberation Sans', sans-serif";

const pixel = document.createElement("canvas").getContext("2d", { willReadFrequently: true });

// hex returns any CSS colour, at some strength on white, as #rrggbb.
function hex(colour, strength = 1) {
  pixel.fillStyle = colour;
  pixel.fillRect(0, 0, 1, 1);
  const [red, green, blue] = pixel.getImageData(0, 0, 1, 1).data;
  return `#${[red, green, blue].map(v => Math.round(255 - strength * (255 - v)).toString(16).padStart(2, "0")).join("")}`;
}

const slideName = subject => subject.name + (isUnstable(subject) ? " (unstable)" : "");
const inkOf = (subject, strength) => hex(subject ? themeOf(subject).colour : slide.blue, strength);
const box = (x, y, width, height, fill) => svg("rect", { x, y, width, height, fill });
const stroke = (points, colour, width) => svg("polyline", { points: points.join(" "), fill: "none", stroke: colour, "stroke-width": width, "stroke-linejoin": "round" });

// lettering is a line of text, cut to the room that it has.
const lettering = (text, x, y, { size = 22, room = Infinity, bold, anchor, fill = slide.ink, transform } = {}) =>
  svg("text", { x, y, fill, transform, "font-size": size, "font-weight": bold && "bold", "text-anchor": anchor }, fitted(text, room, `${bold ? "bold " : ""}${size}px`, slideFont));

// framed puts a drawing between its heading and its legend, whose entries are a text and perhaps a colour.
function framed({ title, subtitle }, { marks, legend = [], height = slide.height }) {
  const { width, edge, quiet } = slide, room = width - 2 * edge;
  let x = edge;
  const keys = legend.filter(Boolean).map(([text, colour]) => {
    const start = x, indent = colour ? 28 : 0;
    x += indent + widthOf(text, "20px", slideFont) + 36;
    return [colour && box(start, height - 77, 20, 20, colour), lettering(text, start + indent, height - 60, { size: 20, room: width - edge - start - indent })];
  });
  return svg("svg", { width, height, viewBox: `0 0 ${width} ${height}`, "font-family": slideFont, role: "img" },
    svg("title", {}, `${title}: ${subtitle}`), box(0, 0, width, height, "#ffffff"),
    lettering(title, edge, 84, { size: 42, bold: true, room }), lettering(subtitle, edge, 126, { size: 24, fill: quiet, room }),
    marks, keys, lettering(`${document.title} · ${count(data.fitted, "document")}`, edge, height - 24, { size: 17, fill: quiet, room }));
}

// ticks returns round values from low to high, about five of them.
function ticks(low, high, least = 0) {
  const rough = Math.max((high - low) / 6, least) || 1, power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find(factor => factor * power >= rough), first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => Number(((first + i) * step + 0).toPrecision(12)));
}

const roundPercent = share => `${Number((100 * share).toPrecision(6))}%`;

// plot returns a chart's grid and labels, and the functions that place a value in it.
function plot({ low = 0, high, format, least, span: [first, last], labels }) {
  const values = ticks(low, high, least), bottom = slide.height - slide.foot - 40, right = slide.width - slide.edge;
  const left = slide.edge + 12 + largest(values.map(value => widthOf(format(value), "20px", slideFont)));
  const x = at => left + (right - left) * (at - first) / (last - first || 1);
  const y = value => bottom - (bottom - slide.top) * (clamp(value, low, high) - low) / (high - low || 1);
  const grid = [
    values.map(value => [box(left, y(value), right - left, 1, slide.rule), lettering(format(value), left - 12, y(value) + 7, { size: 20, anchor: "end", fill: slide.quiet })]),
    box(left, bottom, right - left, 2, slide.quiet),
    labels.map(([at, text]) => [box(x(at), bottom, 1, 8, slide.quiet), axisLabel(text, x(at), bottom + 32)]),
  ];
  return { x, y, grid };
}

const axisLabel = (text, x, y) =>
  lettering(text, Math.min(x, slide.width - 8 - widthOf(text, "20px", slideFont) / 2), y, { size: 20, anchor: "middle", fill: slide.quiet });

// somePeriods are few enough to be named along an axis.
const somePeriods = () => data.time.names.map((_, i) => i).filter(i => i % Math.ceil(data.time.names.length / 6) === 0);

// timeDrawing is the large form of timeChart.
function timeDrawing(subject, values, { unit, top, thin, intervals }) {
  const high = 1.05 * top || 1, [ink, pale] = [inkOf(subject), inkOf(subject, 0.24)];
  const { x, y, grid } = plot({
    high, format: unit ? number : roundPercent, least: unit && 1, span: [0, values.length], labels: somePeriods().map(i => [i + 0.5, periodName(i)]),
  });
  const course = heights => heights.flatMap((value, i) => (data.time.documents[i] ? [[x(i + 0.5), y(value)]] : []));
  const marks = intervals ? [
    svg("polygon", { points: [...course(intervals.map(ends => ends[1])), ...course(intervals.map(ends => ends[0])).reverse()].join(" "), fill: pale }),
    grid, stroke(course(values), ink, 4),
  ] : [grid, values.map((value, i) => box(x(i + 0.08), y(value), x(0.84) - x(0), y(0) - y(value), thin(i) ? pale : ink))];
  const faint = intervals ? "95% interval" : values.some((value, i) => value && thin(i)) && `A ${data.time.unit} with few documents`;
  return {
    marks,
    legend: [
      [unit ? `Number of ${unit}s` : "Share of words", ink], faint && [faint, pale],
      largest(values) > high && ["Peaks that rest on few documents are cut off at the top."],
    ],
  };
}

// rowLayout gives each of some rows its place. The picture grows if they are too many for a slide.
function rowLayout(rows, reserved = 0) {
  const top = slide.top + reserved, pitch = clamp((slide.height - top - slide.foot) / rows, 24, 64);
  return { pitch, size: Math.min(24, Math.floor(0.72 * pitch)), middle: i => top + (i + 0.5) * pitch, height: Math.max(slide.height, Math.ceil(top + rows * pitch + slide.foot)) };
}

const mostRows = 100, rowsOnASlide = 25;
const firstRows = (rows, all) => rows.length < all.length && [`These are the first ${rows.length} of ${number(all.length)}.`];

// rowNames sets names against the left of what they name, and returns where that starts.
function rowNames(names, { size, middle }, most = 620) {
  const room = Math.min(most, Math.ceil(largest(names.map(name => widthOf(name, `${size}px`, slideFont))))), end = slide.edge + room;
  return { left: end + 20, marks: names.map((name, i) => lettering(name, end, middle(i) + 0.35 * size, { size, room, anchor: "end" })) };
}

// barDrawing draws rows that have a name, a value, its text and a subject for the
// colour, and perhaps a pale bar behind or the ends of an interval. Points in place of bars need no zero.
function barDrawing(all, { legend = [], most = mostRows, points = false }) {
  const rows = all.slice(0, most), layout = rowLayout(rows.length), { pitch, size, middle, height } = layout;
  const { left, marks } = rowNames(rows.map(row => row.name), layout), right = slide.width - slide.edge - 130;
  const reach = rows.flatMap(row => [row.value, ...(points ? [] : [0, row.pale ?? 0]), ...(row.ends ?? [])]), low = -largest(reach.map(v => -v)), high = largest(reach);
  const x = value => left + (right - left) * (value - low) / (high - low || 1);
  const bar = (i, from, to, thickness, fill) => box(Math.min(x(from), x(to)), middle(i) - thickness / 2, Math.max(2, Math.abs(x(to) - x(from))), thickness, fill);
  marks.push(points && low < 0 && high > 0 && box(x(0), slide.top, 1, rows.length * pitch, slide.quiet), rows.map(({ subject, value, text, pale, ends, bold }, i) => [
    !points && [pale > 0 && bar(i, 0, pale, 0.62 * pitch, inkOf(subject, 0.28)), bar(i, 0, value, 0.62 * pitch, inkOf(subject))],
    ends && bar(i, ...ends, 3, slide.ink), points && svg("circle", { cx: x(value), cy: middle(i), r: 9, fill: inkOf(subject) }),
    lettering(text, x(Math.max(value, pale ?? value, ends?.[1] ?? value)) + 16, middle(i) + 0.35 * size, { size, bold, fill: bold ? slide.ink : slide.quiet }),
  ]));
  return { marks, height, legend: [firstRows(rows, all), rows.some(row => row.ends) && ["Lines are 95% intervals."], ...legend] };
}

// eventDrawing draws rows that have a subject, a text and a stretch of time.
function eventDrawing(rows) {
  const layout = rowLayout(rows.length, 30), { pitch, size, middle, height } = layout, { starts } = data.time;
  const { left, marks } = rowNames(rows.map(row => row.subject.name), layout, 420), right = slide.width - slide.edge;
  const x = time => left + (right - left) * clamp((time - starts[0]) / (starts.at(-1) - starts[0]), 0, 1);
  marks.push(
    somePeriods().map(i => [box(x(starts[i]), slide.top + 24, 1, rows.length * pitch + 6, slide.rule), axisLabel(periodName(i), x(starts[i]), slide.top + 14)]),
    rows.map(({ subject, from, to, text }, i) => {
      const before = x(from) - left > right - x(to);
      return [
        box(x(from), middle(i) - 0.3 * pitch, Math.max(5, x(to) - x(from)), 0.6 * pitch, inkOf(subject)),
        lettering(text, before ? x(from) - 10 : x(to) + 14, middle(i) + 0.3 * size,
          { size: Math.min(size, 17), fill: slide.quiet, anchor: before && "end", room: Math.max(x(from) - left, right - x(to)) - 14 }),
      ];
    }));
  return { marks, height, legend: [["A bar is the time of a burst, in the colour of its topic’s theme."]] };
}

// gridDrawing draws a table of shaded cells. A row has a name and cells, and a cell a text, a depth and perhaps bold.
function gridDrawing(names, all, legend) {
  const rows = all.slice(0, mostRows), slanted = names.length > 7, layout = rowLayout(rows.length, slanted ? 110 : 36), { pitch, size, middle, height } = layout;
  const { left, marks } = rowNames(rows.map(row => row.name), layout, 440), across = (slide.width - slide.edge - (slanted ? 60 : 0) - left) / names.length;
  const centre = j => left + (j + 0.5) * across, head = middle(-0.5) - 10;
  marks.push(
    names.map((name, j) => lettering(name, centre(j), head,
      slanted ? { size: 18, room: 170, transform: `rotate(-45 ${centre(j)} ${head})` } : { size: 20, room: across - 8, anchor: "middle" })),
    rows.map((row, i) => row.cells.map(({ text, depth, bold, faint }, j) => [
      box(centre(j) - across / 2 + 1, middle(i) - pitch / 2 + 1, across - 2, pitch - 2, hex(slide.blue, depth)),
      text && lettering(text, centre(j), middle(i) + 0.35 * size, { size, bold, anchor: "middle", fill: faint ? "#9aa0a8" : slide.ink }),
    ])));
  return { marks, height, legend: [...legend, firstRows(rows, all)] };
}

function cloudDrawing(subject) {
  const [width, height] = data.cloudSize, scale = (slide.height - slide.top - slide.foot + 30) / height;
  return {
    marks: svg("g", { transform: `translate(${(slide.width - scale * width) / 2} ${slide.top - 20}) scale(${scale})`, "font-weight": "bold" },
      subject.cloud.map(([text, x, y, size, textLength, colour]) =>
        svg("text", { x, y, "font-size": size, textLength, lengthAdjust: "spacingAndGlyphs", fill: data.inks[colour] }, text))),
    legend: [["The larger a word, the more often it is used here. Colour only sets neighbours apart."]],
  };
}

// mapDrawing has the themes' names in a key as well, since not every program can set text along a ring.
function mapDrawing() {
  const keyWidth = 400, width = slide.width - 2 * slide.edge - keyWidth - 24, { picture, rings, remark } = mapOf(width, 860);
  const [left, top, across, down] = picture.getAttribute("viewBox").split(" ").map(Number), layout = rowLayout(rings.length);
  const scale = Math.min(width / across, Math.max(1, (layout.height - slide.top - slide.foot) / down));
  for (const [i, ring] of [...picture.children].entries()) {
    const ink = strength => inkOf(rings[i].theme, strength), paint = (selector, attributes) => ring.querySelectorAll(selector).forEach(mark => fill(mark, attributes, []));
    paint(".ring circle", { fill: ink(0.09) });
    paint(".topic circle", { fill: ink(0.52) });
    paint(".vague circle", { fill: "#ffffff", stroke: ink(1), "stroke-dasharray": "3 2" });
    paint(".ring text", { "font-size": 12.5, "font-weight": "bold" });
    paint("path", { fill: "none" });
    for (const each of ring.querySelectorAll("textPath")) each.setAttributeNS("http://www.w3.org/1999/xlink", "xlink:href", each.getAttribute("href"));
    for (const each of ring.querySelectorAll("a")) each.replaceWith(...[...each.children].filter(child => child.tagName !== "title"));
    ring.removeAttribute("style");
  }
  const keyLeft = slide.width - slide.edge - keyWidth, size = Math.min(layout.size, 20);
  return {
    marks: [
      svg("g", { transform: `translate(${slide.edge} ${slide.top}) scale(${scale}) translate(${-left} ${-top})`, fill: slide.ink, "text-anchor": "middle" }, [...picture.children]),
      rings.map(({ theme }, i) => [
        box(keyLeft, layout.middle(i) - 8, 16, 16, inkOf(theme, 0.52)), lettering(slideName(theme), keyLeft + 26, layout.middle(i) + 0.35 * size, { size, room: keyWidth - 26 }),
      ]),
    ],
    height: Math.max(layout.height, Math.ceil(slide.top + scale * down + slide.foot)),
    legend: [[`A ring is a theme, and a circle a topic whose area is its size. Hollow topics are vague. Only closeness has meaning. ${remark}`]],
  };
}

function traceDrawing(field, low, high, span) {
  const { x, y, grid } = plot({ low, high, span, least: 1, format: number, labels: ticks(...span, 1).map(sweep => [sweep, number(sweep)]) });
  const [kept, other] = [inkOf(null), inkOf(null, 0.3)];
  return {
    marks: [grid, [...data.traces].sort((a, b) => a.kept - b.kept).map(trace => stroke(trace[field].map((v, i) => [x(trace.sweeps[i]), y(v)]), trace.kept ? kept : other, 3))],
    legend: [[data.traces.length > 1 ? "The best chain" : "The chain", kept], data.traces.length > 1 && ["Other chains", other]],
  };
}

