import type { Evolution } from '../evolution/evolution.js';
import { ABSENT, PRESENT, written, type Testimony } from '../evolution/presence.js';
import { compareText } from '../platform/collections.js';
import { PART_OF } from '../rdf/relations.js';
import { FALSE, TRUE, integer, literal, textOf, type Term } from '../rdf/term.js';
import { rdfs } from '../rdf/vocabulary.js';
import { badParameter } from '../services/parameters.js';
import type { Found, Lookup } from '../services/subjects.js';
import type { Row } from '../store/store.js';
import { NEEDS, type StatedTheory, type Step } from './stated-theory.js';

const OF_EDGE = ['subject', 'relation', 'target'];
const OF_CELL = ['taxon', 'entity'];

export interface Explaining {
  readonly evolution: Evolution;
  readonly theory: StatedTheory;
  /** The rows of the named query `xrefs`. */
  readonly xrefsOf: (terms: Term[]) => Promise<Row[]>;
}

export async function explain(explaining: Explaining, { slots }: Lookup): Promise<Found> {
  const [names, others] = OF_EDGE.some((name) => slots.has(name))
    ? [OF_EDGE, OF_CELL]
    : [OF_CELL, OF_EDGE];
  const usage = 'Give subject, relation and target for an edge, or taxon and entity for a cell.';
  const extra = others.find((name) => slots.has(name));
  if (extra) throw badParameter(extra, `does not go with the others. ${usage}`);
  const missing = names.find((name) => !slots.has(name));
  if (missing) throw badParameter(missing, `is required. ${usage}`);

  const [first, second, third] = names.map((name) => slots.get(name)![0]!) as [Term, Term, Term];
  const { steps, value } =
    names === OF_EDGE
      ? { steps: ofEdge(explaining, first, second, third), value: undefined }
      : ofCell(explaining, first, second);
  const sourced = await withBridgeSources(explaining, steps ?? []);
  return {
    rows: [
      { holds: steps ? TRUE : FALSE, value },
      ...sourced.flatMap((step, at) => step.map((row) => ({ ...row, position: integer(at + 1) }))),
    ],
  };
}

function ofEdge(
  { evolution, theory }: Explaining,
  subject: Term,
  relation: Term,
  target: Term,
): readonly Step[] | undefined {
  const phenotype = evolution.evidence.phenotype(subject);
  return phenotype && !(subject === target && relation === rdfs.subClassOf)
    ? theory.chainFrom(phenotype, relation, target)
    : theory.chain([subject], relation, [target])?.steps;
}

/** A cell that is both absent and present has a chain for each. */
function ofCell(
  explaining: Explaining,
  taxon: Term,
  entity: Term,
): { steps: Step[] | undefined; value: Term | undefined } {
  const { presence, lexicon } = explaining.evolution;
  const column = lexicon.bridged(entity);
  const all = presence.of(column).filter(({ source }) => source.holders.includes(taxon));
  const steps = [ABSENT, PRESENT].flatMap((value) => {
    const own = all.filter((testimony) => testimony.value === value);
    const implies = written(value);
    return (own.length > 0 ? shortest(explaining, taxon, column, own) : []).map(
      ([head, ...rest]) => [{ ...head, implies }, ...rest],
    );
  });
  const value = all.reduce((both, one) => both | one.value, 0);
  return { steps: value === 0 ? undefined : steps, value: written(value) };
}

/** From the state outwards. The testimonies all have one value. */
function shortest(
  explaining: Explaining,
  taxon: Term,
  column: Term,
  testimonies: readonly Testimony[],
): Step[] {
  const { evolution, theory } = explaining;
  const isAbsence = testimonies[0]!.value === ABSENT;
  // Those with the same steps to their structure are searched together.
  const groups = new Map<number, { testimony: Testimony; steps: readonly Step[] }[]>();
  for (const testimony of testimonies.toSorted((a, b) => compareText(a.source.iri, b.source.iri))) {
    const steps = isAbsence ? toStructure(explaining, testimony) : [];
    groups.set(steps.length, [...(groups.get(steps.length) ?? []), { testimony, steps }]);
  }
  const chains = [...groups.values()].map((group) => {
    const structures = group.map(({ testimony }) => testimony.structure);
    const chain = isAbsence
      ? theory.chain([column], NEEDS, structures)
      : theory.chain(structures, NEEDS, [column]);
    const { testimony, steps } = group[(isAbsence ? chain?.goal : chain?.start) ?? 0]!;
    const onward = chain?.steps ?? [];
    return [
      stateStep(evolution, taxon, testimony),
      ...steps,
      ...(isAbsence ? onward.toReversed() : onward),
    ];
  });
  return chains.sort((a, b) => a.length - b.length)[0]!;
}

/** How the structure that a state makes absent comes from the terms that it uses. */
function toStructure(
  { evolution, theory }: Explaining,
  { phenotype, structure }: Testimony,
): Step[] {
  const { anatomy, lexicon } = evolution;
  const steps = (from: Term, relation: Term, to: Term): readonly Step[] =>
    theory.chain([from], relation, [to])?.steps ?? [];
  if (!anatomy.claimOf(phenotype).lacksRelated)
    return [...steps(phenotype.entity, rdfs.subClassOf, structure)];
  const related = phenotype.related!;
  return lexicon.bridged(related) === structure
    ? [...steps(related, rdfs.subClassOf, structure), ...steps(related, PART_OF, phenotype.entity)]
    : [
        ...steps(structure, rdfs.subClassOf, related),
        ...steps(structure, PART_OF, phenotype.entity),
      ];
}

function stateStep(evolution: Evolution, taxon: Term, { source, phenotype }: Testimony): Step {
  const [who, what] = [taxon, phenotype.iri].map((iri) => evolution.lexicon.get(iri)?.name ?? iri);
  return [
    {
      ...evolution.cited(source),
      kind: literal('state'),
      text: literal(`${who} has "${what}"`),
      holder: taxon,
      phenotype: phenotype.iri,
      entity: phenotype.entity,
      quality: phenotype.quality,
      related_entity: phenotype.related,
    },
  ];
}

/** A bridge is made of an xref, which either side's ontology may have stated. */
async function withBridgeSources(
  { evolution: { lexicon }, xrefsOf }: Explaining,
  steps: readonly Step[],
): Promise<Step[]> {
  const isBridge = ([head]: Step): boolean => head!.kind === literal('bridge');
  const ends = steps.filter(isBridge).flatMap(([head]) => [head!.subject!, head!.target!]);
  const xrefs = ends.length > 0 ? await xrefsOf([...new Set(ends)]) : [];
  return steps.map((step) => {
    if (!isBridge(step)) return step;
    const pair = [step[0]!.subject, step[0]!.target];
    const [ontology] = xrefs
      .filter(({ term, xref }) => {
        const named = lexicon.find(textOf(xref!));
        const other = named && lexicon.current(named).iri;
        return other !== term && pair.includes(term) && pair.includes(other);
      })
      .map((row) => row.ontology)
      .sort();
    return [{ ...step[0], ontology }];
  });
}
