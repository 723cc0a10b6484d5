import { Readable } from 'node:stream';
import type * as RDF from '@rdfjs/types';
import type { DatasetExt } from 'rdf-ext/lib/Dataset.js';
import type * as evolution from '../answers/evolution.js';
import type {
  GraphOptions,
  MappingOptions,
  MatrixOptions,
  Paging,
  SearchOptions,
  TermSelection,
} from '../answers/options.js';
import type * as answers from '../answers/services.js';
import type * as similarity from '../answers/similarity.js';
import type { Progress } from '../build/stages.js';
import type { NewTerm } from '../edit/editor.js';
import { quote } from '../formats/problem.js';
import { PhenokbError } from '../platform/errors.js';
import { LANGUAGE_TAG } from '../rdf/language.js';
import type { RdfjsSource } from '../store/patterns/rdfjs-source.js';
import type { Parameters } from './backend.js';
import { entailedEdges } from './entailed-edges.js';
import { Opened } from './opened.js';
import type { SaveOptions } from './saving.js';

export interface OpenOptions {
  /** The language of names and definitions, where they come in several, and of edits to RDF. */
  readonly lang?: string;
  /** Told what share of the data has loaded, from 0 to 1. A server has nothing to load. */
  readonly onProgress?: (share: number) => void;
  /** Told how far the build of some sources has got, as `build` tells it. */
  readonly onBuildProgress?: (progress: Progress) => void;
}

type Local<Options> = Options extends unknown ? Omit<Options, 'signal'> : never;
type Wanted = RDF.Term | null;
type LinkOptions = Pick<GraphOptions, 'include' | 'exclude' | 'entailed'>;

/** Opens a snapshot, one ontology file or a server's URL. A kb.yaml or a folder of sources is built in memory first. */
export async function openKnowledgeBase(
  location: string | URL,
  options: OpenOptions = {},
): Promise<KnowledgeBase> {
  const { lang, onProgress, onBuildProgress } = options;
  if (lang !== undefined && !LANGUAGE_TAG.test(lang))
    throw new PhenokbError(
      `"lang" must be a language tag such as en or pt-BR, not ${quote(lang)}.`,
    );
  const opening = { language: lang?.toLowerCase(), onProgress, onBuildProgress };
  return new KnowledgeBase(await Opened.from(location, opening), options);
}

/** The ontology services as methods. A name may stand for an id. One that nothing has is an error, except where said. */
export class KnowledgeBase implements RDF.Source {
  readonly #opened: Opened;
  readonly #options: OpenOptions;

  constructor(opened: Opened, options: OpenOptions) {
    this.#opened = opened;
    this.#options = options;
  }

  /** Undefined if the term has none, or is unknown. */
  async label(id: string): Promise<string | undefined> {
    const term = await this.#labelled(id);
    return term && term.name !== term.id ? term.name : undefined;
  }

  /** Undefined if the term has none, or is unknown. */
  async definition(id: string): Promise<string | undefined> {
    return (await this.#labelled(id))?.definition ?? undefined;
  }

  /** The labels and definitions of up to 10,000 terms. */
  async labels(ids: readonly string[]): Promise<answers.LabelsAnswer> {
    if (ids.length === 0) return { terms: [], unknown: [] };
    return this.#askWithIds('terms', ids, (id) => ({ id }));
  }

  /** All that is said of a term. */
  entity(id: string): Promise<answers.TermAnswer> {
    return this.#ask('term', { id });
  }

  async aliases(id: string): Promise<answers.Synonym[]> {
    return (await this.entity(id)).synonyms;
  }

  async comments(id: string): Promise<string[]> {
    return (await this.entity(id)).comments;
  }

  /** The subsets that a term is in, or without one, all that there are. */
  async subsets(id?: string): Promise<string[]> {
    if (id !== undefined) return (await this.entity(id)).subsets;
    const all = await Promise.all(
      (await this.ontologies()).map((ontology) => this.ontology(ontology.id)),
    );
    return [...new Set(all.flatMap(({ subsets }) => subsets.map(({ name }) => name)))].sort();
  }

  /** The links from a term, or with `incoming` to it: the asserted ones, or all that are entailed. */
  async relationships(
    id: string,
    { incoming, ...options }: LinkOptions & { incoming?: boolean } = {},
  ): Promise<answers.Edge[]> {
    const depth = options.entailed ? 'all' : 1;
    const graph = await this.graph(id, {
      ...options,
      up: incoming ? 0 : depth,
      down: incoming ? depth : 0,
    });
    return options.entailed ? entailedEdges(graph, incoming) : graph.edges;
  }

  /** Nearest first. */
  async ancestors(
    id: string,
    { levels, ...options }: LinkOptions & { levels?: number } = {},
  ): Promise<answers.Relative[]> {
    return (await this.graph(id, { ...options, up: levels, down: 0 })).ancestors;
  }

  async descendants(
    id: string,
    { levels, ...options }: LinkOptions & { levels?: number } = {},
  ): Promise<answers.Relative[]> {
    return (await this.graph(id, { ...options, up: 0, down: levels })).descendants;
  }

  graph(id: string, options: Local<GraphOptions> = {}): Promise<answers.GraphAnswer> {
    return this.#ask('term-graph', { ...options, id });
  }

  /** The terms of one ontology, or of each in turn. */
  async terms({ ontology, ...options }: Local<TermSelection> & { ontology?: string } = {}): Promise<
    answers.ListedTerm[]
  > {
    const ids = ontology === undefined ? (await this.ontologies()).map(({ id }) => id) : [ontology];
    const { limit = Infinity, offset = 0, ...selection } = options;
    for (const [name, value] of Object.entries({ limit, offset })) {
      if (!(value >= 0) || Math.floor(value) !== value)
        throw new PhenokbError(`"${name}" must be a whole number from 0 up, not ${value}.`);
    }
    const lists = await Promise.all(
      ids.map((id) =>
        this.#ask<answers.OntologyTermsAnswer>('ontology-terms', { ...selection, id }),
      ),
    );
    return [
      ...new Map(lists.flatMap(({ terms }) => terms).map((term) => [term.id, term])).values(),
    ].slice(offset, offset + limit);
  }

  /** The obsolete terms, with their replacements. */
  obsoletes(ontology?: string): Promise<answers.ListedTerm[]> {
    return this.terms({ ontology, select: 'obsoletes' });
  }

  /** The mappings from an id and to it. It need not be of a loaded ontology. */
  async mappings(
    id: string | readonly string[],
    options: Local<MappingOptions> = {},
  ): Promise<answers.Mapping[]> {
    return (await this.#ask<answers.MappingsAnswer>('mappings', { ...options, id })).mappings;
  }

  async search(
    text: string,
    { ontology, ...options }: Local<SearchOptions> = {},
  ): Promise<answers.SearchAnswer> {
    return this.#ask('term-search', { ...options, ontology: [ontology ?? []].flat().join(), text });
  }

  async ontologies(
    filters: { name?: string; category?: string } = {},
  ): Promise<answers.Ontology[]> {
    return (await this.#ask<answers.OntologiesAnswer>('ontologies', filters)).ontologies;
  }

  ontology(id: string): Promise<answers.OntologyAnswer> {
    return this.#ask('ontology', { id });
  }

  matrix(entity: string, options: Local<MatrixOptions> = {}): Promise<answers.MatrixAnswer> {
    return this.#ask('matrix', { ...options, entity });
  }

  /** Who shows a trait, where on the tree it changes, and the papers. Without a quality it is the entity's absence. */
  trait(
    entity: string,
    options: Local<evolution.TraitOptions> = {},
  ): Promise<evolution.TraitAnswer> {
    return this.#ask('trait', { ...options, entity });
  }

  changes(filters: Local<evolution.ChangeFilters> = {}): Promise<evolution.ChangesAnswer> {
    return this.#ask('changes', filters);
  }

  candidates(question: Local<evolution.CandidateQuestion>): Promise<evolution.CandidatesAnswer> {
    return this.#ask('candidates', question);
  }

  why(question: Local<evolution.WhyQuestion>): Promise<evolution.WhyAnswer> {
    return this.#ask('why', question);
  }

  /** By prefix: the start of the IRIs that it stands for. */
  async prefixes(): Promise<Record<string, string>> {
    const { prefixes } = await this.#ask<answers.PrefixesAnswer>('prefixes', {});
    return Object.fromEntries(prefixes.map(({ prefix, expansion }) => [prefix, expansion]));
  }

  /** Undefined if the prefix is unknown. */
  async expand(curie: string): Promise<string | undefined> {
    return (await this.#ask<answers.IdsAnswer>('prefixes-expand', { id: curie })).ids[0]?.expansion;
  }

  /** Undefined if no prefix fits. */
  async contract(iri: string): Promise<string | undefined> {
    return (await this.#ask<answers.IdsAnswer>('prefixes-contract', { id: iri })).ids[0]?.curie;
  }

  validate(): Promise<answers.ValidationAnswer> {
    return this.#ask('validate', {});
  }

  /** The subjects that are most like a profile: some terms or phenotypes, or a subject for all of its own. */
  similar(
    profile: string | readonly string[],
    options: Local<similarity.SimilarityOptions> = {},
  ): Promise<similarity.SimilarAnswer> {
    return this.#ask('analyze', { ...options, input_items: profile });
  }

  compare(
    x: string | readonly string[],
    y: string | readonly string[],
    options: Local<similarity.SimilarityOptions> = {},
  ): Promise<similarity.ComparisonAnswer> {
    return this.#ask('compare', { ...options, x, y });
  }

  /** How fully a profile is annotated. */
  async sufficiency(
    features: readonly similarity.Feature[],
    options: Local<similarity.SufficiencyOptions> = {},
  ): Promise<similarity.SufficiencyAnswer> {
    const names = features.map(({ id }) => id);
    return this.#askWithIds('score', names, (ids) => {
      const known = features.map((feature, at) => ({ ...feature, id: ids[at] }));
      return { ...options, annotation_profile: JSON.stringify({ features: known }) };
    });
  }

  enrichment(
    terms: readonly string[],
    options: Pick<similarity.SimilarityOptions, 'corpus' | 'limit' | 'offset'> = {},
  ): Promise<similarity.EnrichmentAnswer> {
    return this.#ask('enrichment', { ...options, input_items: terms });
  }

  decay(
    options: Omit<similarity.SimilarityOptions, keyof Paging> & {
      queries?: number;
      size?: number;
      seed?: number;
    } = {},
  ): Promise<similarity.DecayAnswer> {
    return this.#ask('decay', options);
  }

  /** Runs a SELECT or an ASK, with no limits but a server's. */
  async sparql(query: string): Promise<answers.SparqlAnswer> {
    const answer = await this.#query(query);
    if (typeof answer === 'string')
      throw new PhenokbError('This query gives a graph. Run it with construct().');
    return answer;
  }

  /** Runs a CONSTRUCT or a DESCRIBE, and gives Turtle. */
  async construct(query: string): Promise<string> {
    const answer = await this.#query(query);
    if (typeof answer !== 'string')
      throw new PhenokbError('This query gives no graph. Run it with sparql().');
    return answer;
  }

  /** Runs a CONSTRUCT or a DESCRIBE, and gives an rdf-ext dataset. Its blank nodes are its own. */
  async constructDataset(query: string): Promise<DatasetExt> {
    // These are slow to load, and most scripts never need them.
    const [turtle, { Parser }, { default: rdf }] = await Promise.all([
      this.construct(query),
      import('n3'),
      import('rdf-ext'),
    ]);
    return rdf.dataset(new Parser({ format: 'turtle', factory: rdf }).parse(turtle));
  }

  /**
   * The quads that match, as an RDF/JS Source gives them. With no graph they come in their named
   * graphs. The default graph is the union of those, and has each triple once.
   */
  match(
    subject?: Wanted,
    predicate?: Wanted,
    object?: Wanted,
    graph?: Wanted,
  ): RDF.Stream & AsyncIterable<RDF.Quad> & Readable {
    const source = (): Promise<RdfjsSource> => this.#source();
    async function* quads(): AsyncGenerator<RDF.Quad> {
      yield* (await source()).match(subject, predicate, object, graph);
    }
    return Readable.from(quads());
  }

  /** How many quads `match` would give. */
  async countQuads(
    subject?: Wanted,
    predicate?: Wanted,
    object?: Wanted,
    graph?: Wanted,
  ): Promise<number> {
    return (await this.#source()).countQuads(subject, predicate, object, graph);
  }

  /** Edits show in every later answer, and reach the disk with `save`. */
  createTerm(term: NewTerm): void {
    this.#opened.edit((file) => file.create(term));
  }

  relabelTerm(id: string, name: string): void {
    this.#opened.edit((file) => file.relabel(id, name));
  }

  /** A term that others use is refused, unless `unlink` says to delete those axioms too. */
  deleteTerm(id: string, { unlink = false }: { unlink?: boolean } = {}): void {
    this.#opened.edit((file) => file.remove(id, unlink));
  }

  /** Writes an ontology, by default over the opened file. `lost` counts the axioms that the format cannot hold. */
  async save(path?: string, options: SaveOptions = {}): Promise<{ lost: number }> {
    return (await import('./saving.js')).save(this.#opened, path, options);
  }

  /** Frees its memory. A script that does not call this still ends. */
  close(): Promise<void> {
    return this.#opened.close();
  }

  /** The service reads a text with commas or blanks as several ids. */
  async #labelled(text: string): Promise<answers.LabelsAnswer['terms'][number] | undefined> {
    const { terms, unknown } = await this.labels(/[^\s,]/.test(text) ? [text] : []);
    return terms.length === 1 && unknown.length === 0 ? terms[0] : undefined;
  }

  #ask<T>(name: string, parameters: Parameters): Promise<T> {
    const { lang } = this.#options;
    return this.#opened.use((backend) => backend.ask<T>(name, { ...parameters, lang }));
  }

  /** Most parameters take names themselves. For the others, `given` gets the ids of `names`. */
  #askWithIds<T>(
    name: string,
    names: readonly string[],
    given: (ids: string[]) => Parameters,
  ): Promise<T> {
    const { lang } = this.#options;
    return this.#opened.use(async (backend) =>
      backend.ask<T>(name, { ...given(await backend.idsOf(names)), lang }),
    );
  }

  /** Text is a graph, in Turtle. */
  async #query(query: string): Promise<answers.SparqlAnswer | string> {
    const mediaTypes = { solutions: 'application/sparql-results+json', graph: 'text/turtle' };
    const answer = await this.#opened.use((backend) => backend.query({ query, mediaTypes }));
    const text = new TextDecoder().decode(answer.body);
    return answer.mediaType === mediaTypes.graph
      ? text
      : (JSON.parse(text) as answers.SparqlAnswer);
  }

  async #source(): Promise<RdfjsSource> {
    const { RdfjsSource } = await import('../store/patterns/rdfjs-source.js');
    return new RdfjsSource(() => this.#opened.patterns());
  }
}
