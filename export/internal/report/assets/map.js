// The map. It is laid out here, not beforehand, because it must suit the
// screen's width and follow the reader's edits.

const distance = (x, y) => Math.sqrt(x * x + y * y); // several times as fast as Math.hypot

// pack places circles, given largest first, so that none overlap. Each touches
// an earlier one, where it is nearest to the middle and to those that it is like.
function pack(circles, likeness, { halfWidth = Infinity, flatness = 1 } = {}) {
  const turns = Array.from({ length: 24 }, (_, i) => [Math.cos(i * Math.PI / 12), Math.sin(i * Math.PI / 12)]);
  circles.forEach((c, n) => {
    const placed = circles.slice(0, n);
    const friends = placed.map(other => [other, likeness(c, other)]).filter(([, pull]) => pull > 0);
    const pull = 0.35 / (total(friends, ([, pull]) => pull) || 1);
    let best = { x: 0, y: 0, cost: Infinity };
    for (const beside of placed) {
      for (const [dx, dy] of turns) {
        const x = beside.x + dx * (beside.r + c.r), y = beside.y + dy * (beside.r + c.r);
        let cost = distance(x, flatness * y) + 1000 * Math.max(0, Math.abs(x) + c.r - halfWidth);
        if (cost >= best.cost || placed.some(other => distance(x - other.x, y - other.y) < other.r + c.r - 0.01)) continue;
        cost += pull * total(friends, ([other, weight]) => weight * distance(x - other.x, y - other.y));
        if (cost < best.cost) best = { x, y, cost };
      }
    }
    Object.assign(c, best);
  });
}

// enclose moves circles so that the least circle around them has its middle at
// the origin, and returns its radius (Bădoiu and Clarkson, 2003).
function enclose(circles) {
  const reach = c => distance(c.x, c.y) + c.r;
  for (let step = 2; step < 200; step++) {
    const far = circles.reduce((a, b) => (reach(b) > reach(a) ? b : a)), length = distance(far.x, far.y);
    const shift = length && reach(far) / length / step, dx = shift * far.x, dy = shift * far.y;
    for (const c of circles) Object.assign(c, { x: c.x - dx, y: c.y - dy });
  }
  return largest(circles.map(reach));
}

const overlap = (a, b) => a.near?.find(([id]) => id === b.id)?.[1] ?? 0;

function drawMap(width = $("map-picture").clientWidth, height = narrow.matches ? 900 : 760) {
  const { picture, remark } = mapOf(width, height);
  refill($("map-picture"), picture);
  $("map-note").textContent = remark;
  refill($("map-tools"), picture && tools({ title: "Map of the topics", subtitle: "Topics that share words tend to lie together", drawing: mapDrawing }));
}

// mapOf lays out a map of a width, and of about a height.
function mapOf(width, height) {
  const rim = 19, gap = 1.5;
  const shown = themes.filter(theme => theme.tokens).slice(0, 60).map((theme, _, all) => ({ theme, topics: theme.topics.slice(0, clamp(600 / all.length, 20, 100)) }));
  if (shown.length === 0) return { remark: "" };
  const topics = total(shown, ring => ring.topics.length), sizes = shown.map(ring => total(ring.topics, topic => topic.tokens));
  const area = Math.min(0.24 * width * height, topics * 9000);
  const unit = Math.min(Math.sqrt(area / Math.PI / total(sizes, size => size)), (Math.min(width, 700) / 2 - 2 * rim) * 0.72 / Math.sqrt(largest(sizes)));
  for (const ring of shown) {
    ring.circles = ring.topics.map(topic => ({ topic, r: Math.max(2.5, unit * Math.sqrt(topic.tokens)) + gap }));
    pack(ring.circles, (a, b) => overlap(a.topic, b.topic) ** 2);
    ring.r = Math.max(enclose(ring.circles), 22) + rim + 4;
    ring.likeness = new Map();
    for (const [id, n] of ring.topics.flatMap(topic => topic.near ?? [])) {
      const theme = topicByID.get(id).theme;
      ring.likeness.set(theme, (ring.likeness.get(theme) ?? 0) + n * n);
    }
  }
  const between = (a, b) => a.likeness.get(b.theme) ?? 0;
  // Of a few tries, it keeps the one that is least tall.
  const { rings, left, right, top, bottom, across } = [[1.5, 0.5], [2.5, 0.5], [5, 0.5], [2.5, 0.56], [5, 0.56]].map(([flatness, reach]) => {
    const rings = shown.map(ring => ({ ...ring }));
    pack(rings, between, { halfWidth: reach * width - 8, flatness });
    const [left, right, top, bottom] = [["x", -1], ["x", 1], ["y", -1], ["y", 1]].map(([axis, sign]) => 8 + largest(rings.map(ring => sign * ring[axis] + ring.r)));
    return { rings, left, right, top, bottom, across: Math.max(width, left + right) };
  }).reduce((a, b) => ((b.top + b.bottom) * b.across < (a.top + a.bottom) * a.across ? b : a));
  return {
    rings, remark: topics < data.topics.length ? `It shows ${number(topics)} of the ${count(data.topics.length, "topic")}.` : "",
    picture: svg("svg", { viewBox: `${(right - left - across) / 2} ${-top} ${across} ${top + bottom}`, role: "group", "aria-label": "Map of the topics" },
      rings.map(ring => mapRing(ring, rim))),
  };
}

function mapRing({ theme, circles, x, y, r }, rim) {
  const arc = r - rim + 1, id = `arc-${theme.id}`; // from the bottom and around, so that its middle is the top
  return svg("g", { transform: `translate(${x} ${y})`, style: tint(theme) },
    svg("a", { href: link(theme), class: "ring" },
      svg("title", {}, `${theme.name} (${percent(theme.tokens / data.tokens)})`),
      svg("circle", { r: r - 3 }),
      svg("path", { id, d: `M0,${arc} A${arc},${arc} 0 0 1 0,${-arc} A${arc},${arc} 0 0 1 0,${arc}` }),
      svg("text", {}, svg("textPath", { href: `#${id}`, startOffset: "50%" }, fitted(theme.name, 3.8 * arc, "600 12.5px")))),
    circles.map(mapTopic));
}

// wrapped breaks a name into lines of a width: after its commas, and else at spaces.
function wrapped(name, width, font) {
  const lines = [];
  for (const part of name.split(", ")) {
    part.split(" ").forEach((word, i) => {
      if (i > 0 && widthOf(`${lines.at(-1)} ${word}`, font) <= width) lines[lines.length - 1] += ` ${word}`;
      else lines.push(word);
    });
  }
  return lines;
}

// mapTopic is a circle with as many of the lines of its name as fit.
function mapTopic({ topic, x, y, r }) {
  const size = r > 34 ? 12 : 10, room = Math.min(3, Math.floor(r / 11)), width = (room > 1 ? 1.75 : 1.85) * r;
  const all = room > 0 ? wrapped(topic.name, width, `${size}px`) : [], isList = topic.name.includes(", ");
  const lines = all.slice(0, room).map((text, i) => fitted(i === room - 1 && !isList ? all.slice(i).join(" ") : text, width, `${size}px`));
  const cut = lines.findIndex((text, i) => text !== all[i] && text.length < 5);
  if (cut >= 0) lines.length = cut;
  if (cut > 0 && !isList) lines[cut - 1] = lines[cut - 1].replace(/…?$/, "…");
  return svg("a", { href: link(topic), tabindex: -1, class: topic.vague ? "topic vague" : "topic" },
    svg("title", {}, `Topic ${topic.id}: ${topic.name} (${percent(topic.tokens / data.tokens)})`),
    svg("circle", { cx: x, cy: y, r: r - 1 }),
    lines.map((word, i) => svg("text", { x, y: y + (size + 1) * (i - lines.length / 2 + 0.8), "font-size": size }, word)));
}

