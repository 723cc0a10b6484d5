import {
  describeAnnotation,
  describeSubject,
  type SubjectKind,
} from '../build/link/annotations.js';
import { annotatedBy, genesOf, linkGene } from '../build/link/statement-graph.js';
import { batchesOf, entry } from '../platform/collections.js';
import { Graph } from '../rdf/graph.js';
import { INFERRED_GRAPH, STATEMENTS_GRAPH, isMinted } from '../rdf/minted.js';
import { integer, textOf, type Term } from '../rdf/term.js';
import { dwc, pk, rdf } from '../rdf/vocabulary.js';
import type { Amendment } from '../store/store.js';
import { Ledger } from './ledger.js';
import type { LexiconNaming } from './lexicon-naming.js';
import {
  addProblem,
  describeVersion,
  type Ask,
  type Described,
  type SavedClass,
} from './overlay-parts.js';
import { SavedClasses } from './saved-classes.js';
import type { LiveVersion } from './saved.js';
import { checkShape } from './soundness.js';

/** What the snapshot says of a subject. */
interface Facts {
  count: number;
  readonly genes: Set<Term>;
  readonly ancestors: Set<Term>;
}

/** The graphs that a set of statements adds. It takes effect when `apply` is called. */
export interface Plan {
  readonly parts: ReadonlySet<Graph>;
  /** How many more of each there are than in the snapshot. */
  readonly counts: Readonly<
    Record<'annotations' | 'taxa' | 'genes' | 'phenotypes' | 'postCompositions', number>
  >;
  apply(): Amendment;
}

const SUBJECTS_A_QUERY = 1000;

/**
 * The triples that saved statements add to a snapshot: those that a build would give if the
 * statements were a source. They are kept in small graphs, of which a save changes only a few.
 */
export class Overlay {
  readonly ledger: Ledger;
  readonly classes: SavedClasses;
  private readonly described = new WeakMap<LiveVersion, Described>();
  private readonly facts = new Map<Term, Facts>();
  private memo = new Map<string, Graph>();

  constructor(
    private readonly ask: Ask,
    private readonly naming: LexiconNaming,
  ) {
    const isClass = (iri: Term): boolean =>
      isMinted(iri, 'phenotype') || isMinted(iri, 'composition');
    this.ledger = new Ledger(
      ask,
      (iri) => isMinted(iri, 'statement') || (isClass(iri) && !naming.built(iri)),
    );
    this.classes = new SavedClasses(ask, naming);
  }

  /** One statement's own triples. It throws if they cannot be made. */
  describe(version: LiveVersion): Described {
    return entry(this.described, version, () => {
      checkShape(version);
      return describeVersion(version, this.naming);
    });
  }

  /** `errors` are for /problems, and tell of what is left out. */
  async plan(versions: readonly LiveVersion[], errors: readonly string[] = []): Promise<Plan> {
    const all = versions.map((version) => this.describe(version));
    const classes = new Map<Term, SavedClass>(
      all.flatMap((one) => one.classes.map((saved) => [saved.iri, saved] as const)),
    );
    const parts = new Set([
      ...all.map(({ graph }) => graph),
      ...(await this.classes.partsFor(classes)),
    ]);
    const memo = new Map<string, Graph>();
    const part = (key: string, fill: (graph: Graph) => void, name = INFERRED_GRAPH): Graph =>
      entry(memo, key, () => {
        const graph = this.memo.get(key) ?? new Graph(name);
        if (!this.memo.has(key)) fill(graph);
        parts.add(graph);
        return graph;
      });

    for (const [position, message] of errors.entries())
      part(
        `${position} ${message}`,
        (graph) => addProblem(graph, position, { kind: 'bad-value', message }),
        STATEMENTS_GRAPH,
      );

    await this.learn(all.map(({ claim }) => claim.subject));
    const genes = new Map<Term, Set<Term>>();
    const ofGenotype = (iri: Term): Set<Term> =>
      entry(genes, iri, () => new Set(this.facts.get(iri)!.genes));
    for (const { claim } of all)
      for (const gene of claim.genes) ofGenotype(claim.subject).add(gene);
    const annotated = new Map<Term, { kind: SubjectKind; annotations: Set<Graph> }>();
    for (const { claim } of all) {
      const own = genesOf(claim, ofGenotype);
      for (const gene of own)
        part(`${gene} ${claim.node} ${claim.phenotype} ${claim.term}`, (graph) =>
          linkGene(graph, gene, claim),
        );
      for (const [kind, subject] of annotatedBy(claim, own)) {
        const annotation = part(`${subject} ${claim.phenotype}`, (graph) =>
          graph.addAll(describeAnnotation(subject, claim.phenotype!)),
        );
        entry(annotated, subject, () => ({ kind, annotations: new Set<Graph>() })).annotations.add(
          annotation,
        );
      }
    }

    await this.learn(annotated.keys());
    await this.ledger.survey(parts);
    const count = (kind: 'phenotype' | 'composition'): number =>
      [...classes.keys()].filter((iri) => isMinted(iri, kind)).length;
    const counts = {
      annotations: 0,
      taxa: 0,
      genes: 0,
      phenotypes: count('phenotype'),
      postCompositions: count('composition'),
    };
    const outdated = new Graph(INFERRED_GRAPH);
    for (const [subject, { kind, annotations }] of annotated) {
      const { count: before, ancestors } = this.facts.get(subject)!;
      const more = [...annotations].filter(
        (graph) => !this.ledger.isInSnapshot([[...graph.subjects()][0]!, pk.subject, subject]),
      ).length;
      if (more === 0) continue;
      counts.annotations += more;
      if (before > 0) outdated.add(subject, pk.annotation_count, integer(before));
      else counts[kind === 'taxon' ? 'taxa' : 'genes']++;
      part(`${subject} has ${more}`, (graph) => {
        graph.addAll(describeSubject(kind, subject, before + more));
        if (kind === 'taxon' && before === 0)
          for (const taxon of [subject, ...ancestors]) graph.add(taxon, rdf.type, dwc.Taxon);
      });
    }
    await this.ledger.survey(parts);
    this.memo = memo;
    return { parts, counts, apply: () => this.ledger.change(parts, [outdated]) };
  }

  /** Each subject is asked about before the store is given anything of it, so the answer is the snapshot's. */
  private async learn(subjects: Iterable<Term>): Promise<void> {
    const { relative } = this.naming;
    const unknown = [...new Set(subjects)].filter((iri) => !this.facts.has(iri));
    for (const some of batchesOf(unknown, SUBJECTS_A_QUERY)) {
      const rows = await this.ask('subject-facts', { subjects: some });
      for (const iri of some)
        this.facts.set(iri, { count: 0, genes: new Set(), ancestors: new Set() });
      for (const { subject, count, gene, ancestor } of rows) {
        const facts = this.facts.get(relative(subject!))!;
        if (count) facts.count = Number(textOf(count));
        if (gene) facts.genes.add(relative(gene));
        if (ancestor) facts.ancestors.add(relative(ancestor));
      }
    }
  }
}
