// The list of documents, with its count and what the count leaves out.

// passage returns the part of a long text to show: its start, or what lies around the first hit.
function passage(text, hits) {
  const length = 320, lead = 100, reach = 20;
  if (text.length <= length + lead) return [0, text.length];
  function nextBreak(at) { // after a space if one is near, and never inside a character
    const space = text.slice(at, at + reach).search(/\s/);
    return space >= 0 ? at + space + 1 : at + /[\udc00-\udfff]/.test(text.charAt(at));
  }
  const from = hits[0]?.[1] > length ? nextBreak(Math.max(0, hits[0][0] - lead)) : 0;
  return [from, Math.min(text.length, nextBreak(from + length))];
}

const timeOf = d => d.time != null && momentName(d.time, data.time?.starts[1] - data.time?.starts[0] <= day && d.time % day);

function documentItem(d, wordsIn) {
  const hits = hitsIn(d.text), [from, to] = passage(d.text, hits), quote = html("blockquote", { dir: "auto" });
  const further = new Set(state.terms.flatMap(term => furtherWords(d, term) ?? []));
  const opener = to - from < d.text.length && html("button", { class: "plain opener", onclick: () => open(!quote.classList.contains("full")) });
  function open(full) {
    quote.classList.toggle("full", full);
    refill(quote, full ? marked(d.text, hits) : [from > 0 && "… ", marked(d.text, hits, from, to), to < d.text.length && "…"],
      [...further].map(word => [" ", html("mark", {}, word.shown), " …"]));
    if (opener) fill(refill(opener, full ? "Show less" : "Read in full"), { "aria-expanded": String(full) }, []);
    if (opener && opener.isConnected && !full) opener.scrollIntoView({ block: "nearest" });
  }
  open(false);
  return html("li", {}, quote, opener,
    d.held !== wholeText && html("p", { class: "note cut" }, "Cut short. The whole text is in ", isolated(d.source), "."),
    html("p", { class: "cite" },
      !d.topic ? html("span", {}, "No topic: no word was left") : state.subject !== d.topic && nameLink(d.topic),
      wordsIn && html("span", {}, `${count(wordsIn(d), "word")} in this ${state.subject.kind}`),
      d.time != null && html("span", {}, timeOf(d)),
      d.group && isolated(d.group), d.copy && html("span", {}, "a copy"), html("cite", { title: d.id }, d.id)),
    html("p", { class: "words" }, columns.filter(column => column.compared && !column.isGroup && valueOf(d, column) >= 0)
      .map(column => `${column.name}: ${numberOf(d, column) ?? column.values[valueOf(d, column)]}`).join(" · ")));
}

// tally counts what was found. A search or a filter counts copies too, as a scan of the files and the
// findings do. Without either, the first figure is that of the fit, which takes each text once.
function tally(found) {
  const copies = total(found, d => Number(d.copy ?? 0)), thing = data.documents ? "document" : "example";
  if (copies === 0) return count(found.length, thing);
  if (isNarrowed()) return `${count(found.length, thing)}, ${number(copies)} of them ${copies === 1 ? "a copy" : "copies"}`;
  return `${count(found.length - copies, thing)} and ${number(copies)} ${copies === 1 ? "copy" : "copies"}`;
}

// limits says what the count leaves out, or holds without being sure.
function limits(all, { found, further, others, wordsIn }) {
  const { subject, terms, filter } = state, searching = terms.length > 0;
  const offer = (n, text, hash) => n > 0 && html("a", { href: hash, "data-exact": "" }, `${number(n)} more ${text}`);
  const loose = terms.map(term => (term.whole || term.id || term.anywhere || term.typed !== term.word ? term : { ...term, typed: `*${term.word}`, anywhere: true, pieces: null }));
  const unsure = total(further, d => Number(terms.some(term => term.pieces?.length > 1 && !inSight(d, term))));
  const partial = searching && total([...found, ...others], d => Number(d.held === fittedWords));
  const narrowed = searching && found.length + others.length < all.length;
  return [
    wordsIn && found.length > 0 && `It is the main ${subject.kind} of no document. These use it, beside their main ones.`,
    all.length < data.documents?.all && `The sample is ${number(all.length)} of the ${count(data.documents.all, "document")}.`,
    isNarrowed() && !data.documents && "The model lists no documents. The page has only each topic’s examples, without groups or times.",
    unsure > 0 && `In ${number(unsure)} of them the words may stand apart: the page has the words of long documents, but not their order.`,
    partial > 0 && `Of ${count(partial, "long document")}, only the start and the fitted words were searched, each word in one spelling.`,
    searching && offer(total(others, d => Number(hasAll(d, loose))), "inside a longer word", link(subject, { ...filter, q: loose.map(term => term.typed).join(" ") })),
    narrowed && offer(total(all, d => Number(hasAll(d, terms))) - found.length, "among all documents", link(null, { q: filter.q })),
  ].filter(Boolean).map(limit => html("span", {}, limit, " "));
}

// filterNames lists the filters but the search, each with its keys in the address.
function filterNames() {
  const { filter } = state;
  return [
    filter.group !== undefined && { name: filter.group, keys: ["group"] },
    filter.from !== undefined && { name: spanName(filter.from, filter.to), keys: ["from", "to"] },
    ...columns.map(column => keyOf(column) in filter && { name: `${column.name}: ${filter[keyOf(column)]}`, keys: [keyOf(column)] }),
  ].filter(Boolean);
}

const isNarrowed = () => state.terms.length + filterNames().length > 0;

// chips show the filters. A click takes one away.
const chips = () => [
  filterNames().map(({ name, keys }) => html("a", {
    class: "chip", title: "Remove this filter", "data-exact": "", href: link(state.subject, { ...state.filter, ...Object.fromEntries(keys.map(key => [key])) }),
  }, isolated(name), html("span", { class: "screen-only" }, " ×"))),
  state.terms.length > 0 && html("span", { class: "print-only" }, "Search: ", isolated(state.filter.q)),
];

const documentTable = found => [
  ["Id", "Theme", "Topic", "Time", "Group", ...columns.map(column => column.name), "Text"],
  ...found.map(d => [
    d.id, currentTheme(d)?.name, d.topic?.name, d.time == null ? "" : new Date(1000 * d.time).toISOString().slice(0, 16).replace("T", " "), d.group,
    ...columns.map(column => numberOf(d, column) ?? column.values[valueOf(d, column)]), d.text,
  ]),
];

async function drawDocuments() {
  const all = await documents(), chosen = choose(all), { found, wordsIn } = chosen, copied = 5000;
  refill($("filters"),
    html("span", { id: "shown", role: "status" }, tally(found), all.length < data.documents?.all && " in this page’s sample"), chips(),
    found.length > 0 && html("span", { class: "tools" }, copyButton(() => documentTable(found.slice(0, copied)), found.length > copied && `Copy the first ${number(copied)}`)));
  if ($("spread")) refill($("spread"), isNarrowed() && spread(found));
  refill($("limits"), limits(all, chosen));
  const list = html("ul", { class: "documents" });
  refill($("found-documents"), list, inBatches(list, found, narrow.matches ? 5 : 20, 50, d => documentItem(d, wordsIn), 20));
}

