import { append } from '../platform/collections.js';
import { inTurns, type Work } from '../platform/turns.js';
import { FALSE, TRUE, integer, literal, type Term } from '../rdf/term.js';
import type { Found, Lookup } from '../services/subjects.js';
import type { Row } from '../store/store.js';
import { changeRows } from './changes.js';
import type { Source } from './evidence.js';
import type { Evolution } from './evolution.js';
import { ABSENT, BOTH, PRESENT, valuesOf, written, type Testimony } from './presence.js';
import { TaxonTree } from './taxon-tree.js';

type Word = Pick<Testimony, 'source' | 'value'>;

const MOST_OPENED = 24;
/** So that a small clade shows its species, whether or not they differ. */
const LEAST_SHOWN = 20;

export function findTrait(evolution: Evolution, lookup: Lookup): Promise<Found> {
  return inTurns(traitOf(evolution, lookup), lookup.signal);
}

function* traitOf(evolution: Evolution, { slots }: Lookup): Work<Found> {
  const { anatomy, presence, variation, lexicon } = evolution;
  const structure = lexicon.bridged(slots.get('entity')![0]!);
  const quality = slots.get('quality')?.[0] ?? anatomy.absent[0];
  const isLoss = quality === undefined || anatomy.meansAbsent(quality);
  const isWanted = evolution.isIn(slots.get('taxon')?.[0]);

  const words = isLoss ? presence.of(structure) : showing(evolution, structure, quality);
  const values = new Map([...valuesOf(words)].filter(([taxon]) => isWanted(taxon)));
  const changes = variation.inTrait(words).filter(({ clade }) => isWanted(clade.taxon));
  const changing = new Set(changes.map(({ clade }) => clade.taxon));

  const tree = new TaxonTree(
    evolution.links,
    evolution.values,
    new Map([...values].map(([taxon, value]) => [taxon, [value]])),
  );
  yield* tree.openLargest(LEAST_SHOWN);
  tree.openTo([...changing], MOST_OPENED);
  const nodes = yield* tree.rows((taxon, marks) => [
    {
      ...counts('node_', (value) => marks.get(value) ?? 0),
      own: written(values.get(taxon) ?? 0),
      changes_here: changing.has(taxon) ? TRUE : FALSE,
    },
  ]);
  const all = [...values.values()];
  return {
    rows: [
      {
        entity: structure,
        quality,
        trait_kind: literal(isLoss ? 'presence' : 'quality'),
        ...counts('', (value) => all.filter((other) => other === value).length),
      },
      ...nodes,
      ...[...values].map(([holder, value]) => ({ holder, holder_value: written(value) })),
      ...changes.flatMap((change) => changeRows(evolution, change, words)),
      ...paperRows(words, isWanted),
      ...(isLoss ? kindRows(evolution, structure, values, isWanted) : []),
    ],
  };
}

function counts(start: string, count: (value: number) => number): Row {
  return {
    [`${start}absent`]: integer(count(ABSENT)),
    [`${start}present`]: integer(count(PRESENT)),
    [`${start}both`]: integer(count(BOTH)),
  };
}

/** The states that have a quality in a structure, and the other states of their characters. */
function showing({ evidence, anatomy }: Evolution, structure: Term, quality: Term): Word[] {
  const within = anatomy.within(structure, false);
  const states = new Set(
    evidence.states.filter(({ phenotypes }) =>
      phenotypes.some(
        (one) => within.has(one.entity) && anatomy.above(one.quality).includes(quality),
      ),
    ),
  );
  const characters = new Set([...states].flatMap(({ character }) => character ?? []));
  return evidence.states
    .filter((state) => states.has(state) || characters.has(state.character ?? ''))
    .map((source) => ({ source, value: states.has(source) ? PRESENT : ABSENT }));
}

function paperRows(words: readonly Word[], isWanted: (taxon: Term) => boolean): Row[] {
  const byPaper = new Map<Source['publication'], Word[]>();
  for (const word of words) append(byPaper, word.source.publication, word);
  return [...byPaper].flatMap(([publication, own]) => {
    const values = [...valuesOf(own)].filter(([taxon]) => isWanted(taxon));
    const count = (value: number): number => values.filter(([, other]) => other === value).length;
    return values.length === 0 ? [] : { publication, ...counts('paper_', count) };
  });
}

/** The kinds and parts that some taxon lacks, although it is not known to lack the whole. */
function kindRows(
  { anatomy, presence }: Evolution,
  structure: Term,
  ofWhole: ReadonlyMap<Term, number>,
  isWanted: (taxon: Term) => boolean,
): Row[] {
  return [...anatomy.within(structure, true)].flatMap((lesser) => {
    const lacking = [...valuesOf(presence.absencesOf(lesser)).keys()].filter(
      (taxon) => isWanted(taxon) && !((ofWhole.get(taxon) ?? 0) & ABSENT),
    );
    return lacking.length === 0 ? [] : { lesser, lesser_absent: integer(lacking.length) };
  });
}
