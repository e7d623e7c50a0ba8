// The themes and topics as the reader has edited them. Each is known by its object, never by its name.

// Neighbours in size get hues far apart. After twelve, the lightness changes too.
const hues = [250, 50, 155, 330, 200, 22, 295, 105, 228, 0, 78, 135];
const colour = i => `oklch(${[0.62, 0.77, 0.48][Math.floor(i / hues.length) % 3]} 0.135 ${hues[i % hues.length]})`;

const sameName = (a, b) => a?.toLowerCase() === b?.toLowerCase();

// A subject's computed name is the one that it has before any edit. A theme that a user made has none.
const aside = data.themes.find(theme => theme.noise) ?? { id: 0 };
const themeByID = new Map([aside, ...data.themes].map(theme => {
  const name = theme.name ?? theme.label, computed = data.codebook.rows ? data.codebook.themes[theme.label] : name;
  return [theme.id, Object.assign(theme, { kind: "theme", name, computed, colour: colour(theme.id - 1) })];
}));
Object.assign(aside, { name: "Set aside", label: null, computed: null, colour: "#9aa0a8" });

function addTheme(name, id = largest([...themeByID.keys()]) + 1) {
  return themeByID.set(id, { kind: "theme", id, name, colour: colour(id - 1) }).get(id);
}

// themeCalled returns the theme that has or had a name, which it adds if there is none.
function themeCalled(name) {
  const all = [...themeByID.values()].filter(theme => theme !== aside);
  return all.find(theme => sameName(theme.name, name)) ?? all.find(theme => sameName(theme.computed, name)) ?? addTheme(name);
}

// A topic's own state has its name and theme, the themes that it can go back to, and
// the topic that it is merged into, whose name and theme it then shows.
const topicByID = new Map(data.topics.map(topic => {
  const name = topic.name ?? topic.label, theme = themeByID.get(topic.theme);
  return [topic.id, Object.assign(topic, { kind: "topic", computed: name, home: theme, own: { name, theme, before: [] } })];
}));

// codeRows are those of the codebook. Each is one fitted topic.
const codeRows = data.codebook.rows ? editedRows() : data.topics.map(topic => ({
  id: topic.id, topic, tokens: topic.tokens, documents: topic.documents, words: (topic.words ?? []).slice(0, 10).map(([text]) => text),
  was: { n: quoted(topic.own.name), t: quoted(topic.home.name), i: topic.home.id },
})).sort((a, b) => a.id - b.id);

// editedRows also makes a spare topic of each that was merged into another. It is listed once it is separated.
function editedRows() {
  return data.codebook.rows.map(({ key, topic: id, merged, ...row }) => {
    const was = readKey(key), host = topicByID.get(id), back = was.o && (was.o.t === noise ? aside : themeCalled(unquoted(was.o.t)));
    const computed = unquoted(was.c.n);
    if (!merged) {
      Object.assign(host, { computed }).own.before = back ? [back] : [];
      return { ...row, was, topic: host };
    }
    const topic = {
      kind: "topic", id: topicByID.size + 1, label: computed, computed, host, home: host.home, tokens: row.tokens, documents: row.documents,
      own: { name: unquoted(was.o.n), theme: back, before: [], into: host },
    };
    topicByID.set(topic.id, topic);
    return { ...row, was, topic };
  });
}

const leadOf = topic => topic.own.into ?? topic;
const loaded = new Map([...topicByID.values()].map(topic => [topic, { own: topic.own, tokens: topic.tokens, documents: topic.documents }]));
const loadedNames = new Map([...themeByID.values()].map(theme => [theme, theme.name]));

// themes lists those in use, largest first. An edited one has other topics than its figures were made from.
let themes;
function recount() {
  for (const [topic, { tokens, documents }] of loaded) {
    Object.assign(topic, { tokens, documents, name: leadOf(topic).own.name, theme: leadOf(topic).own.theme });
  }
  data.topics = [...topicByID.values()].filter(topic => !topic.host || leadOf(topic) !== leadOf(topic.host));
  for (const { host, tokens, documents } of data.topics.filter(topic => topic.host)) {
    Object.assign(host, { tokens: host.tokens - tokens, documents: Math.max(0, host.documents - documents) });
  }
  data.topics.sort((a, b) => b.tokens - a.tokens);
  for (const theme of themeByID.values()) {
    theme.topics = data.topics.filter(topic => topic.theme === theme);
    theme.tokens = total(theme.topics, topic => topic.tokens);
    theme.edited = data.topics.some(topic => (topic.theme === theme) !== (topic.home === theme));
  }
  themes = [...themeByID.values()].filter(theme => theme !== aside && (theme.tokens || !theme.edited && theme.label))
    .sort((a, b) => b.tokens - a.tokens);
}

// kin are the listed topics that are merged with one, and itself.
const kin = topic => topic.theme.topics.filter(other => leadOf(other) === leadOf(topic));
const membersOf = subject => (subject.kind === "topic" ? kin(subject) : subject.topics);
const tokensOf = subject => total(membersOf(subject), topic => topic.tokens);

// distinct lists a theme's topics with each merged set as one, largest first.
const distinct = theme => theme.topics.filter(topic => kin(topic)[0] === topic)
  .map(topic => [topic, tokensOf(topic)]).sort((a, b) => b[1] - a[1]).map(([topic]) => topic);

// An own state is replaced and never changed, so that the loaded one can be told.
const setOwn = (topic, changes) => (topic.own = { ...topic.own, ...changes });
const leadsOf = topics => [...new Set(topics.map(leadOf))];
const followersOf = topic => [...topicByID.values()].filter(other => other.own.into === leadOf(topic));

function move(topics, theme) {
  for (const lead of leadsOf(topics)) setOwn(lead, { theme, before: [] });
  return theme;
}

// shelve is a move that putBack undoes.
function shelve(topics, theme) {
  for (const lead of leadsOf(topics)) setOwn(lead, { theme, before: [...lead.own.before, lead.own.theme] });
  return theme;
}

const formerTheme = topic => leadOf(topic).own.before.at(-1);

function putBack(topics) {
  for (const lead of leadsOf(topics)) setOwn(lead, { theme: formerTheme(lead), before: lead.own.before.slice(0, -1) });
}

function mergeTopic(topic, into) {
  for (const each of [...followersOf(topic), leadOf(topic)]) setOwn(each, { into: leadOf(into) });
}

function separate(topic) {
  for (const each of followersOf(topic)) {
    setOwn(each, { into: undefined });
    if (namesake(each, each.own.name)) setOwn(each, { name: each.computed });
  }
}

// namesake returns another subject of the same kind that has a name, or would get it back.
function namesake(subject, name) {
  if (subject.kind === "theme") {
    return [...themeByID.values()].find(other => other !== subject && (sameName(other.name, name) || sameName(other.computed, name)));
  }
  return [...topicByID.values()].find(other => leadOf(other) !== leadOf(subject) && sameName(other.own.into ? null : other.own.name, name));
}

function rename(subject, name) {
  if (subject.kind === "theme") subject.name = name;
  else setOwn(leadOf(subject), { name });
}

// snapshot returns the edits as JSON: the ids and states of all that differs from what was loaded.
function snapshot() {
  const plain = ({ name, theme, before, into }) => ({ name, theme: theme.id, before: before.map(({ id }) => id), into: into?.id });
  const differs = topic => topic.own !== loaded.get(topic).own && JSON.stringify(plain(topic.own)) !== JSON.stringify(plain(loaded.get(topic).own));
  return JSON.stringify({
    themes: [...themeByID.values()].filter(theme => theme.name !== loadedNames.get(theme)).map(theme => [theme.id, theme.name]),
    topics: [...topicByID.values()].filter(differs).map(topic => [topic.id, plain(topic.own)]),
  });
}

function restore(text) {
  const edits = JSON.parse(text), kept = new Set(edits.themes.map(([id]) => id));
  for (const theme of themeByID.values()) {
    if (loadedNames.has(theme)) theme.name = loadedNames.get(theme);
    else if (!kept.has(theme.id)) themeByID.delete(theme.id);
  }
  for (const [id, name] of edits.themes) (themeByID.get(id) ?? addTheme(name, id)).name = name;
  for (const [topic, { own }] of loaded) topic.own = own;
  for (const [id, { name, theme, before, into }] of edits.topics) {
    topicByID.get(id).own = { name, theme: themeByID.get(theme), before: before.map(id => themeByID.get(id)), into: topicByID.get(into) };
  }
  recount();
}

recount();
