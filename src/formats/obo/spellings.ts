import { compareText, entry } from '../../platform/collections.js';
import type { Clause } from './clause.js';
import type { Stanza } from './reader.js';

// A file may spell one relation in two ways, each with a Typedef: TAO has part_of and OBO_REL:part_of.
// The graph has one property, so the clauses that would otherwise come back changed carry a qualifier.

const SPELLING = 'shorthand';

const LINK_TAGS = ['relationship', 'intersection_of'];
const TYPEDEF_TAGS = [
  'is_a',
  'inverse_of',
  'transitive_over',
  'holds_over_chain',
  'equivalent_to_chain',
  'disjoint_from',
  'equivalent_to',
];

/** The relations that a clause of this kind of stanza names. */
function relationsIn({ tag, values }: Clause, type: Stanza['type']): string[] {
  if (type === 'Typedef' && TYPEDEF_TAGS.includes(tag)) return values.map(({ text }) => text);
  return LINK_TAGS.includes(tag) && values.length === 2 ? [values[0]!.text] : [];
}

/** By relation: how the stanzas spell it. The first spelling is the one that needs no qualifier. */
export function spellingsIn(
  stanzas: readonly Stanza[],
  resolve: (id: string) => string,
): Map<string, string[]> {
  const ids = new Set<string>();
  for (const { type, id, clauses } of stanzas) {
    if (type === 'Typedef') ids.add(id);
    for (const clause of clauses)
      for (const relation of relationsIn(clause, type)) ids.add(relation);
  }
  const spellings = new Map<string, string[]>();
  for (const id of [...ids].sort(compareText)) entry(spellings, resolve(id), () => []).push(id);
  return spellings;
}

export function markSpellings(
  stanzas: readonly Stanza[],
  spellings: ReadonlyMap<string, readonly string[]>,
): readonly Stanza[] {
  const several = [...spellings.values()].filter(({ length }) => length > 1);
  if (several.length === 0) return stanzas;
  const unusual = new Set(several.flatMap((ids) => ids.slice(1)));
  const typedefs = new Set(stanzas.filter(({ type }) => type === 'Typedef').map(({ id }) => id));
  const twins = new Set(
    several
      .map((ids) => ids.filter((id) => typedefs.has(id)))
      .filter(({ length }) => length > 1)
      .flat(),
  );
  return stanzas.map((stanza) => ({
    ...stanza,
    clauses: stanza.clauses.map((clause): Clause => {
      const isTwin = stanza.type === 'Typedef' && twins.has(stanza.id);
      const marks = [
        ...(isTwin ? [stanza.id] : []),
        ...relationsIn(clause, stanza.type).filter((id) => unusual.has(id)),
      ];
      if (marks.length === 0) return clause;
      return {
        ...clause,
        qualifiers: [...clause.qualifiers, ...marks.map((id) => [SPELLING, id] as const)],
      };
    }),
  }));
}

/** The spellings that a clause is marked with, and the clause without them. */
export function unmarked(clause: Clause): { marks: string[]; clause: Clause } {
  const marks = clause.qualifiers.filter(([name]) => name === SPELLING).map(([, id]) => id);
  const qualifiers = clause.qualifiers.filter(([name]) => name !== SPELLING);
  return { marks, clause: marks.length === 0 ? clause : { ...clause, qualifiers } };
}
