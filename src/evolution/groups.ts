import { compareText, entry, tally } from '../platform/collections.js';
import { inTurns, sharingTheThread, type Work } from '../platform/turns.js';
import { mint } from '../rdf/minted.js';
import { FALSE, TRUE, type Term } from '../rdf/term.js';
import { rdfs } from '../rdf/vocabulary.js';
import type { Found, Lookup } from '../services/subjects.js';
import type { Row } from '../store/store.js';
import { completeAnnotations } from './annotations.js';
import type { Phenotype } from './evidence.js';
import type { Evolution } from './evolution.js';
import { selectAnnotations, type Holding } from './selection.js';

type Group = readonly [listed: Term, holdings: readonly Holding[]];

/** Rolls the annotations that pass the filters up to their common ancestor, or to each child of a taxon. */
export async function findGroups(
  evolution: Evolution,
  lookup: Lookup,
  base: string,
): Promise<Found> {
  const { anatomy, evidence, links } = evolution;
  const holdings = (await selectAnnotations(evidence, lookup)).filter(({ isTaxon }) => isTaxon);
  const isIn = (taxon: Term, { holder }: Holding): boolean => anatomy.above(holder).includes(taxon);
  let groups: Group[];
  let unplaced: readonly Holding[] = [];
  if (lookup.settings.get('group') === 'root') {
    const root = commonAncestor(evolution, holdings);
    unplaced = holdings.filter((holding) => root === undefined || !isIn(root, holding));
    // Where the taxonomy has none of the taxa, each can only stand for itself.
    groups = root ? [[root, holdings]] : holdings.map((holding) => [holding.holder, [holding]]);
  } else {
    groups = links
      .to(lookup.slots.get('group')![0]!)
      .filter(({ relation, isInferred }) => relation === rdfs.subClassOf && !isInferred)
      .map(({ subject }) => [subject, holdings.filter((holding) => isIn(subject, holding))]);
  }
  const { signal } = lookup;
  const rows: Row[] = [];
  const isUnplaced = new Set(unplaced);
  for await (const group of sharingTheThread(groups, signal))
    await inTurns(addRows(rows, group, isUnplaced, base), signal);
  const completed = await inTurns(completeAnnotations(evolution, rows, lookup), signal);
  return { rows: [...completed, ...unplaced.map(({ holder }) => ({ unplaced: holder }))] };
}

/** Of the taxa that are above the most results, the one with the most taxa above it. */
function commonAncestor(
  { anatomy, lexicon }: Evolution,
  holdings: readonly Holding[],
): Term | undefined {
  const placed = [...new Set(holdings.map(({ holder }) => holder))].filter(
    (holder) => lexicon.get(holder)?.ontologies.length,
  );
  const counts = [...tally(placed.flatMap((holder) => anatomy.above(holder)))];
  const depthOf = (taxon: Term): number => anatomy.above(taxon).length;
  return counts
    .filter(([, count]) => count === counts[0]![1])
    .map(([taxon]) => taxon)
    .sort((a, b) => depthOf(b) - depthOf(a) || compareText(a, b))[0];
}

function* addRows(
  rows: Row[],
  [listed, holdings]: Group,
  unplaced: ReadonlySet<Holding>,
  base: string,
): Work<void> {
  const isLeaf = holdings.every((one) => one.holder === listed || unplaced.has(one));
  // By the taxon that they are inherited from, if any: the phenotypes, and whether each is the listed taxon's own.
  const found = new Map<Term | undefined, Map<Phenotype, boolean>>();
  for (const { annotated, holder, phenotypes } of holdings) {
    const own = entry(found, annotated === holder ? undefined : annotated, () => new Map());
    for (const phenotype of phenotypes)
      own.set(phenotype, own.get(phenotype) || annotated === listed);
    yield;
  }
  for (const [from, phenotypes] of found) {
    for (const [phenotype, isOwn] of phenotypes)
      rows.push({
        listed,
        leaf: isLeaf ? TRUE : FALSE,
        id: isOwn ? base + mint('annotation', listed, phenotype.iri.slice(base.length)) : undefined,
        inherited_from: from,
        phenotype: phenotype.iri,
        entity: phenotype.entity,
        quality: phenotype.quality,
        related_entity: phenotype.related,
        count: phenotype.count,
        measurement: phenotype.measurement,
        unit: phenotype.unit,
      });
    yield;
  }
}
