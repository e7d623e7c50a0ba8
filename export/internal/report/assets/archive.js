// The documents that the page holds, and which of them the reader has asked for.
// They are unpacked when first needed, so the page opens at once.

let unpacking, heldDocuments;
const documents = () => unpacking ??= unpack().then(all => (heldDocuments = all));

// How much of a document the page has, as documents.go numbers it.
const [wholeText, allWords, fittedWords] = [0, 1, 2];

let vocabulary = []; // of the documents that are cut

function gunzip(base64) {
  const text = atob(base64), bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip")));
}

async function unpack() {
  if (!data.documents) { // the model lists none, but its topics have examples
    return data.topics.flatMap(topic => (topic.examples ?? []).map(([id, text], rank) => ({ id, text, topic, theme: topic.home, rank, held: wholeText })));
  }
  const [[all, ...texts], words] = await Promise.all([gunzip(data.documents.packed).json(), gunzip(data.documents.words).arrayBuffer()]);
  vocabulary = (all.vocabulary ?? []).map(shown => ({ shown, text: plain(shown) }));
  columns.forEach((column, i) => Object.assign(column, { byDocument: all.values[i], numbers: all.numbers[i] }));
  const seen = new Map();
  let end = 0;
  const list = texts.map((text, i) => {
    const topic = topicByID.get(all.topics[i]), length = all.wordBytes[i];
    seen.set(topic, (seen.get(topic) ?? 0) + 1);
    return {
      index: i, id: all.ids[i], source: all.sources[i] || all.ids[i], text, held: all.held[i], copy: all.copies[i] === 1,
      words: length ? new Uint8Array(words, (end += length) - length, length) : null,
      topic, theme: themeByID.get(all.themes[i]), uses: all.uses[i], group: all.groupNames[all.groups[i]], time: all.times[i],
      rank: seen.get(topic) - 0.5, plain: null,
    };
  });
  // A topic's documents come most typical first. Topics then take turns, by their sizes.
  for (const d of list) d.rank /= Math.sqrt((d.topic?.tokens || 1e-9) * seen.get(d.topic));
  return list.sort((a, b) => a.copy - b.copy || a.rank - b.rank);
}

// findWord returns the first of a cut document's further words that is among some, marked by their index.
function findWord(d, wanted) {
  for (let i = 0, index = 0, shift = 0; i < d.words?.length; i++) {
    index += (d.words[i] & 127) << shift;
    shift = d.words[i] < 128 ? 0 : shift + 7;
    if (shift === 0 && wanted[index]) return vocabulary[index];
  }
  return null;
}

const plainText = d => d.plain ??= plain(d.text);
const inSight = (d, term) => (term.id ? plain(d.id).includes(term.text) : has(plainText(d), term));

// furtherWords returns the words, past a cut document's excerpt, by which it has a term. If it lacks the term, it returns null.
function furtherWords(d, term) {
  if (inSight(d, term)) return [];
  if (d.held === wholeText || term.id) return null;
  term.pieces ??= piecesOf(term).map(piece => ({ ...piece, wanted: vocabulary.map(word => has(word.text, piece)) }));
  const found = term.pieces.map(piece => findWord(d, piece.wanted) ?? inSight(d, piece));
  return found.length > 0 && found.every(Boolean) ? found.filter(word => word !== true) : null;
}

const hasAll = (d, terms) => terms.every(term => furtherWords(d, term));

// A document follows its main topic when the reader moves that.
const currentTheme = d => d.topic && (d.topic.theme === d.topic.home && d.theme.tokens ? d.theme : d.topic.theme);

// documentsOf returns those whose main topic or theme a subject is. If there are
// none, it returns those that use it, with most of its words first.
function documentsOf(all, subject) {
  if (!subject) return { own: all };
  const members = new Set(membersOf(subject));
  const own = all.filter(d => (subject.kind === "topic" ? members.has(d.topic) : currentTheme(d) === subject));
  if (own.length > 0) return { own };
  const wordsIn = d => total(d.uses ?? [], ([id, words]) => (members.has(topicByID.get(id)) ? words : 0));
  return { own: all.filter(wordsIn).sort((a, b) => wordsIn(b) - wordsIn(a)), wordsIn };
}

// valueOf returns the index of a document's value in a column, or -1.
const valueOf = (d, column) => column.byDocument[d.index];
const numberOf = (d, column) => column.numbers?.[d.index] ?? null;

// testOf returns whether a document passes all of a filter but its search.
function testOf(filter) {
  const { group, from, to } = filter;
  const values = columns.filter(column => keyOf(column) in filter).map(column => [column, column.values.indexOf(filter[keyOf(column)])]);
  return d => (group === undefined || d.group === group) && (from === undefined || d.time != null && d.time >= from && d.time < to)
    && values.every(([column, value]) => value >= 0 && valueOf(d, column) === value);
}

// choose returns the documents that the address asks for, in its order, and the others of the same subject and filters.
function choose(all) {
  const { subject, terms, filter } = state, { own, wordsIn } = documentsOf(all, subject);
  const seen = [], further = [], others = [], passes = testOf(filter);
  for (const d of own) {
    if (!passes(d) || !d.topic && terms.length === 0) continue; // only a search finds a document without a topic
    (!hasAll(d, terms) ? others : d.held === wholeText || terms.every(term => inSight(d, term)) ? seen : further).push(d);
  }
  const found = seen.concat(further), sign = { newest: -1, oldest: 1 }[filter.order];
  if (sign) found.sort((a, b) => (a.time == null) - (b.time == null) || sign * (a.time - b.time));
  return { found, further, others, wordsIn };
}

