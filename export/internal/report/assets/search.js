// Search. A term matches the start of a word, or anywhere in scripts that have
// no spaces; case and accents don't count.

const plain = text => text.normalize("NFD").replace(/[\u0300-\u036f]/g, "").normalize("NFC").toLowerCase();
const spacedLetter = /[\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}\d]/u;

function contains(text, term) {
  for (let at = text.indexOf(term); at >= 0; at = text.indexOf(term, at + 1)) {
    if (at === 0 || !spacedLetter.test(text[at - 1]) || !spacedLetter.test(term[0])) return true;
  }
  return false;
}

const matches = text => state.terms.some(term => contains(plain(text), term));

// marked highlights the words of a text that the search found.
const marked = text => text.split(/([\s\p{P}]+)/u).map(part => (matches(part) ? html("mark", {}, part) : part));

// searchable lists a topic's texts, each with a weight and what to show for it.
function searchable(topic) {
  return topic.searchable ??= [
    ...(topic.words ?? []).map(([text, here]) => [text, here, text]),
    ...(topic.cloud ?? []).map(([text]) => [text, 1, text]),
    ...(topic.rare ?? []).map(text => [text, 1, text]),
    ...(topic.examples ?? []).map(([id, text]) => [`${text} ${id}`, 0.5, "in an example"]),
    [topic.label, 0.5, null],
  ].map(([text, weight, shown]) => ({ text: plain(text), weight, shown }));
}

// find returns the topics that have every term, those that use them most first.
function find(terms) {
  return data.topics.flatMap(topic => {
    if (terms.join() === String(topic.id)) return [{ topic, score: Infinity, shown: [] }];
    const found = terms.map(term => searchable(topic).filter(entry => contains(entry.text, term)));
    const score = found.reduce((product, entries) => product * entries.reduce((sum, entry) => sum + entry.weight, 0), 1);
    const best = found.flatMap(entries => entries.filter((entry, i) => i === 0 || entry.weight >= 1).slice(0, 3));
    return score ? [{ topic, score, shown: [...new Set(best.map(entry => entry.shown))].filter(Boolean) }] : [];
  }).sort((a, b) => b.score - a.score);
}

function search() {
  state.terms = plain($("search").value).split(/[\s,]+/).filter(Boolean);
  const searching = state.terms.length > 0;
  const hits = searching ? find(state.terms) : [];
  state.found = searching ? new Set(hits.map(hit => hit.topic)) : null;
  $("hits").replaceChildren(...hits.map(({ topic, shown }) =>
    topicLine(topic, percent(topic.tokens / data.tokens), topic.tokens / data.topics[0].tokens, shown.join(", "))));
  $("hits").hidden = !searching;
  $("all").hidden = searching;
  $("found").textContent = searching ? `${count(hits.length, "topic")} found` : "Largest first";
  select(hits[0]?.topic ?? state.topic);
}

