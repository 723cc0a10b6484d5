import { Explanations } from '../build/reason/explanations.js';
import { OwlTheory } from '../build/reason/owl-theory.js';
import { compareText, entry, sharedTexts } from '../platform/collections.js';
import { each, type Work } from '../platform/turns.js';
import { Dataset } from '../rdf/dataset.js';
import { Graph } from '../rdf/graph.js';
import { DEVELOPS_FROM, INHERES_IN, PART_OF, TOWARDS } from '../rdf/relations.js';
import { integer, literal, type Term, type Triple } from '../rdf/term.js';
import { owl, rdf, rdfs } from '../rdf/vocabulary.js';
import { THING, type Axiom, type Concept, type Id } from '../reason/axioms.js';
import { Justifier } from '../reason/justification.js';
import type { Lexicon } from '../services/lexicon.js';
import type { Row } from '../store/store.js';

/** One stated fact. Its first row has the variables of the step, and any others each a link of a definition. */
export type Step = readonly Row[];

export interface Chain {
  /** Places in the lists that were asked about. */
  readonly start: number;
  readonly goal: number;
  readonly steps: readonly Step[];
}

/** Stands for any mix of is_a, part_of and develops_from. */
export const NEEDS = 'needs';

/** The axioms that the sources state, as the named query `axioms` gives them, each with its ontology. */
export class StatedTheory {
  private readonly words: Explanations;
  private readonly ontologies: ReadonlyMap<Term, Term>;

  private constructor(
    private readonly lexicon: Lexicon,
    private readonly dataset: Dataset,
    private readonly theory: OwlTheory,
    private readonly origins: ReadonlyMap<Axiom, Triple>,
    private readonly justifier: Justifier,
  ) {
    this.ontologies = new Map(
      lexicon.entries
        .filter(({ kind }) => kind === 'ontology')
        .map((ontology) => [lexicon.graphOf(ontology), ontology.iri]),
    );
    const nameOf = (iri: Term): string => lexicon.get(iri)?.name ?? iri;
    this.words = new Explanations(theory, nameOf, nameOf);
  }

  static *of(rows: readonly Row[], lexicon: Lexicon): Work<StatedTheory> {
    const own = sharedTexts();
    const graphs = new Map<Term, Graph>();
    yield* each(rows, ({ subject, predicate, object, source }) => {
      const graph = entry(graphs, source!, () => new Graph(own(source!)));
      graph.add(own(subject!), own(predicate!), own(object!));
    });
    const dataset = new Dataset([...graphs.values()].sort((a, b) => compareText(a.name, b.name)));
    const origins = new Map<Axiom, Triple>();
    yield;
    const theory = new OwlTheory(dataset, undefined, origins);
    const [partOf, developsFrom, needs] = [PART_OF, DEVELOPS_FROM, NEEDS, INHERES_IN, TOWARDS].map(
      (iri) => theory.properties.id(iri),
    ) as [Id, Id, Id];
    const rules: Axiom[] = [
      ...[partOf, developsFrom, needs].map((id) => ({ chain: [id, id], sup: id })),
      ...[partOf, developsFrom].map((id) => ({ chain: [id], sup: needs })),
    ].map((rule) => ({ kind: 'chain', ...rule }));
    // Of several shortest chains the first is given, so their order must not be left to the store.
    const ids = new Explanations(theory, String, String);
    const keyed: { axiom: Axiom; key: string }[] = [];
    yield* each(theory.axioms, (axiom) => keyed.push({ axiom, key: ids.axiom(axiom) }));
    const axioms = keyed.sort((a, b) => compareText(a.key, b.key)).map(({ axiom }) => axiom);
    yield;
    const { size, relations } = theory;
    const justifier = new Justifier({ size, relations, axioms }, rules);
    return new StatedTheory(lexicon, dataset, theory, origins, justifier);
  }

  /** A shortest chain from one of the classes to one of the targets, by a relation or by `NEEDS`. */
  chain(starts: readonly Term[], relation: Term, targets: readonly Term[]): Chain | undefined {
    const isKind = relation === rdfs.subClassOf || relation === NEEDS;
    const same = isKind ? starts.findIndex((start) => targets.includes(start)) : -1;
    if (same >= 0) return { start: same, goal: targets.indexOf(starts[same]!), steps: [] };
    const { entities, individuals } = this.theory;
    const idsOf = (iri: Term): Id[] =>
      [entities, individuals].flatMap((all) => all.find(iri) ?? []);
    return this.prove(
      starts.flatMap((iri, at) => idsOf(iri).map((id) => [at, id] as const)),
      relation,
      targets.flatMap((iri, at) => idsOf(iri).map((id) => [at, id] as const)),
    );
  }

  /** The same from a phenotype, which is a kind of its quality that inheres in its entity. */
  chainFrom(
    {
      iri,
      entity,
      quality,
      related,
    }: Record<'iri' | 'entity' | 'quality', Term> & { related?: Term },
    relation: Term,
    target: Term,
  ): readonly Step[] | undefined {
    const links = [
      [rdfs.subClassOf, quality],
      [INHERES_IN, entity],
      ...(related ? [[TOWARDS, related] as const] : []),
    ] as const;
    for (const [own, end] of links) {
      const text = `${this.nameOf(iri)} ${this.nameOf(own).replaceAll(' ', '_')} ${this.nameOf(end)}`;
      const first = [
        {
          kind: literal('phenotype'),
          subject: iri,
          relation: own,
          target: end,
          text: literal(text),
        },
      ];
      if (own === relation && end === target) return [first];
      const [filler, goal] = [end, target].map((term) => this.theory.entities.find(term));
      if (filler === undefined || goal === undefined) continue;
      const concept =
        own === rdfs.subClassOf
          ? filler
          : { relation: this.theory.properties.id(own), some: filler };
      const found = this.prove([[0, concept]], relation, [[0, goal]]);
      if (found) return [first, ...found.steps];
    }
    return undefined;
  }

  private prove(
    starts: readonly (readonly [at: number, concept: Concept])[],
    relation: Term,
    targets: readonly (readonly [at: number, id: Id])[],
  ): Chain | undefined {
    const id = this.theory.properties.find(relation);
    const isKind = [rdfs.subClassOf, rdf.type, NEEDS].includes(relation);
    const goals = targets.flatMap(([at, target]) => [
      ...(isKind ? [{ at, target }] : []),
      ...(id === undefined ? [] : [{ at, target, relation: id }]),
    ]);
    const found = this.justifier.prove(
      starts.map(([, concept]) => concept),
      goals,
    );
    if (!found) return undefined;
    // The two directions of a definition are one fact.
    const facts = new Map(found.axioms.map((axiom) => [this.origins.get(axiom)!, axiom]));
    return {
      start: starts[found.start]![0],
      goal: goals[found.goal]!.at,
      steps: [...facts].map(([origin, axiom]) => this.step(origin, axiom)),
    };
  }

  private step(origin: Triple, axiom: Axiom): Step {
    const { dataset, theory, words } = this;
    const [subject, predicate, object] = origin;
    const ontology = dataset
      .graphsOf(subject)
      .filter((graph) => graph.has(...origin))
      .map(({ name }) => this.ontologies.get(name))
      .find(Boolean);
    const head = (kind: string, text: string, more: Row = {}): Row => ({
      kind: literal(kind),
      text: literal(text),
      ontology,
      ...more,
    });

    const isUnion = [subject, object].some((side) => dataset.object(side, owl.unionOf));
    if (axiom.kind === 'subclass' && predicate === owl.equivalentClass && !isUnion) {
      const [defined, meaning] =
        typeof axiom.sub === 'number' ? [axiom.sub, axiom.sup] : [axiom.sup, axiom.sub];
      const term = typeof defined === 'number' ? theory.entities.iris[defined] : undefined;
      const kind =
        this.lexicon.get(term ?? '')?.kind === 'composition' ? 'composition' : 'definition';
      const text = `${words.concept(defined)} is defined as ${words.concept(meaning)}`;
      const operands = typeof meaning === 'object' && 'and' in meaning ? meaning.and : [meaning];
      return [
        head(kind, text, { subject: term }),
        ...operands.flatMap((operand) => {
          const link = this.linkOf(operand);
          return link ? { operand_relation: link.relation, operand: link.target } : [];
        }),
      ];
    }
    if (axiom.kind === 'chain') {
      const relations = axiom.chain.map((id) => theory.properties.iris[id]);
      return [
        head('chain', words.axiom(axiom), { relation: theory.properties.iris[axiom.sup] }),
        ...relations.map((link, at) => ({ link, link_position: integer(at) })),
      ];
    }
    if (axiom.kind === 'edge' || axiom.kind === 'type')
      return [
        head('link', words.axiom(axiom), {
          subject,
          relation: predicate,
          target: this.lexicon.get(object)?.iri,
        }),
      ];

    const link =
      axiom.kind === 'subclass' && typeof axiom.sub === 'number' && this.linkOf(axiom.sup);
    if (!link || predicate !== rdfs.subClassOf || !this.lexicon.get(subject))
      return [head('axiom', words.axiom(axiom))];
    // The query gives no other link that is in no ontology.
    const isBridge = !ontology;
    const verb = isBridge ? 'is bridged to' : this.nameOf(link.relation).replaceAll(' ', '_');
    const text = `${this.nameOf(subject)} ${verb} ${this.nameOf(link.target)}`;
    return [head(isBridge ? 'bridge' : 'link', text, { subject, ...link })];
  }

  private linkOf(concept: Concept): { relation: Term; target: Term } | undefined {
    const { entities, properties } = this.theory;
    if (typeof concept === 'number')
      return { relation: rdfs.subClassOf, target: entities.iris[concept]! };
    return 'some' in concept && typeof concept.some === 'number' && concept.some !== THING
      ? { relation: properties.iris[concept.relation]!, target: entities.iris[concept.some]! }
      : undefined;
  }

  private nameOf(iri: Term): string {
    return this.lexicon.get(iri)?.name ?? iri;
  }
}
