import { addCharacter } from '../build/reason/characters.js';
import { append } from '../platform/collections.js';
import { Lazy } from '../platform/lazy.js';
import { Graph } from '../rdf/graph.js';
import { INFERRED_GRAPH, isMinted } from '../rdf/minted.js';
import type { Term } from '../rdf/term.js';
import { ps } from '../rdf/vocabulary.js';
import { Classifier } from './classifier.js';
import type { LexiconNaming } from './lexicon-naming.js';
import type { Ask, SavedClass } from './overlay-parts.js';

/** The classes that saved statements bring, with all that follows from them. */
export class SavedClasses {
  readonly classifier: Lazy<Classifier>;
  private known = new Map<Term, SavedClass>();
  /** By the class that they are about, which may be one of the snapshot's. */
  private entailed = new Map<Term, Graph[]>();

  constructor(
    private readonly ask: Ask,
    private readonly naming: LexiconNaming,
  ) {
    // It is loaded before any class is added, and so holds only the snapshot's axioms.
    this.classifier = new Lazy(async () => new Classifier(await ask('axioms'), naming.relative));
  }

  /** The triples for just these classes. A graph that is given again has not changed. */
  async partsFor(wanted: ReadonlyMap<Term, SavedClass>): Promise<Graph[]> {
    const gone = [...this.known.keys()].filter((iri) => !wanted.has(iri));
    // Any class may have an edge to a post-composition, or a link that leads through one.
    const startsAgain = gone.some((iri) => !isMinted(iri, 'phenotype'));
    const known = new Map([...wanted].map(([iri, saved]) => [iri, this.known.get(iri) ?? saved]));
    const added = [...known.values()].filter(({ iri }) => startsAgain || !this.known.has(iri));
    const found = added.length > 0 ? await this.classify(known, added) : [];

    if (startsAgain) this.entailed = new Map();
    for (const iri of gone) this.entailed.delete(iri);
    for (const [iri, graph] of found) append(this.entailed, iri, graph);
    this.known = known;
    return [
      ...[...known.values()].map(({ definition }) => definition),
      ...[...this.entailed.values()].flat(),
    ];
  }

  private async classify(
    known: ReadonlyMap<Term, SavedClass>,
    added: readonly SavedClass[],
  ): Promise<Map<Term, Graph>> {
    const { naming } = this;
    const classifier = await this.classifier.get();
    // A phenotype may say that some kinds of its related entity are absent.
    const genera = added.flatMap(({ iri, definition, compositions }) =>
      isMinted(iri, 'composition')
        ? compositions.genusOf(iri)
        : definition.objects(iri, ps.related_entity_term).filter((term) => !isMinted(term)),
    );
    const rows =
      genera.length > 0 ? await this.ask('related-classes', { genera: [...new Set(genera)] }) : [];
    // The store may not yet have every saved class, and may have some that have gone.
    const related = [
      ...rows.map((row) => naming.relative(row.class!)).filter((iri) => naming.built(iri)),
      ...(genera.length > 0 ? known.keys() : []),
    ];
    const found = await classifier.classify(
      [...known.values()].map(({ definition }) => definition),
      added.map(({ iri }) => iri),
      related,
    );

    for (const { iri, definition, compositions } of added.filter((saved) =>
      isMinted(saved.iri, 'phenotype'),
    )) {
      const [entity, quality] = [ps.entity_term, ps.quality_term].map(
        (key) => definition.objects(iri, key)[0]!,
      ) as [Term, Term];
      const attribute =
        naming.built(compositions.genusOf(quality))?.attribute ?? classifier.rootQuality ?? quality;
      const graph = found.get(iri) ?? new Graph(INFERRED_GRAPH);
      const bridged = compositions.translate(
        entity,
        classifier.bridged,
        (other) => naming.built(other) !== undefined,
      );
      addCharacter(graph, { phenotype: iri, entity: bridged ?? entity, quality, attribute });
      found.set(iri, graph);
    }
    return found;
  }
}
