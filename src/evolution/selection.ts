import { append, entry } from '../platform/collections.js';
import { inTurns, type Work } from '../platform/turns.js';
import type { Term } from '../rdf/term.js';
import { tuple } from '../services/query-template.js';
import type { Lookup } from '../services/subjects.js';
import type { Row } from '../store/store.js';
import type { Evidence, Phenotype } from './evidence.js';

/** The annotations of one subject that pass the filters. They count for `holder`, which inherits them if it is another. */
export interface Holding {
  readonly annotated: Term;
  readonly holder: Term;
  readonly isTaxon: boolean;
  readonly phenotypes: ReadonlySet<Phenotype>;
}

/** Below this, it is quicker to start from the subjects than to go through every source. */
const FEW_SUBJECTS = 200;

const FILTERS = [
  'entity',
  'quality',
  'subject',
  'type',
  'pub',
  'parts',
  'related',
  'inherited',
  'attribute',
];

/** A page asks for its list and its tree by the same filters, one after the other. */
const latest = new WeakMap<Evidence, { key: string; holdings: readonly Holding[] }>();

/** Joins the phenotypes and the subjects that the named query `annotation-ends` gives. */
export async function selectAnnotations(
  evidence: Evidence,
  lookup: Lookup,
): Promise<readonly Holding[]> {
  const key = JSON.stringify(FILTERS.map((name) => lookup.slots.get(name)));
  const known = latest.get(evidence);
  const holdings =
    known?.key === key
      ? known.holdings
      : await inTurns(
          joined(evidence, await lookup.select('annotation-ends'), lookup),
          lookup.signal,
        );
  latest.set(evidence, { key, holdings });
  return holdings;
}

function* joined(evidence: Evidence, rows: readonly Row[], { slots }: Lookup): Work<Holding[]> {
  const phenotypes =
    slots.has('entity') || slots.has('quality')
      ? new Set(rows.flatMap(({ phenotype }) => evidence.phenotype(phenotype) ?? []))
      : undefined;
  const holders = slots.has('subject') || slots.has('type') ? new Map<Term, Term[]>() : undefined;
  for (const { annotated, holder } of rows) if (annotated) append(holders!, annotated, holder!);

  const [publication] = slots.get('pub') ?? [];
  const sources = phenotypes
    ? new Set([...phenotypes].flatMap((phenotype) => evidence.describing(phenotype)))
    : holders && holders.size < FEW_SUBJECTS
      ? new Set([...holders.keys()].flatMap((annotated) => evidence.about(annotated)))
      : [...evidence.states, ...evidence.observations];
  const found = new Map<Term, { isTaxon: boolean; own: Set<Phenotype> }>();
  for (const source of sources) {
    yield;
    if (publication && source.publication !== publication) continue;
    const passing = source.phenotypes.filter((phenotype) => phenotypes?.has(phenotype) ?? true);
    for (const annotated of passing.length > 0 ? source.holders : []) {
      if (holders && !holders.has(annotated)) continue;
      const { own } = entry(found, annotated, () => ({
        isTaxon: !!source.isState,
        own: new Set<Phenotype>(),
      }));
      for (const phenotype of passing) own.add(phenotype);
    }
  }

  const overruled = new Set(slots.get('overruled'));
  return [...found].flatMap(([annotated, { isTaxon, own }]) =>
    (holders?.get(annotated) ?? [annotated]).flatMap((holder) => {
      const kept =
        holder === annotated
          ? own
          : new Set([...own].filter(({ iri }) => !overruled.has(tuple(annotated, iri))));
      return kept.size > 0 ? { annotated, holder, isTaxon, phenotypes: kept } : [];
    }),
  );
}
