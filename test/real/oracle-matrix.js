// Presence and absence worked out straight from the vertebrate files, with none of phenokb's code.
import { join } from 'node:path';
import { PROJECT } from '../support/folders.js';
import { Ontologies, filesIn, readStatements, textOf } from './oracle.js';

const DATA = join(PROJECT, '../shared/data');
export const VERTEBRATE = join(DATA, 'vertebrate');

const SPELLINGS = { 'BFO:0000050': 'part_of', 'RO:0002202': 'develops_from' };
const NEEDS = ['is_a', 'part_of', 'develops_from'];

const spelled = (relation) => SPELLINGS[relation] ?? relation;
const linkOf = ([first, second]) => (second ? [spelled(first), second] : ['is_a', first]);

export class MatrixOracle {
  #links = new Map();
  #reached = new Map();
  /** By relation: those directly above it. */
  #parents = new Map();

  constructor() {
    // The oracle reads only OBO, and this is the same release of PATO as the RDF/XML.
    const files = [...filesIn(join(VERTEBRATE, 'ontologies')), join(DATA, 'formats/pato.obo.gz')];
    this.ontologies = new Ontologies(files);
    this.statements = readStatements(this.ontologies, join(VERTEBRATE, 'nexml'));
    for (const stanza of textOf(join(VERTEBRATE, 'ontologies/uberon.obo.gz'))
      .split('[Typedef]')
      .slice(1)) {
      const [id, ...parents] = [...stanza.matchAll(/^(?:id|is_a): (\S+)/gm)].map(([, name]) =>
        spelled(name),
      );
      this.#parents.set(id, parents);
    }
  }

  /** A term's links, as `[relation, target]`. */
  links(id) {
    if (!this.#links.has(id))
      this.#links.set(id, [...this.#stated(id, 'is_a|relationship'), ...this.#definition(id)]);
    return this.#links.get(id);
  }

  /**
   * Adds the links that two kinds of reasoning give: a link of a relation is one of the relations
   * above it too, and a term that meets a logical definition is a kind of the term defined.
   */
  classify() {
    const terms = [...this.ontologies.terms.keys()].filter((id) => /UBERON:/.test(id));
    const byLastLink = new Map();
    for (const id of terms) {
      const links = this.links(id);
      for (const [relation, target] of links)
        for (const parent of this.#parents.get(relation) ?? []) links.push([parent, target]);
      const definition = this.#definition(id).map((link) => link.join(' '));
      const last = definition.at(-1);
      if (last) byLastLink.set(last, [...(byLastLink.get(last) ?? []), { id, definition }]);
    }
    for (let isGrowing = true; isGrowing;) {
      isGrowing = false;
      this.#reached.clear();
      for (const id of terms) {
        const facts = this.#facts(id);
        for (const other of [...facts].flatMap((fact) => byLastLink.get(fact) ?? [])) {
          if (facts.has(`is_a ${other.id}`) || !other.definition.every((link) => facts.has(link)))
            continue;
          this.links(id).push(['is_a', other.id]);
          isGrowing = true;
        }
      }
    }
  }

  #facts(id) {
    const facts = new Set();
    for (const kind of this.above(id, ['is_a'])) {
      facts.add(`is_a ${kind}`);
      for (const [relation, target] of this.links(kind)) {
        if (relation === 'is_a') continue;
        const onward = NEEDS.includes(relation) ? ['is_a', relation] : ['is_a'];
        for (const end of this.above(target, onward)) facts.add(`${relation} ${end}`);
      }
    }
    return facts;
  }

  #definition(id) {
    const { qualifiers, isA } = this.ontologies.terms.get(id) ?? {};
    return qualifiers ? [isA, ...qualifiers].map(linkOf) : this.#stated(id, 'intersection_of');
  }

  /** A clause with a gci_filler is not true of all of the term. */
  #stated(id, tags) {
    const clauses = (this.ontologies.terms.get(id)?.text ?? '').matchAll(
      new RegExp(`^(?:${tags}): ([^{!\\n]+)(.*)`, 'gm'),
    );
    return [...clauses]
      .filter(([, , rest]) => !rest.includes('gci_'))
      .map(([, words]) => linkOf(words.trim().split(' ')));
  }

  above(id, relations = NEEDS) {
    const key = `${id} ${relations}`;
    if (!this.#reached.has(key)) {
      const found = new Set([id]);
      for (const next of found)
        for (const [relation, target] of this.links(next))
          if (relations.includes(relation)) found.add(target);
      this.#reached.set(key, found);
    }
    return this.#reached.get(key);
  }

  isAbsence({ quality, count }) {
    return count === '0' || this.above(quality, ['is_a']).has('PATO:0000462');
  }

  /** Each value that the links give, as `taxon entity value`, for an entity and its parts. */
  values(entity) {
    const columns = [...this.ontologies.terms.keys()].filter(
      (id) => !id.includes('^') && this.above(id, ['is_a', 'part_of']).has(entity),
    );
    const values = new Set();
    const reach = new Map();
    for (const statement of this.statements) {
      const value = this.isAbsence(statement) ? 0 : 1;
      const key = `${statement.entity} ${value}`;
      const follows = (column) =>
        value ? this.above(statement.entity).has(column) : this.above(column).has(statement.entity);
      if (!reach.has(key)) reach.set(key, columns.filter(follows));
      for (const column of reach.get(key)) values.add(`${statement.subject} ${column} ${value}`);
    }
    return values;
  }
}
