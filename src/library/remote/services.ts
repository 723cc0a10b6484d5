import type { LabelsAnswer, Term } from '../../answers/services.js';
import { ontologyFormat, type OntologyFormat } from '../../export/formats.js';
import { PhenokbError } from '../../platform/errors.js';
import { Lazy } from '../../platform/lazy.js';
import { RequestError } from '../../services/request-error.js';
import type { SparqlAnswer, SparqlRequest } from '../../store/store.js';
import { pairsOf, type Backend, type Download, type Matcher, type Parameters } from '../backend.js';
import { Connection } from './connection.js';

// A path takes only ids. A blank in their place leaves the parameter to the query, which takes names too.
const GET: Partial<Record<string, string>> = {
  candidates: 'candidates',
  changes: 'changes',
  compare: 'compare/%20/%20',
  matrix: 'matrix',
  ontologies: 'ontologies',
  ontology: 'ontologies/%20',
  'ontology-terms': 'ontologies/%20/terms',
  prefixes: 'prefixes',
  term: 'term/%20',
  'term-graph': 'term/%20/graph',
  'term-search': 'term/search',
  trait: 'trait',
  validate: 'validate',
  why: 'why',
};

const POST: Partial<Record<string, string>> = {
  analyze: 'analyze/phenotypes',
  enrichment: 'enrichment',
  mappings: 'mappings',
  'prefixes-contract': 'prefixes/contract',
  'prefixes-expand': 'prefixes/expand',
  score: 'score',
  terms: 'terms',
};

const FORM = { 'content-type': 'application/x-www-form-urlencoded' };

/** A download tells only in its text how much it lacks. The RDF forms lack nothing. */
const LOSSY: readonly OntologyFormat[] = ['obo', 'oboxml', 'json'];
const LOSS_NOTE = /(\d+) of this ontology\S+ axioms cannot be written in this format/g;

/** The services of a running server. */
export class RemoteServices implements Backend {
  private state: { readonly revision: string; readonly matcher: Lazy<Matcher> } | undefined;

  private constructor(private readonly connection: Connection) {}

  static async open(url: string): Promise<RemoteServices> {
    return new RemoteServices(await Connection.open(url));
  }

  async ask<T>(name: string, parameters: Parameters): Promise<T> {
    const body = formOf(parameters);
    if (GET[name]) return this.connection.json(`${GET[name]}.json?${body}`);
    if (POST[name])
      return this.connection.json(`${POST[name]}.json`, { method: 'POST', body, headers: FORM });
    throw new PhenokbError(
      `A server does not run "${name}", which can take minutes. Give the snapshot's folder in place of ${this.connection.url}.`,
    );
  }

  /** One request tells which are ids already. Each of the others takes one more. */
  async idsOf(texts: readonly string[]): Promise<string[]> {
    const words = texts.filter((text) => /^[^\s,]+$/.test(text));
    const known = words.length > 0 ? await this.ask<LabelsAnswer>('terms', { id: words }) : null;
    const ids = new Set(known?.terms.map(({ requested }) => requested));
    const names = [...new Set(texts)].filter((text) => text.trim() !== '' && !ids.has(text));
    const found = new Map(
      await Promise.all(names.map(async (name) => [name, await this.idOf(name)] as const)),
    );
    return texts.map((text) => found.get(text) ?? text);
  }

  async download(parameters: Parameters, format: OntologyFormat): Promise<Download> {
    const { body } = await this.connection.request(
      `ontologies/%20/download?${formOf({ ...parameters, media: format })}`,
      [ontologyFormat(format)!.mediaType],
    );
    const text = body.toString();
    const note = LOSSY.includes(format) ? [...text.matchAll(LOSS_NOTE)].at(-1) : undefined;
    return { text: [text], lost: Number(note?.[1] ?? 0) };
  }

  query({ query, mediaTypes, isExplained }: SparqlRequest): Promise<SparqlAnswer> {
    const types = [mediaTypes.solutions, mediaTypes.graph, isExplained ? 'text/plain' : undefined];
    return this.connection.request(
      isExplained ? 'sparql?explain=true' : 'sparql',
      types.filter((type) => type !== undefined),
      { method: 'POST', body: query, headers: { 'content-type': 'application/sparql-query' } },
    );
  }

  async patterns(): Promise<Matcher> {
    const revision = await this.connection.revision();
    if (this.state?.revision !== revision) {
      const open = async (): Promise<Matcher> =>
        (await import('./patterns.js')).remotePatterns(this.connection, this, revision);
      this.state = { revision, matcher: new Lazy(open) };
    }
    return this.state.matcher.get();
  }

  close(): Promise<void> {
    this.state = undefined;
    return Promise.resolve();
  }

  private async idOf(name: string): Promise<string | undefined> {
    try {
      return (await this.ask<Term>('term', { id: name })).id;
    } catch (error) {
      if (error instanceof RequestError && !error.choices) return undefined;
      throw error;
    }
  }
}

function formOf(parameters: Parameters): string {
  return new URLSearchParams(pairsOf(parameters)).toString();
}
