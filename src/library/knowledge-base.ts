import { realpath } from 'node:fs/promises';
import { resolve } from 'node:path';
import type { Readable } from 'node:stream';
import type * as RDF from '@rdfjs/types';
import { Parser } from 'n3';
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
import type { NewTerm } from '../edit/editor.js';
import { writeWhole } from '../edit/files.js';
import { ONTOLOGY_FORMATS, ontologyFormat, type OntologyFormat } from '../export/formats.js';
import { quote } from '../formats/problem.js';
import { PhenokbError } from '../platform/errors.js';
import { LANGUAGE_TAG } from '../rdf/language.js';
import { RdfjsSource } from '../store/patterns/rdfjs-source.js';
import type { Parameters } from './local-services.js';
import { Opened } from './opened.js';

export interface OpenOptions {
  /** The language of names and definitions, where they come in several, and of edits to RDF. */
  readonly lang?: string;
}

export interface SaveOptions {
  /** By default the file's extension tells. */
  readonly format?: OntologyFormat;
  /** Which ontology, if there are several. */
  readonly ontology?: string;
  readonly subset?: string;
  /** Whether to include obsolete terms, which is the default. */
  readonly obsolete?: boolean;
}

type Local<Options> = Options extends unknown ? Omit<Options, 'signal'> : never;
type Wanted = RDF.Term | null;
type LinkOptions = Pick<GraphOptions, 'include' | 'exclude' | 'entailed'>;

/** Opens a snapshot or one ontology file. A kb.yaml or a folder of sources is built in memory first. */
export async function openKnowledgeBase(
  path: string,
  options: OpenOptions = {},
): Promise<KnowledgeBase> {
  const { lang } = options;
  if (lang !== undefined && !LANGUAGE_TAG.test(lang))
    throw new PhenokbError(
      `"lang" must be a language tag such as en or pt-BR, not ${quote(lang)}.`,
    );
  return new KnowledgeBase(await Opened.from(resolve(path), lang?.toLowerCase()), options);
}

/** The ontology services as methods. A name may stand for an id. One that nothing has is an error, except where said. */
export class KnowledgeBase implements RDF.Source {
  readonly #opened: Opened;
  readonly #options: OpenOptions;
  readonly #source = new RdfjsSource(() => this.#opened.patterns());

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
    return ids.length === 0
      ? { terms: [], unknown: [] }
      : this.#ask('terms', (idOf) => ({ id: ids.map(idOf) }));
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
    const { ancestors, descendants, edges, ...rest } = await this.graph(id, {
      ...options,
      up: incoming ? 0 : depth,
      down: incoming ? depth : 0,
    });
    if (!options.entailed) return edges;
    const self = { id: rest.id, name: rest.name };
    const keyOf = (...terms: answers.Term[]): string => terms.map((term) => term.id).join(' ');
    const direct = new Map(
      edges.map((edge) => [keyOf(edge.subject, edge.relation, edge.target), edge]),
    );
    return [...ancestors, ...descendants].flatMap(({ id: otherId, name, relations }) =>
      relations.map((relation) => {
        const [subject, target] = incoming
          ? [{ id: otherId, name }, self]
          : [self, { id: otherId, name }];
        return (
          direct.get(keyOf(subject, relation, target)) ?? {
            subject,
            relation,
            target,
            inferred: true,
            metadata: [],
          }
        );
      }),
    );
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
  sufficiency(
    features: readonly similarity.Feature[],
    options: Local<similarity.SufficiencyOptions> = {},
  ): Promise<similarity.SufficiencyAnswer> {
    return this.#ask('score', (idOf) => {
      const known = features.map((feature) => ({ ...feature, id: idOf(feature.id) }));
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

  /** Runs a SELECT or an ASK, with no limits. */
  async sparql(query: string): Promise<answers.SparqlAnswer> {
    const answer = await this.#opened.use((services) => services.sparql(query));
    if (typeof answer === 'string')
      throw new PhenokbError('This query gives a graph. Run it with construct().');
    return answer;
  }

  /** Runs a CONSTRUCT or a DESCRIBE, and gives Turtle. */
  async construct(query: string): Promise<string> {
    const answer = await this.#opened.use((services) => services.sparql(query));
    if (typeof answer !== 'string')
      throw new PhenokbError('This query gives no graph. Run it with sparql().');
    return answer;
  }

  /** Runs a CONSTRUCT or a DESCRIBE, and gives an rdf-ext dataset. Its blank nodes are its own. */
  async constructDataset(query: string): Promise<DatasetExt> {
    // rdf-ext is slow to load, and most scripts never need it.
    const [turtle, { default: rdf }] = await Promise.all([
      this.construct(query),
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
    return this.#source.match(subject, predicate, object, graph);
  }

  /** How many quads `match` would give. */
  countQuads(
    subject?: Wanted,
    predicate?: Wanted,
    object?: Wanted,
    graph?: Wanted,
  ): Promise<number> {
    return this.#source.countQuads(subject, predicate, object, graph);
  }

  /** Edits show in every later answer, and reach the disk with `save`. */
  createTerm(term: NewTerm): void {
    this.#opened.create(term);
  }

  relabelTerm(id: string, name: string): void {
    this.#opened.relabel(id, name);
  }

  /** A term that others use is refused, unless `unlink` says to delete those axioms too. */
  deleteTerm(id: string, { unlink = false }: { unlink?: boolean } = {}): void {
    this.#opened.remove(id, unlink);
  }

  /** Writes an ontology, by default over the opened file. `lost` counts the axioms that the format cannot hold. */
  async save(
    path?: string,
    { format, ontology, subset, obsolete }: SaveOptions = {},
  ): Promise<{ lost: number }> {
    const opened = this.#opened;
    const file = path === undefined ? opened.editable() : opened.file;
    const target = resolve(path ?? opened.path);
    const real = (name: string): Promise<string> => realpath(name).catch(() => name);
    const isOwnFile = (await real(target)) === (await real(opened.path));
    const wanted =
      format === undefined && isOwnFile
        ? file?.format
        : ontologyFormat(format ?? /([^.]*)(\.gz)?$/i.exec(target.replace(/\.gz$/i, ''))![1]!)
            ?.name;
    if (!wanted)
      throw new PhenokbError(
        `The format of ${target} cannot be told. Give one of ${ONTOLOGY_FORMATS.map(({ name }) => name).join(', ')}.`,
      );
    const isWhole = wanted === file?.format && subset === undefined && obsolete !== false;
    if (isOwnFile && (!isWhole || file.loss)) {
      throw new PhenokbError(
        `Saving over ${target} would lose some of it. Give another path. ${file?.loss ?? ''}`.trim(),
      );
    }
    if (isWhole) {
      await writeWhole(target, [await opened.editable().editor.text()]);
      return { lost: 0 };
    }
    const ids = ontology === undefined ? (await this.ontologies()).map(({ id }) => id) : [ontology];
    if (ids.length !== 1) throw new PhenokbError(`Say which ontology to save: ${ids.join(', ')}.`);
    const { text, lost } = await opened.use((services) =>
      services.download({ id: ids[0], subset, obsolete }, wanted),
    );
    await writeWhole(target, text);
    return { lost };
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

  /** Most parameters take names themselves. For the others, `given` is a function of one that finds a name's id. */
  #ask<T>(
    name: string,
    given: Parameters | ((idOf: (text: string) => string) => Parameters),
  ): Promise<T> {
    return this.#opened.use((services) => {
      const parameters = typeof given === 'function' ? given((text) => services.idOf(text)) : given;
      return services.ask<T>(name, { ...parameters, lang: this.#options.lang });
    });
  }
}
