import { entry } from '../platform/collections.js';
import { FALSE, TRUE, integer, type Term } from '../rdf/term.js';
import type { Found, Lookup } from '../services/subjects.js';
import type { Evidence, Phenotype } from './evidence.js';
import type { Evolution } from './evolution.js';
import { selectAnnotations } from './selection.js';

// The keys of the long lists of annotations, so that a page of one costs only its own rows.

/** About how many more rows a character has than the annotations that choose it. */
const ROWS_A_CHARACTER = 20;

export async function findHolders(
  { evidence, anatomy }: Evolution,
  lookup: Lookup,
): Promise<Found> {
  const sizes = new Map<Term, number>();
  for (const { holder, phenotypes } of await selectAnnotations(evidence, lookup))
    sizes.set(holder, (sizes.get(holder) ?? 0) + phenotypes.size);
  const inner = new Set<Term>();
  for (const holder of sizes.keys())
    for (const above of anatomy.above(holder)) if (above !== holder) inner.add(above);
  return {
    rows: [...sizes].map(([listed, size]) => ({
      listed,
      size: integer(size),
      leaf: inner.has(listed) ? FALSE : TRUE,
    })),
  };
}

export async function findCharacters({ evidence }: Evolution, lookup: Lookup): Promise<Found> {
  const counts = new Map<Phenotype, number>();
  for (const { phenotypes } of await selectAnnotations(evidence, lookup))
    for (const phenotype of phenotypes) counts.set(phenotype, (counts.get(phenotype) ?? 0) + 1);
  const characters = new Map<Term, { sample: Phenotype; size: number }>();
  for (const [sample, count] of counts)
    entry(characters, sample.character, () => ({ sample, size: ROWS_A_CHARACTER })).size += count;
  const ranks = lookup.settings.get('order') === 'shared' ? ranksOf(evidence) : undefined;
  return {
    rows: [...characters].map(([character, { sample, size }]) => ({
      character,
      entity: sample.structure,
      attribute: sample.attribute,
      size: integer(size),
      rank: ranks && integer(ranks.get(character)!),
    })),
  };
}

type Exhibitors = Record<'taxa' | 'genes', Set<Term>>;

const known = new WeakMap<Evidence, Map<Term, number>>();

/** The lower, the earlier. What both taxa and genes have comes first, since it is what the data is for. */
function ranksOf(evidence: Evidence): Map<Term, number> {
  return entry(known, evidence, () => {
    const sides = new Map<Term, Exhibitors>();
    for (const { isState, holders, phenotypes } of [...evidence.states, ...evidence.observations]) {
      for (const { character } of phenotypes) {
        const side = entry(sides, character, () => ({
          taxa: new Set<Term>(),
          genes: new Set<Term>(),
        }))[isState ? 'taxa' : 'genes'];
        for (const holder of holders) side.add(holder);
      }
    }
    const rankOf = ({ taxa, genes }: Exhibitors): number =>
      -(taxa.size + genes.size + (taxa.size > 0 && genes.size > 0 ? 2 ** 30 : 0));
    return new Map([...sides].map(([character, both]) => [character, rankOf(both)]));
  });
}
