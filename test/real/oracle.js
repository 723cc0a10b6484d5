// The teleost knowledge base worked out straight from its files, with none of phenokb's code and no
// reasoning beyond asserted is_a and part_of links.
import { readFileSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { SaxesParser } from 'saxes';
import { PROJECT } from '../support/folders.js';

export const TELEOST = join(PROJECT, '../shared/data/teleost');

export function textOf(path) {
  const bytes = readFileSync(resolve(TELEOST, path));
  return (path.endsWith('.gz') ? gunzipSync(bytes) : bytes).toString();
}

/** A folder is of the teleost data unless it is absolute. */
export const filesIn = (folder) =>
  readdirSync(resolve(TELEOST, folder), { recursive: true })
    .filter((name) => name.includes('.'))
    .map((name) => join(folder, name));

export const composedId = (genus, qualifiers) =>
  genus +
  [...new Set(qualifiers.map(([relation, filler]) => `^${relation}(${filler})`))].sort().join('');

export class Ontologies {
  terms = new Map();
  /** The ids that `current` has been asked for and has followed. */
  followed = new Set();
  #moved = new Map();
  #memo = new Map();

  constructor(files = filesIn('ontologies')) {
    for (const stanza of files.flatMap((file) => textOf(file).split(/^\[/m))) {
      if (!stanza.startsWith('Term]')) continue;
      const all = (tag) =>
        [...stanza.matchAll(new RegExp(`^${tag} (\\S+)`, 'gm'))].map((match) => match[1]);
      const [id] = all('id:');
      const term = this.terms.get(id) ?? { isA: [], partOf: [], xrefs: [], subsets: [] };
      this.terms.set(id, term);
      term.text = (term.text ?? '') + stanza;
      term.name ??= /^name: (.*)/m.exec(stanza)?.[1];
      term.isLive ||= all('is_obsolete:')[0] !== 'true';
      term.isA.push(...all('is_a:'));
      term.partOf.push(...all('relationship: (?:OBO_REL:)?part_of'));
      term.xrefs.push(...all('xref:'));
      term.subsets.push(...all('subset:'));
      if (all('replaced_by:').length === 1) this.#moved.set(id, all('replaced_by:')[0]);
      for (const alternate of all('alt_id:')) this.#moved.set(alternate, id);
    }
    for (const [id, term] of this.terms) {
      if (!id.startsWith('ZFA:') || !term.isLive) continue;
      term.bridges = term.xrefs
        .filter((xref) => xref.startsWith('TAO:'))
        .map((xref) => this.current(xref))
        .filter((other) => this.terms.get(other)?.isLive);
    }
    this.followed.clear();
  }

  current(written) {
    const id = written.replace(/^http:\/\/purl\.obolibrary\.org\/obo\/([A-Za-z]+)_/, '$1:');
    if (this.terms.get(id)?.isLive || !this.#moved.has(id)) return id;
    this.followed.add(id);
    return this.current(this.#moved.get(id));
  }

  /** Records a post-composition as a term: a kind of its genus, and part of what it says. */
  compose(genus, qualifiers) {
    if (qualifiers.length === 0) return genus;
    const id = composedId(genus, qualifiers);
    const partOf = qualifiers
      .filter(([relation]) => relation === 'part_of')
      .map(([, filler]) => filler);
    this.terms.set(id, { isA: [genus], qualifiers, partOf, xrefs: [], subsets: [], isLive: true });
    return id;
  }

  /** The term and all that it is a kind of, across bridges, and with `parts` all that it is part of. */
  above(id, parts = false) {
    const key = `${id} ${parts}`;
    if (!this.#memo.has(key)) {
      const found = new Set([id]);
      for (const next of found) {
        const { isA = [], partOf = [], bridges = [] } = this.terms.get(next) ?? {};
        for (const other of [...isA, ...bridges, ...(parts ? partOf : [])]) found.add(other);
      }
      this.#memo.set(key, found);
    }
    return this.#memo.get(key);
  }
}

/** Every element of an XML file, in order. */
export function elementsOf(text) {
  const parser = new SaxesParser();
  const all = [];
  const open = [{ children: [] }];
  parser.on('opentag', ({ name, attributes }) => {
    const element = { ...attributes, tag: name.replace(/.*:/, ''), children: [], text: '' };
    open.at(-1).children.push(element);
    open.push(element);
    all.push(element);
  });
  parser.on('text', (piece) => (open.at(-1).text += piece));
  parser.on('closetag', () => open.pop());
  parser.write(text).close();
  return all;
}

export const within = (element, ...tags) =>
  tags.reduce(
    (found, tag) => found.flatMap(({ children }) => children.filter((child) => child.tag === tag)),
    [element],
  );

const meta = (element, name) =>
  within(element, 'meta').find(({ property, rel }) => (property ?? rel)?.endsWith(`:${name}`));

/** One for each state that a taxon's cell gives it, whether or not the state has a phenotype. */
export function readScores(ontologies, folder = 'nexml') {
  const termIn = (holder) => {
    const [typeref] = holder ? within(holder, 'typeref') : [];
    if (!typeref?.about) return undefined;
    const qualifiers = within(typeref, 'qualifier').map((qualifier) => [
      qualifier.relation.replace('OBO_REL:', ''),
      termIn(within(qualifier, 'holds_in_relation_to')[0]),
    ]);
    return ontologies.compose(ontologies.current(typeref.about), qualifiers);
  };
  const phenotypesOf = (state) =>
    within(state, 'meta', 'phenotype', 'phenotype_character')
      .map((statement) => {
        const [quality] = within(statement, 'quality');
        const related = quality && termIn(within(quality, 'related_entity')[0]);
        return {
          entity: termIn(within(statement, 'bearer')[0]),
          quality: termIn(quality),
          related,
          count: quality?.count,
        };
      })
      .filter(({ entity, quality }) => entity && quality);

  return filesIn(folder).flatMap((file) => {
    const elements = elementsOf(textOf(file));
    const byId = new Map(elements.map((element) => [element.id, element]));
    const pub = meta(elements[0], 'references')?.text.trim();
    const curator = meta(elements[0], 'creator')?.text.trim();
    // Every OTU's taxon is looked up, as the build does, whether or not it has any phenotype.
    for (const otu of elements.filter(({ tag }) => tag === 'otu')) {
      const href = meta(otu, 'taxonID')?.href;
      otu.taxon = href && ontologies.current(href);
    }
    for (const [index, character] of elements.filter(({ tag }) => tag === 'char').entries())
      character.number = index + 1;
    for (const state of elements.filter(({ tag }) => tag === 'state'))
      state.phenotypes = phenotypesOf(state);
    const states = (value) => {
      if (value.tag === 'uncertain_state_set') return [];
      if (value.tag === 'state') return [value];
      return within(value, 'member').map(({ state }) => byId.get(state));
    };
    return elements
      .filter(({ tag }) => tag === 'row')
      .flatMap((row) => {
        const { taxon } = byId.get(row.otu);
        return (taxon ? within(row, 'cell') : []).flatMap((cell) =>
          states(byId.get(cell.state)).map((state) => ({
            subject: taxon,
            pub,
            curator,
            character: byId.get(cell.char),
            state,
          })),
        );
      });
  });
}

/** One statement for each taxon, state and phenotype, so an annotation may come several times. */
export const statementsOf = (scores) =>
  scores.flatMap((score) =>
    score.state.phenotypes.map((phenotype) => ({ ...phenotype, ...score })),
  );

export const readStatements = (ontologies, folder) => statementsOf(readScores(ontologies, folder));

export function matching(
  statements,
  ontologies,
  { subject, entity, quality, pub, parts, related },
) {
  const isEntity = (id) => id && ontologies.above(id, parts === 'true').has(entity);
  return statements.filter(
    (statement) =>
      (!subject || ontologies.above(statement.subject).has(subject)) &&
      (!entity ||
        isEntity(statement.entity) ||
        (related === 'true' && isEntity(statement.related))) &&
      (!quality || ontologies.above(statement.quality).has(quality)) &&
      (!pub || statement.pub === pub),
  );
}
