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

// searchable lists a topic's words, each with a weight.
function searchable(topic) {
  return topic.searchable ??= [
    ...(topic.words ?? []), ...(topic.cloud ?? []).map(([text]) => [text, 1]), ...(topic.rare ?? []).map(text => [text, 1]),
  ].map(([shown, weight]) => ({ text: plain(shown), weight, shown }));
}

// findTopics returns the topics that have every term, those that use them most first.
function findTopics(terms) {
  return data.topics.flatMap(topic => {
    if (terms.join() === String(topic.id)) return [{ topic, score: Infinity, shown: [] }];
    const entries = [...searchable(topic), { text: plain(topic.name), weight: 1 }];
    const found = terms.map(term => entries.filter(entry => contains(entry.text, term)));
    const score = found.reduce((product, some) => product * total(some, entry => entry.weight), 1);
    return score ? [{ topic, score, shown: [...new Set(found.flatMap(some => some.slice(0, 3)).map(entry => entry.shown))].filter(Boolean) }] : [];
  }).sort((a, b) => b.score - a.score);
}

