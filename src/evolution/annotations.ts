import { entry } from '../platform/collections.js';
import { each, type Work } from '../platform/turns.js';
import { literal, type Term } from '../rdf/term.js';
import type { Binding } from '../services/binding.js';
import { tuple } from '../services/query-template.js';
import type { Row } from '../store/store.js';
import type { Phenotype } from './evidence.js';
import type { Evolution } from './evolution.js';
import { ABSENT, type Testimony } from './presence.js';

// What the lists of annotations take from the account of presence and absence.

/**
 * The annotations of the taxa above `subject` that a nearer taxon contradicts, as rows of a taxon and
 * a phenotype. A presence and an absence contradict each other if what is present needs what is absent.
 */
export function overruled({ anatomy, evidence, presence }: Evolution, subject: Term): Term[] {
  const lineage = anatomy.above(subject).map((taxon) => {
    const said = evidence.about(taxon).flatMap((state) => presence.testimoniesIn(state));
    const structuresOf = (isAbsent: boolean): Term[] =>
      said.filter(({ value }) => (value === ABSENT) === isAbsent).map((one) => one.structure);
    const present = anatomy.needs(structuresOf(false));
    const absent = anatomy.dependants(structuresOf(true));
    const denies = ({ structure, value }: Testimony): boolean =>
      (value === ABSENT ? present : absent).has(structure);
    return { taxon, said, denies };
  });
  const rows = lineage.flatMap(({ taxon, said }) => {
    const nearer = lineage.filter(
      (other) =>
        anatomy.above(other.taxon).includes(taxon) && !anatomy.above(taxon).includes(other.taxon),
    );
    return said
      .filter((testimony) => nearer.some(({ denies }) => denies(testimony)))
      .map(({ phenotype }) => tuple(taxon, phenotype.iri));
  });
  return [...new Set(rows)].sort();
}

/** Adds to each row of an annotation what an absence is of, and on request its region and its sources. */
export function* completeAnnotations(
  evolution: Evolution,
  rows: readonly Row[],
  { settings, slots }: Binding,
): Work<Row[]> {
  const { evidence, regions } = evolution;
  const [entity] = slots.get('entity') ?? [];
  const scopes = new Map<Phenotype, string>();
  const completed = (row: Row): Row[] => {
    const phenotype = evidence.phenotype(row.phenotype);
    if (!phenotype) return [row];
    const absence =
      entity && entry(scopes, phenotype, () => absenceOf(evolution, phenotype, entity) ?? '');
    const own = {
      ...row,
      absence: absence ? literal(absence) : undefined,
      region: settings.get('regions') === 'true' ? regions.of(phenotype.structure) : undefined,
    };
    const annotated =
      row.inherited_from ?? row.listed ?? slots.get('id')?.[0] ?? row.taxon ?? row.genotype!;
    const sources = (settings.get('sources') === 'true' ? evidence.about(annotated) : []).filter(
      ({ phenotypes }) => phenotypes.includes(phenotype),
    );
    return [own, ...sources.map((source) => ({ ...own, ...evolution.cited(source) }))];
  };
  const all: Row[] = [];
  yield* each(rows, (row) => all.push(...completed(row)));
  return all;
}

/** Whether a phenotype is an absence of the structure asked for, or only of a kind or a part of it. */
export function absenceOf(
  { anatomy, lexicon }: Evolution,
  phenotype: Phenotype,
  asked: Term,
): 'structure' | 'kind' | 'part' | undefined {
  const { isPresent, lacksRelated, absent } = anatomy.claimOf(phenotype);
  if (isPresent && !lacksRelated) return undefined;
  const structure = lexicon.bridged(asked);
  if (absent.some((term) => anatomy.above(structure).includes(term))) return 'structure';
  const lacked = lacksRelated ? phenotype.related! : phenotype.entity;
  if (anatomy.above(lacked).includes(structure)) return 'kind';
  const wholes = [
    ...anatomy.wholes(lacked),
    ...(lacksRelated ? anatomy.above(phenotype.entity) : []),
  ];
  return wholes.includes(structure) || anatomy.wholes(phenotype.entity).includes(structure)
    ? 'part'
    : undefined;
}
