// The documents. They are unpacked when first asked for, so the page opens at once.

let unpacked;
const documents = () => unpacked ??= unpack();

async function unpack() {
  if (!data.documents) { // the model lists none, but its topics have examples
    return data.topics.flatMap(topic => (topic.examples ?? []).map(([id, text], rank) => ({ id, text, topic, theme: topic.home, rank })));
  }
  const text = atob(data.documents.packed), bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  const all = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
  const seen = new Map(), vocabulary = (all.vocabulary ?? []).map(shown => ({ shown, text: plain(shown) }));
  const list = all.texts.map((text, i) => {
    const topic = topicByID.get(all.topics[i]);
    let word = 0;
    seen.set(topic, (seen.get(topic) ?? 0) + 1);
    return {
      id: all.ids[i], text, topic, theme: themeByID.get(all.themes[i]), group: all.groupNames[all.groups[i]], time: all.times[i],
      words: all.words[i]?.map(step => vocabulary[word += step]), rank: seen.get(topic) - 0.5,
    };
  });
  // A topic's documents come most typical first. Topics then take turns, by their sizes.
  for (const d of list) d.rank /= Math.sqrt(d.topic.tokens * seen.get(d.topic));
  return list.sort((a, b) => a.rank - b.rank);
}

// A document follows its main topic when the reader moves that.
const currentTheme = d => (d.topic.theme === d.topic.home && d.theme.tokens ? d.theme : d.topic.theme);

// furtherWords are those of a long document, past its excerpt, that have a term.
const furtherWords = (d, term) => d.words?.filter(word => contains(word.text, term)) ?? [];

function chosenDocuments(all) {
  const { subject, terms, filter: { group, from, to } } = state;
  const members = subject?.kind === "topic" && new Set(kin(subject));
  const found = all.filter(d => (!subject || (members ? members.has(d.topic) : currentTheme(d) === subject))
    && (group === undefined || d.group === group)
    && (from === undefined || d.time != null && d.time >= from && d.time < to)
    && terms.every(term => contains(d.plain ??= plain(`${d.text} ${d.id}`), term) || furtherWords(d, term).length));
  for (const d of found) d.inSight = terms.every(term => contains(d.plain, term));
  const sign = { newest: -1, oldest: 1 }[state.order];
  return sign ? found.sort((a, b) => (a.time == null) - (b.time == null) || sign * (a.time - b.time)) : found.sort((a, b) => b.inSight - a.inSight);
}

function documentItem(d) {
  const further = [...new Set(state.terms.flatMap(term => (contains(d.plain, term) ? [] : furtherWords(d, term).slice(0, 3))))];
  return html("li", {},
    html("blockquote", { dir: "auto" }, marked(d.text), further.map(word => [" ", html("mark", {}, word.shown), " …"])),
    html("p", { class: "cite" },
      state.subject !== d.topic && nameLink(d.topic),
      d.time != null && html("span", {}, momentName(d.time, data.time?.starts[1] - data.time?.starts[0] <= day && d.time % day)),
      d.group && isolated(d.group), html("cite", { title: d.id }, d.id)));
}

async function drawDocuments() {
  const { group, from, to } = state.filter, all = await documents(), found = chosenDocuments(all);
  const chip = text => html("a", { class: "chip", href: link(state.subject), title: "Show all" }, isolated(text), " ×");
  const sampled = data.documents && all.length < data.documents.all;
  refill($("filters"),
    html("span", { id: "shown", role: "status" }, count(found.length, data.documents ? "document" : "example"), sampled && " in this page’s sample"),
    group !== undefined && chip(group), from !== undefined && chip(spanName(from, to)));
  const list = html("ul", { class: "documents" });
  refill($("found-documents"), list, inBatches(list, found, 20, 50, documentItem));
}

