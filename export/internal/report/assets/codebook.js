// The codebook: the file that saves the edits, in the form of `export --as codebook`, and brings them back.

const noise = "noise"; // what a codebook calls that which is set aside

// A name that could be taken for something else is written in quotes, as in internal/naming/codebook.
const special = /^"*(noise|#?\d{1,9}|[?, ]*\?\?[?, ]*|#[a-z/0]+[?!]|#n\/a|err:\d+)"*$/i;
const quoted = name => (special.test(name) && (name === noise || name.toLowerCase() !== noise) ? `"${name}"` : name);
const unquoted = cell => (special.test(cell) && /^".*"$/.test(cell) ? cell.slice(1, -1) : cell);
const tidy = name => name.replace(/[\s\u0085]+/g, " ").trim();

// A key says what a row was: its name n, and its theme's title t and id i; c is those as computed, and o what it can go back to.
const writeKey = was => `k${btoa(String.fromCharCode(...new TextEncoder().encode(JSON.stringify(was)))).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
const readKey = key => JSON.parse(new TextDecoder().decode(Uint8Array.from(atob(key.slice(1).replaceAll("-", "+").replaceAll("_", "/")), c => c.charCodeAt(0))));

function codebook() {
  const cell = value => `"${String(value).replace(/(^|;)(?=[\s"]*[-=+@＝＋－＠])/g, "$1'").replaceAll('"', '""')}"`;
  const lines = codeRows.map(({ id, topic, tokens, documents, words, was }) => [
    id, quoted(topic.name), topic.theme === aside ? noise : quoted(topic.theme.name), (tokens / data.tokens).toFixed(4), documents,
    words.join(", "), topic.examples?.[0]?.[1] ?? "", writeKey(was),
  ]);
  const mark = lines.some(([, name, theme]) => /[^\0-\x7f]/.test(name + theme)) ? "\ufeff" : ""; // tells Excel that it is UTF-8
  return `${mark}topic,name,theme,share,documents,words,example,key\n${lines.map(line => `${line.map(cell).join()}\n`).join("")}`;
}

// decoded reads a file as a spreadsheet may have saved it.
function decoded(bytes) {
  if (bytes[0] === 0x50 && bytes[1] === 0x4b) throw new Error("The page reads CSV. Save the workbook as CSV UTF-8, or apply it with hdptopics edit.");
  try {
    return new TextDecoder(bytes[0] === 0xff ? "utf-16le" : "utf-8", { fatal: true }).decode(bytes);
  } catch {
    throw new Error("The file is not in UTF-8. Save it as CSV UTF-8, or apply it with hdptopics edit.");
  }
}

// parseTable returns the rows of a CSV text as objects, by their headings in lower case.
function parseTable(text) {
  const separator = /[,;\t]/.exec(text)?.[0] ?? ",", lines = [[]];
  for (const [, inQuotes, bare, end] of text.matchAll(new RegExp(`(?:"((?:[^"]|"")*)"|([^${separator}\\r\\n]*))(${separator}|\\r\\n?|\\n|$)`, "g"))) {
    lines.at(-1).push(tidy((inQuotes?.replaceAll('""', '"') ?? bare).replace(/(^|;)'(?=[\s"]*[-=+@＝＋－＠])/g, "$1")));
    if (end !== separator) lines.push([]);
  }
  const headings = lines.shift().map(heading => heading.toLowerCase());
  if (!["topic", "name", "theme"].every(name => headings.includes(name))) throw new Error("This is no codebook: it needs the columns topic, name and theme.");
  return lines.map((cells, i) => ({ ...Object.fromEntries(headings.map((name, j) => [name, cells[j] ?? ""])), line: i + 2 })).filter(cells => cells.topic);
}

// changedCodes returns a codebook's rows with only their changed cells, and refuses those of other topics.
function changedCodes(text) {
  const misfits = [];
  const codes = parseTable(text).flatMap(cells => {
    const row = codeRows[Number(cells.topic) - 1], key = cells.key ? readKey(cells.key) : row?.was ?? {};
    const was = !data.codebook.rows && key.c || key;
    const name = cells.name === was.n ? null : cells.name, theme = name === noise ? noise : cells.theme === was.t ? null : cells.theme;
    const listed = cells.words && row?.words.length ? cells.words.split(", ").slice(0, 3) : [];
    if ((name ?? theme) !== null && !(row && listed.every(word => row.words.includes(word)))) misfits.push(cells.line);
    return row ? [{ row, topic: row.topic, name: name === noise ? null : name, theme }] : [];
  });
  if (misfits.length) throw new Error(`Nothing was loaded: the words of ${misfits.length > 1 ? "rows" : "row"} ${misfits.slice(0, 10).join(", ")} are not those of this model’s topics.`);
  return codes;
}

function loadCodebook(text) {
  const codes = changedCodes(text), moved = codes.filter(code => code.theme !== null), renamed = codes.filter(code => code.name !== null);

  // A theme whose rows have all changed takes the first of their names that is free.
  const left = themes.filter(theme => [moved, codes].map(list => list.filter(code => code.topic.theme === theme).length).reduce((a, b) => a > 0 && a === b));
  const isFree = (theme, name) => [undefined, ...left].includes(namesake(theme, name)) && !themes.some(other => other !== theme && sameName(other.computed, name));
  for (const theme of left) {
    const own = moved.filter(code => code.topic.theme === theme).map(code => code.theme || theme.computed);
    const isName = cell => cell && cell !== noise && !(/^#?\d+$/.test(cell) && (own.length === 1 || own.some(other => other !== cell) || cell[0] === "#"));
    const name = own.filter(isName).map(unquoted).find(name => isFree(theme, name) && !left.some(other => other !== theme && sameName(other.name, name)));
    if (name) rename(theme, name);
  }
  const themeFor = ({ theme: cell, row }) => (cell === noise ? aside
    : themes.find(theme => theme.name === cell) ?? (/^#?\d+$/.test(cell) && themeByID.get(Number(cell.replace("#", "")))
      || themeCalled(unquoted(cell || (row.was.c ?? row.was).t))));

  for (const { topic, name } of renamed) {
    const [heir, ...others] = topic.own.into ? [] : followersOf(topic);
    if (heir) setOwn(heir, { ...topic.own, into: undefined });
    for (const other of others) setOwn(other, { into: heir });
    setOwn(topic, { name: unquoted(name) || topic.computed, theme: topic.theme, into: undefined });
  }
  for (const { topic } of renamed.toReversed()) {
    const twin = namesake(topic, leadOf(topic).own.name);
    if (twin) mergeTopic(topic, twin);
  }
  for (const code of moved) code.theme === noise ? leadOf(code.topic).own.theme !== aside && shelve([code.topic], aside) : move([code.topic], themeFor(code));
}
