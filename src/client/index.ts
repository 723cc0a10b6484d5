// This runs in browsers as it stands, so it imports nothing but types.
import type * as evolution from '../answers/evolution.js';
import type { Objects, ResultsAnswer } from '../answers/objects.js';
import type {
  Call,
  Filters,
  GraphOptions,
  MappingOptions,
  Matching,
  MatrixOptions,
  Paging,
  SearchOptions,
  TermSelection,
} from '../answers/options.js';
import type * as answers from '../answers/services.js';
import type * as similarity from '../answers/similarity.js';
import type * as saved from '../answers/statements.js';

export type * from '../answers/services.js';
export type * from '../answers/evolution.js';
export type * from '../answers/objects.js';
export type * from '../answers/options.js';
export type * from '../answers/similarity.js';
export type * from '../answers/statements.js';

/** A refusal as the server writes it. */
export interface Problem {
  detail?: string;
  parameter?: string;
  errors?: saved.Remark[];
  choices?: answers.Term[];
  /** What kind of fault a SPARQL query or a change has, and where a syntax error is. */
  fault?: string;
  line?: number;
  column?: number;
}

/** A request that the server refused. The message is the server's own account of why. */
export class ServiceError extends Error {
  override readonly name = 'ServiceError';

  constructor(
    readonly status: number,
    message: string,
    /** The parameter at fault, if one is. */
    readonly parameter?: string,
    /** For a batch that is refused, each fault in it. */
    readonly errors: readonly saved.Remark[] = [],
    /** For a name that several things have, each of them. */
    readonly choices: readonly answers.Term[] = [],
    /** The whole problem document, if the answer was one. */
    readonly problem?: Problem,
    /** The seconds after which to try again, if the server says. */
    readonly retryAfter?: number,
  ) {
    super(message);
  }
}

const segment = encodeURIComponent;
const JSON_BODY = { 'content-type': 'application/json' };

/** The services of one phenokb server. */
export class Client {
  readonly #base: string;
  readonly #fetch: typeof fetch;

  /** `base` is the URL of the server's root. */
  constructor(base: string | URL, options: { fetch?: typeof fetch } = {}) {
    this.#base = String(base).replace(/\/?$/, '/');
    // A browser's fetch must not be called as a method of anything else.
    this.#fetch = (input, init) => (options.fetch ?? fetch)(input, init);
  }

  timestamp(call?: Call): Promise<answers.Timestamp> {
    return this.#get('timestamp', call);
  }

  term(id: string, call?: Call): Promise<answers.TermAnswer> {
    return this.#get(`term/${segment(id)}`, call);
  }

  search(text: string, options?: SearchOptions): Promise<answers.SearchAnswer> {
    return this.#get('term/search', { ...options, text });
  }

  homology(id: string, call?: Call): Promise<answers.HomologyAnswer> {
    return this.#get(`term/${segment(id)}/homology`, call);
  }

  /** `group` is "root", or the id of a taxon. */
  phenotypes(
    filters?: Filters & { group?: string; sources?: boolean },
  ): Promise<answers.PhenotypesAnswer> {
    return this.#get('phenotypes', filters);
  }

  summary(
    filters?: Filters & { examples?: number; order?: 'name' | 'shared' },
  ): Promise<answers.SummaryAnswer> {
    return this.#get('phenotypes/summary', filters);
  }

  source(annotation: string, call?: Call): Promise<answers.SourceAnswer> {
    return this.#get(`phenotypes/source/${segment(annotation)}`, call);
  }

  anatomySummary(entity: string, options?: Matching & Call): Promise<answers.AnatomySummaryAnswer> {
    return this.#get(`phenotypes/summary/anatomy/${segment(entity)}`, options);
  }

  taxonAnnotations(
    entity: string,
    quality: string,
    options?: Matching & Paging & { sources?: boolean },
  ): Promise<answers.AnatomyAnswer<{ id: string; taxon: answers.Term }>> {
    return this.#get(`phenotypes/anatomy/${segment(entity)}/taxa/${segment(quality)}`, options);
  }

  genotypeAnnotations(
    entity: string,
    quality: string,
    options?: Matching & Paging & { sources?: boolean },
  ): Promise<answers.AnatomyAnswer<{ genotype: answers.Term; genes: answers.Term[] }>> {
    return this.#get(`phenotypes/anatomy/${segment(entity)}/genes/${segment(quality)}`, options);
  }

  geneSummary(
    gene: string,
    options?: Paging & { sources?: boolean },
  ): Promise<answers.GeneSummaryAnswer> {
    return this.#get(`phenotypes/summary/gene/${segment(gene)}`, options);
  }

  problems(
    filters?: Paging & { file?: string; kind?: string; severity?: 'error' | 'warning' | 'note' },
  ): Promise<answers.ProblemsAnswer> {
    return this.#get('problems', filters);
  }

  ontologies(
    filters?: Paging & { name?: string; category?: string },
  ): Promise<answers.OntologiesAnswer> {
    return this.#get('ontologies', filters);
  }

  ontology(id: string, call?: Call): Promise<answers.OntologyAnswer> {
    return this.#get(`ontologies/${segment(id)}`, call);
  }

  terms(ontology: string, selection?: TermSelection): Promise<answers.OntologyTermsAnswer> {
    return this.#get(`ontologies/${segment(ontology)}/terms`, selection);
  }

  graph(id: string, options?: GraphOptions): Promise<answers.GraphAnswer> {
    return this.#get(`term/${segment(id)}/graph`, options);
  }

  labels(
    ids: readonly string[],
    options?: Call & { lang?: string },
  ): Promise<answers.LabelsAnswer> {
    return this.#post('terms', { id: ids }, options);
  }

  mappings(ids: readonly string[], options?: MappingOptions): Promise<answers.MappingsAnswer> {
    return this.#post('mappings', { id: ids }, options);
  }

  matrix(entity: string, options?: MatrixOptions): Promise<answers.MatrixAnswer> {
    const parameters = { ...options, entity };
    return this.#get('matrix', parameters);
  }

  /** Who shows a trait, where on the tree it changes, and the papers. Without a quality it is the entity's absence. */
  trait(entity: string, options?: evolution.TraitOptions): Promise<evolution.TraitAnswer> {
    const parameters = { ...options, entity };
    return this.#get('trait', parameters);
  }

  changes(filters?: evolution.ChangeFilters): Promise<evolution.ChangesAnswer> {
    return this.#get('changes', filters);
  }

  candidates(question: evolution.CandidateQuestion): Promise<evolution.CandidatesAnswer> {
    return this.#get('candidates', question);
  }

  why(question: evolution.WhyQuestion): Promise<evolution.WhyAnswer> {
    return this.#get('why', question);
  }

  prefixes(call?: Call): Promise<answers.PrefixesAnswer> {
    return this.#get('prefixes', call);
  }

  /** The CURIE and the IRI of each of some CURIEs or IRIs. */
  expand(ids: readonly string[], call?: Call): Promise<answers.IdsAnswer> {
    return this.#post('prefixes/expand', { id: ids }, call);
  }

  validate(
    filters?: Paging & { severity?: string; check?: string; file?: string; term?: string },
  ): Promise<answers.ValidationAnswer> {
    return this.#get('validate', filters);
  }

  /** A taxon, gene, genotype, phenotype, publication, disease or article, with all its sections. */
  object<Type extends keyof Objects>(type: Type, id: string, call?: Call): Promise<Objects[Type]> {
    return this.#get(`${type}/${segment(id)}`, call);
  }

  /** Searches things of every type. */
  find(text: string, options?: Paging & { type?: readonly string[] }): Promise<ResultsAnswer> {
    return this.#get('search', { ...options, text });
  }

  /** The subjects that are most like some terms or phenotypes, or like a subject. */
  similar(
    profile: readonly string[],
    options?: similarity.SimilarityOptions,
  ): Promise<similarity.SimilarAnswer> {
    return this.#post('analyze/phenotypes', { input_items: profile }, options);
  }

  compare(
    x: readonly string[],
    y: readonly string[],
    options?: similarity.SimilarityOptions,
  ): Promise<similarity.ComparisonAnswer> {
    return this.#get(`compare/${segment(x.join())}/${segment(y.join())}`, options);
  }

  sufficiency(
    features: readonly similarity.Feature[],
    options?: similarity.SufficiencyOptions,
  ): Promise<similarity.SufficiencyAnswer> {
    return this.#post('score', { annotation_profile: { features } }, options);
  }

  enrichment(
    terms: readonly string[],
    options?: Paging & { corpus?: similarity.CorpusName },
  ): Promise<similarity.EnrichmentAnswer> {
    return this.#post('enrichment', { input_items: terms }, options);
  }

  statements(filters?: saved.StatementFilters): Promise<saved.StatementsAnswer> {
    return this.#get('statements', filters);
  }

  logIn(username: string, password: string, { signal }: Call = {}): Promise<saved.Login> {
    return this.#send('login', {
      method: 'POST',
      body: JSON.stringify({ username, password }),
      headers: JSON_BODY,
      signal,
    });
  }

  logOut(options: Call & { token: string }): Promise<void> {
    return this.#change('POST', 'logout', options);
  }

  /** Saves all of them or none. Text is a file in any of the formats. */
  save(
    statements: readonly saved.Statement[] | string,
    options: saved.ChangeOptions,
  ): Promise<saved.ChangeAnswer> {
    return this.#change(
      'POST',
      'statements',
      options,
      typeof statements === 'string' ? statements : JSON.stringify({ statements }),
    );
  }

  /** Give it a statement as it was loaded, with changes. It is refused if another change has come between. */
  replace(
    statement: saved.Statement & { id: string; version: number },
    options: saved.ChangeOptions,
  ): Promise<saved.ChangeAnswer> {
    return this.#change(
      'PUT',
      `statements/${segment(statement.id)}`,
      { ...options, version: statement.version },
      JSON.stringify(statement),
    );
  }

  remove(
    { id, version }: { id: string; version?: number },
    options: saved.ChangeOptions,
  ): Promise<saved.ChangeAnswer> {
    return this.#change('DELETE', `statements/${segment(id)}`, { ...options, version });
  }

  /** Runs a SELECT or an ASK. */
  sparql(query: string, { signal }: Call = {}): Promise<answers.SparqlAnswer> {
    const headers = { accept: 'application/sparql-results+json' };
    return this.#send('sparql', {
      method: 'POST',
      body: new URLSearchParams({ query }),
      headers,
      signal,
    });
  }

  /** Any other route or format, by its path from the root. */
  async request(path: string, init?: RequestInit): Promise<Response> {
    const response = await this.#fetch(this.#base + path.replace(/^\//, ''), init);
    if (response.ok) return response;
    // A proxy's error page is no problem document.
    const problem = (await response.json().catch(() => null)) as Problem | null;
    throw new ServiceError(
      response.status,
      problem?.detail ?? `The server answered ${response.status}.`,
      problem?.parameter,
      problem?.errors,
      problem?.choices,
      problem ?? undefined,
      Number(response.headers.get('retry-after')) || undefined,
    );
  }

  #get<T>(path: string, { signal, ...parameters }: Call & { text?: string } = {}): Promise<T> {
    const query = new URLSearchParams();
    for (const [name, value] of Object.entries<string | null | undefined>(parameters)) {
      if (value !== undefined && value !== null) query.set(name, String(value));
    }
    // Not `query.size`, which Safari lacks before version 17.
    const search = query.toString();
    // With a suffix of its own, an id that ends like one, as in "x.json", is still taken whole.
    return this.#send(`${path}.json${search && `?${search}`}`, { signal });
  }

  #post<T>(path: string, given: object, { signal, ...parameters }: Call = {}): Promise<T> {
    const body = JSON.stringify(
      { ...parameters, ...given },
      (_, value: unknown) => value ?? undefined,
    );
    return this.#send(`${path}.json`, {
      method: 'POST',
      body,
      headers: JSON_BODY,
      signal,
    });
  }

  #change<T>(
    method: string,
    path: string,
    { token, dry_run: isDryRun, version, signal }: saved.ChangeOptions & { version?: number },
    body?: string,
  ): Promise<T> {
    const headers = {
      authorization: `Bearer ${token}`,
      ...(version && { 'if-match': `"${version}"` }),
    };
    return this.#send(isDryRun ? `${path}?dry_run=true` : path, { method, body, headers, signal });
  }

  async #send<T>(path: string, init: RequestInit): Promise<T> {
    const response = await this.request(path, init);
    return (response.status === 204 ? undefined : await response.json()) as T;
  }
}
