// Presence and absence in the teleost studies, and the pass up the taxonomy that finds changes.
export const ABSENT = 'PATO:0000462';

/** The value for a key, which is made if the map has none. */
function entry(map, key, make) {
  if (!map.has(key)) map.set(key, make());
  return map.get(key);
}

export class Presence {
  #ontologies;
  #entailments;
  /** By value and then by entity: the statements that say so. */
  #said = { 0: new Map(), 1: new Map() };

  constructor({ ontologies, entailments, statements }) {
    this.#ontologies = ontologies;
    this.#entailments = entailments;
    for (const statement of statements)
      entry(this.#said[this.valueIn(statement)], statement.entity, () => []).push(statement);
  }

  valueIn({ quality, count, related }) {
    const isNone = count === '0' && !related;
    return isNone || this.#ontologies.above(quality).has(ABSENT) ? '0' : '1';
  }

  /** Whether an entity's having this value gives it to the structure too. */
  passes(value, entity, structure) {
    const [needing, needed] = value === '1' ? [entity, structure] : [structure, entity];
    return this.#entailments.needs(needing).has(needed);
  }

  /** The columns that some taxon has. No post-composition is a column, nor is a bridged term. */
  present() {
    const needed = [...this.#said[1].keys()].flatMap((id) => [...this.#entailments.needs(id)]);
    return [...new Set(needed)].filter(
      (id) => !id.includes('^') && !this.#ontologies.terms.get(id)?.bridges?.length,
    );
  }

  /** The columns that some taxon has and some taxon lacks. */
  variable() {
    const lacked = [...this.#said[0].keys()];
    return this.present().filter((id) => lacked.some((entity) => this.passes('0', entity, id)));
  }

  /** By taxon and then by value: the statements that give the structure that value. */
  column(structure) {
    const cells = new Map();
    for (const [value, byEntity] of Object.entries(this.#said)) {
      for (const [entity, statements] of byEntity) {
        if (!this.passes(value, entity, structure)) continue;
        for (const statement of statements) {
          const cell = entry(cells, statement.subject, () => new Map());
          entry(cell, value, () => []).push(statement);
        }
      }
    }
    return cells;
  }
}

/** A cell as the services write it: 0, 1 or 0&1. */
export const cellValue = (cell) => [...cell.keys()].sort().join('&');

function parentOf(taxon, { terms }) {
  const parents = terms.get(taxon)?.isA ?? [];
  if (parents.length > 1) throw new Error(`${taxon} has several parents: take the first by IRI.`);
  return parents[0];
}

/** The taxon and those above it, nearest first. */
export const lineage = (taxon, ontologies) =>
  taxon ? [taxon, ...lineage(parentOf(taxon, ontologies), ontologies)] : [];

/**
 * The changes in one character. `cells` has, by taxon and then by state, what gives the taxon that
 * state. A side's papers are those that give its state to a child on that side or to any taxon
 * below the child, or to the taxon itself.
 */
function changesIn(cells, ontologies) {
  // The roots are the children of undefined.
  const children = new Map();
  const placed = new Set(cells.keys());
  for (const taxon of placed) {
    const parent = parentOf(taxon, ontologies);
    entry(children, parent, () => []).push(taxon);
    if (parent) placed.add(parent);
  }
  const papersOf = ({ cell, members = [] }, state) => [
    ...new Set([
      ...(cell?.get(state) ?? []).map(({ pub }) => pub),
      ...members.flatMap((member) => papersOf(member, state)),
    ]),
  ];
  const changes = [];
  const pass = (taxon) => {
    const members = (children.get(taxon) ?? []).map(pass);
    const cell = cells.get(taxon);
    if (cell) members.push({ taxon, states: [...cell.keys()], cell });
    const union = [...new Set(members.flatMap(({ states }) => states))];
    const shared = union.filter((state) => members.every(({ states }) => states.includes(state)));
    if (shared.length === 0) {
      const sides = union.map((state) => {
        const having = members.filter(({ states }) => states.includes(state));
        const taxa = having.map((member) => member.taxon);
        return { state, taxa, papers: papersOf({ members: having }, state) };
      });
      changes.push({ taxon, sides });
    }
    return { taxon, states: shared.length > 0 ? shared : union, members };
  };
  for (const root of children.get(undefined)) pass(root);
  return changes;
}

export function characterChanges({ scores, ontologies }) {
  const byCharacter = new Map();
  for (const score of scores) {
    const cells = entry(byCharacter, score.character, () => new Map());
    entry(cells, score.subject, () => new Map()).set(score.state, [score]);
  }
  return [...byCharacter].flatMap(([character, cells]) =>
    changesIn(cells, ontologies).map((change) => ({ ...change, character })),
  );
}

export const presenceChanges = ({ presence, ontologies }) =>
  presence
    .variable()
    .flatMap((entity) =>
      changesIn(presence.column(entity), ontologies).map((change) => ({ ...change, entity })),
    );
