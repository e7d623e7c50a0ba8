// Search: how a query is read, what matches it, and how that is marked.

// Accents, the vowel marks of Arabic and Hebrew, and what cannot be seen.
const ignored = /[\u0300-\u036f\u0591-\u05bd\u05bf\u05c1\u05c2\u05c4\u05c5\u05c7\u0610-\u061a\u0640\u064b-\u065f\u0670\u06d6-\u06ed\ufe00-\ufe0f\p{Cf}]/gu;
const standIns = new Map(Object.entries({ "'": "‘’‚‛ʼ´′׳", '"': "“”„‟«»״", "-": "‐‑‒–—−־", " ": "™", ss: "ß", σ: "ς", i: "ı", ا: "ٱ" })
  .flatMap(([standIn, letters]) => [...letters].map(letter => [letter, standIn])));
const hasStandIn = new RegExp(`[${[...standIns.keys()].join("")}]`, "g");

// fold removes the differences that do not count. It treats each character on its own.
const fold = text => (/[^\0-\x7f]/.test(text)
  ? text.toLowerCase().replace(hasStandIn, letter => standIns.get(letter)).normalize("NFKD").replace(ignored, "") : text).toLowerCase();
const plain = text => fold(text).replace(/\s\s+|[^\S ]/g, " ");

// Only in these scripts must a term start a word. The others have no spaces, or join prefixes to a word.
const spacedLetter = /[\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}\d]/u;
const withinWord = (text, at) => at > 0 && at < text.length && spacedLetter.test(text[at - 1]) && spacedLetter.test(text[at]);
const restOfSyllable = /[\u1160-\u11ff\u3099\u309a]/; // of Hangul or kana, which fold takes apart

// locate returns where a term next stands in a plain text, or -1.
function locate(text, term, from = 0) {
  for (let at = text.indexOf(term.text, from); at >= 0; at = text.indexOf(term.text, at + 1)) {
    const end = at + term.text.length;
    if ((term.anywhere || !withinWord(text, at)) && !(term.whole && withinWord(text, end)) && !restOfSyllable.test(text.charAt(end))) return at;
  }
  return -1;
}

const has = (text, term) => locate(text, term) >= 0;

// parseQuery returns the terms: whole words in quotes, *part of a word, id:part of an id, and else the start of a word.
function parseQuery(query = "") {
  const terms = query.matchAll(/["“”„«「『]([^"“”»」』]*)(.?)|(?:[^\s,，、،;；؛]|(?<=\d),(?=\d))+/gu);
  return [...terms].map(([typed, quoted, closed]) => {
    const [, prefix, word] = quoted === undefined ? /^(id:(?=.)|\*(?=.))?(.+?)\*?$/su.exec(typed) : [typed, "", quoted];
    return { typed, word, text: plain(word).trim(), whole: Boolean(closed), anywhere: prefix === "*", id: prefix === "id:" };
  }).filter(term => term.text);
}

// piecesOf cuts a term as fulltext.Words cuts a text of which only the words are kept.
function piecesOf(term) {
  const unspaced = /([\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]+)/u;
  const pairs = letters => (letters.length > 1 ? letters.slice(1).map((letter, i) => letters[i] + letter) : letters);
  const pieces = term.word.split(unspaced)
    .flatMap((run, i) => (i % 2 ? pairs([...run]) : run.split(/\s+/).map(word => word.replace(/^(?:(?![#@%])\p{P})+|(?:(?![#@%])\p{P})+$/gu, ""))));
  return pieces.map(piece => ({ ...term, text: plain(piece) })).filter(piece => piece.text);
}

const textTerms = () => state.terms.filter(term => !term.id);
const matches = text => textTerms().some(term => has(plain(text), term));

// hitsIn returns the start and end of each word or phrase in a text that the search finds, in order.
function hitsIn(text) {
  if (!matches(text)) return [];
  const origins = []; // of each character of folded, in the text
  let folded = "", at = 0, last = "";
  for (const character of text) {
    for (const unit of character >= " " && character <= "~" ? character.toLowerCase() : plain(character).split("")) {
      if (unit === " " && last === " ") continue;
      folded += last = unit;
      origins.push(at);
    }
    at += character.length;
  }
  origins.push(at);
  const hits = [];
  for (const term of textTerms()) {
    for (let start, end = 0; (start = locate(folded, term, end)) >= 0;) {
      for (end = start + term.text.length; withinWord(folded, end) || origins[end] === origins[end - 1];) end++;
      hits.push([origins[start], origins[end]]);
    }
  }
  return hits.sort((a, b) => a[0] - b[0]);
}

// marked returns a text, or a part of it, with the hits highlighted.
function marked(text, hits = hitsIn(text), from = 0, to = text.length) {
  const parts = [];
  for (const hit of hits) {
    const start = Math.max(hit[0], from), end = Math.min(hit[1], to);
    if (start >= end) continue;
    parts.push(text.slice(from, start), html("mark", {}, text.slice(start, end)));
    from = end;
  }
  return [...parts, text.slice(from, to)];
}

// searchable lists a topic's words, each with a weight.
function searchable(topic) {
  return topic.searchable ??= [
    ...(topic.words ?? []), ...(topic.cloud ?? []).map(([text]) => [text, 1]), ...(topic.rare ?? []).map(text => [text, 1]),
  ].map(([shown, weight]) => ({ text: plain(shown), weight, shown }));
}

// findTopics returns the topics that have every word of the terms, those that use them most first.
function findTopics(terms) {
  const words = terms.flatMap(term => term.text.split(" ").map(text => ({ ...term, text })));
  return data.topics.flatMap(topic => {
    if (words.length === 1 && words[0].text === String(topic.id)) return [{ topic, score: Infinity, shown: [] }];
    const entries = [...searchable(topic), { text: plain(`${topic.name} ${topic.summary ?? ""}`), weight: 1 }];
    const found = words.map(word => entries.filter(entry => has(entry.text, word)));
    const score = found.reduce((product, some) => product * total(some, entry => entry.weight), 1);
    return score ? [{ topic, score, shown: [...new Set(found.flatMap(some => some.slice(0, 3)).map(entry => entry.shown))].filter(Boolean) }] : [];
  }).sort((a, b) => b.score - a.score);
}

