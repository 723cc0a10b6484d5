import { inTurns, sharingTheThread } from '../platform/turns.js';
import { integer, literal, type Term } from '../rdf/term.js';
import type { Found, Lookup } from '../services/subjects.js';
import type { Row } from '../store/store.js';
import type { Phenotype } from './evidence.js';
import type { Evolution } from './evolution.js';
import { written, type Testimony } from './presence.js';
import type { Change, Side } from './variation.js';

export async function findChanges(
  evolution: Evolution,
  { settings, slots, page, signal }: Lookup,
): Promise<Found> {
  const { anatomy, presence, variation, lexicon, values } = evolution;
  const [entity] = slots.get('entity') ?? [];
  const withParts = settings.get('parts') === 'true';
  const isWanted = evolution.isIn(slots.get('taxon')?.[0]);
  const lists: (readonly Change[])[] = [];

  if (settings.get('kind') !== 'character') {
    const varying = presence.everAbsent();
    const structures = entity
      ? anatomy.structuresIn(entity, withParts).filter((structure) => varying.has(structure))
      : [...varying].filter((structure) => anatomy.isPlain(structure));
    for await (const structure of sharingTheThread(structures, signal))
      lists.push(variation.inPresenceOf(structure));
  }
  if (settings.get('kind') !== 'presence') {
    const within = entity && anatomy.within(lexicon.bridged(entity), withParts);
    const isOfEntity = (phenotype: Phenotype): boolean =>
      !within ||
      [phenotype.entity, ...anatomy.claimOf(phenotype).absent].some((term) => within.has(term));
    const concerns = ({ state }: Side): boolean => !within || state!.phenotypes.some(isOfEntity);
    lists.push(variation.inCharacters().filter(({ sides }) => sides.some(concerns)));
  }

  const wanted = lists.flat().filter(({ clade }) => isWanted(clade.taxon));
  const changes = await inTurns(values.sorted(wanted, orderOf), signal);
  function* batches(): Generator<Row[]> {
    for (const change of changes.slice(page.offset, page.offset + page.limit))
      yield changeRows(evolution, change, change.structure ? presence.of(change.structure) : []);
  }
  return { rows: [], list: { total: changes.length, batches: batches() } };
}

/** By taxon. Structures come first, and then the characters of each paper. */
function orderOf({ clade, structure, sides }: Change): (Term | undefined)[] {
  const { state } = sides[0]!;
  return [clade.taxon, state?.publication, structure, state?.characterNumber, state?.character];
}

/** A side that is a value has the papers whose `testimonies` give it to a taxon on that side. */
export function changeRows(
  evolution: Evolution,
  { clade, structure, sides }: Change,
  testimonies: readonly Pick<Testimony, 'source' | 'value'>[],
): Row[] {
  const { taxonomy } = evolution;
  const first = sides[0]!.state;
  const change = {
    change_taxon: clade.taxon,
    kind: literal(first ? 'character' : 'presence'),
    structure,
    character: first?.character,
    character_number: first?.characterNumber,
    character_text: first?.characterText,
  };
  return sides.flatMap(({ state, value, taxa }, at) => {
    const members = new Set(taxa);
    const isOnSide = (holder: Term): boolean =>
      members.has(taxonomy.branchOf(clade, holder)?.taxon ?? '');
    const sources = state
      ? [state]
      : testimonies
          .filter((one) => one.value === value && one.source.holders.some(isOnSide))
          .map(({ source }) => source);
    const side = {
      ...change,
      side: integer(at),
      value: written(value ?? 0),
      state: state?.iri,
      state_text: state?.stateText,
    };
    return [
      ...taxa.map((member) => ({ ...side, member })),
      ...(state?.phenotypes ?? []).map(({ iri }) => ({ ...side, phenotype: iri })),
      ...[...new Set(sources.map(({ publication }) => publication))].map((paper) => ({
        ...side,
        paper,
      })),
    ];
  });
}
