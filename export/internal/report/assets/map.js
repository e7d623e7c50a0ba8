// The map. It is laid out here, not beforehand, because it must suit the
// screen's width and the labels' font.

// Topics that overlap less than this, in thousandths, get no line and hardly attract.
const faint = 120;

// embed places topics by t-SNE (van der Maaten and Hinton, 2008) on the graph
// of nearest topics. It starts from a spiral, so the result is always the same.
function embed(topics) {
  const n = topics.length;
  const nodes = topics.map((topic, i) =>
    ({ topic, x: 0.1 * Math.sqrt(i + 1) * Math.cos(2.4 * i), y: 0.1 * Math.sqrt(i + 1) * Math.sin(2.4 * i) }));
  const nodeOf = new Map(nodes.map(node => [node.topic.id, node]));
  const edges = nodes.flatMap(from => {
    const near = (from.topic.near ?? []).filter(([id]) => nodeOf.has(id));
    const total = near.reduce((sum, [, overlap]) => sum + overlap ** 4, faint ** 4);
    from.nearest = near[0]?.[1] >= faint ? nodeOf.get(near[0][0]) : null;
    return near.map(([id, overlap]) => ({ from, to: nodeOf.get(id), weight: overlap ** 4 / total }));
  });
  const push = (a, b, force) => {
    const dx = force * (a.x - b.x), dy = force * (a.y - b.y);
    a.dx += dx; a.dy += dy; b.dx -= dx; b.dy -= dy;
  };
  const kernel = (a, b) => 1 / (1 + (a.x - b.x) ** 2 + (a.y - b.y) ** 2);
  for (const node of nodes) node.dx = node.dy = 0;
  for (let step = 0, sum = n * n / 2; step < 400; step++) {
    const rate = 0.1, exaggeration = step < 120 ? 3 : 1.3, last = sum;
    sum = 0;
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < i; j++) {
        const q = kernel(nodes[i], nodes[j]);
        sum += q;
        push(nodes[i], nodes[j], rate * n * q * q / last);
      }
    }
    for (const { from, to, weight } of edges) push(from, to, -rate * exaggeration * weight * kernel(from, to));
    for (const node of nodes) {
      node.x += node.dx = 0.8 * node.dx - 0.001 * node.x; // the pull inwards holds loners
      node.y += node.dy = 0.8 * node.dy - 0.001 * node.y;
    }
  }
  return nodes;
}

// stretch spreads nodes over a length, part way between their own spacing and
// an even one, since tight clumps leave no room for labels.
function stretch(nodes, axis, length) {
  const sorted = [...nodes].sort((a, b) => a[axis] - b[axis]);
  const low = sorted[0][axis], range = sorted.at(-1)[axis] - low || 1;
  sorted.forEach((node, i) => {
    const at = 0.6 * (node[axis] - low) / range + 0.4 * i / Math.max(nodes.length - 1, 1);
    const edge = Math.max(0.05, 0.7 / (nodes.length + 1));
    node[axis] = length * (edge + (1 - 2 * edge) * at);
  });
}

// separate nudges the nodes' boxes apart and keeps them in the picture.
function separate(nodes, width, height) {
  for (let step = 0, moved = true; step < 600 && moved; step++) {
    moved = false;
    for (let i = 0; i < nodes.length; i++) {
      for (let j = 0; j < i; j++) {
        const a = nodes[i], b = nodes[j];
        const overX = (a.w + b.w) / 2 - Math.abs(a.x - b.x), overY = (a.h + b.h) / 2 - Math.abs(a.y - b.y);
        if (overX <= 0 || overY <= 0) continue;
        // Now and then the longer way out, which frees boxes wedged in a column.
        const [axis, over] = overX < overY || step % 40 === 39 ? ["x", overX] : ["y", overY];
        const shift = (a[axis] < b[axis] ? -1 : 1) * (over / 2 + 0.5);
        a[axis] += shift;
        b[axis] -= shift;
        moved = true;
      }
    }
    for (const node of nodes) {
      node.x = clamp(node.x, node.w / 2 + 8, width - node.w / 2 - 8);
      node.y = clamp(node.y, node.h / 2 + 12, height - node.h / 2 - 12);
    }
  }
}

// mapLabel is the first two words of a topic's label, a line each.
const mapLabel = topic => topic.label.split(", ").slice(0, 2)
  .map(word => ([...word].length > 18 ? [...word].slice(0, 17).join("") + "…" : word));

function drawMap() {
  const width = $("map-picture").clientWidth;
  const topics = data.topics.slice(0, clamp(data.main, 2, narrow.matches ? 40 : 120));
  const height = clamp(topics.length * 15000 / width + 280, 300, narrow.matches ? 760 : 820);
  const nodes = embed(topics);

  // Circles take a set part of the picture. Labels go to the largest topics while there is room.
  const ruler = document.createElement("canvas").getContext("2d");
  ruler.font = `12px ${getComputedStyle(document.body).fontFamily}`;
  const tokens = topics.reduce((sum, topic) => sum + topic.tokens, 0);
  const unit = Math.min(Math.sqrt(0.07 * width * height / Math.PI / tokens), 46 / Math.sqrt(topics[0].tokens));
  const lineHeight = 14, gap = clamp(Math.sqrt(width * height / topics.length) / 8, 8, 28);
  let room = 0.6 * width * height;
  for (const node of nodes) {
    node.r = Math.max(4, unit * Math.sqrt(node.topic.tokens));
    node.w = node.h = 2 * node.r + gap;
    room -= node.w * node.h;
  }
  for (const node of nodes) {
    const lines = mapLabel(node.topic);
    const w = Math.max(node.w, gap + largest(lines.map(line => ruler.measureText(line).width)));
    const h = node.h + lineHeight * lines.length;
    room -= w * h - node.w * node.h;
    Object.assign(node, room > 0 ? { lines, w, h } : { lines: [] });
  }
  stretch(nodes, "x", width);
  stretch(nodes, "y", height);
  separate(nodes, width, height);
  for (const node of nodes) node.y -= lineHeight * node.lines.length / 2; // from the box's middle to the circle's

  const reach = 2.5 * Math.sqrt(width * height / nodes.length); // longer lines only clutter
  $("map-picture").replaceChildren(svg("svg", { viewBox: `0 0 ${width} ${height}`, role: "group", "aria-label": "Map of the topics" },
    nodes.map(({ x, y, nearest }) => nearest && Math.hypot(x - nearest.x, y - nearest.y) < reach &&
      svg("line", { x1: x, y1: y, x2: nearest.x, y2: nearest.y })),
    nodes.map(({ topic, x, y, r, lines }) => svg("a", { href: link(topic) },
      svg("title", {}, `Topic ${topic.id}: ${topic.label} (${percent(topic.tokens / data.tokens)})`),
      svg("circle", { cx: x, cy: y, r }),
      r >= 4 + 3 * String(topic.id).length && svg("text", { class: "number", x, y: y + 4 }, topic.id),
      lines.map((line, i) => svg("text", { x, y: y + r + lineHeight * (i + 1) - 1 }, line))))));
  $("map-note").textContent = topics.length < data.topics.length ? `The ${topics.length} largest of ${count(data.topics.length, "topic")}.` : "";
  markLinks();
}

