import type { SparqlAnswer } from '../answers/services.js';
import { namedQueries } from '../assembly/queries.js';
import { openServices } from '../assembly/subjects.js';
import { Saved } from '../curation/saved.js';
import type { OntologyFormat } from '../export/formats.js';
import { DEFAULT_BASE } from '../rdf/minted.js';
import type { NamedQueries, Service } from '../services/named-queries.js';
import { idOf, withIds } from '../services/names.js';
import { kindsOf } from '../services/parameters.js';
import type { Services } from '../services/services.js';
import type { OfferedFile } from '../services/subjects.js';
import type { Snapshot } from '../snapshot/reader.js';
import { EmbeddedStore } from '../store/embedded.js';
import { NO_LIMITS } from '../store/limits.js';
import { Patterns } from '../store/patterns/patterns.js';

type Value = string | number | boolean | undefined;

/** A service's parameters. A list stands for the parameter given once for each member. */
export type Parameters = Readonly<Record<string, Value | readonly Value[]>>;

/** The services over one snapshot, with no server. */
export class LocalServices {
  private constructor(
    private readonly queries: NamedQueries,
    private readonly store: EmbeddedStore,
    private readonly services: Services,
    readonly patterns: Patterns,
  ) {}

  static async open(snapshot: Snapshot, saved = new Saved()): Promise<LocalServices> {
    const [queries, base] = [namedQueries(), DEFAULT_BASE];
    const store = new EmbeddedStore(snapshot, { base, limits: NO_LIMITS, isShared: true });
    try {
      const [, curated] = await Promise.all([
        store.loaded(),
        openServices({ queries, store, snapshot, base }, saved),
      ]);
      const { maxRows } = NO_LIMITS;
      const patterns = new Patterns({ store, snapshot, base, maxRows, amended: () => curated });
      return new LocalServices(queries, store, curated.services, patterns);
    } catch (error) {
      await store.close();
      throw error;
    }
  }

  /** The JSON that the named query's route would answer with. */
  async ask<T>(name: string, parameters: Parameters): Promise<T> {
    // A term's node is shared by every answer, and the caller may change what it gets.
    const given = withIds(this.queries.get(name)!, pairsOf(parameters), this.services.lexicon);
    return structuredClone(await this.services.json<T>(name, given));
  }

  /** The id of what has this name, or else the text. */
  idOf(text: string): string {
    return idOf(this.services.lexicon, text, { parameter: 'id', kinds: kindsOf({ type: 'term' }) });
  }

  download(parameters: Parameters, format: OntologyFormat): ReturnType<OfferedFile['write']> {
    return this.services
      .file(this.queries.get('ontology-download') as Service, pairsOf(parameters))
      .write(format);
  }

  async sparql(query: string): Promise<SparqlAnswer | string> {
    const mediaTypes = { solutions: 'application/sparql-results+json', graph: 'text/turtle' };
    const { mediaType, body } = await this.store.query({ query, mediaTypes });
    const text = new TextDecoder().decode(body);
    return mediaType === mediaTypes.graph ? text : (JSON.parse(text) as SparqlAnswer);
  }

  async close(): Promise<void> {
    await Promise.all([this.store.close(), this.services.close()]);
  }
}

function pairsOf(parameters: Parameters): [string, string][] {
  return Object.entries(parameters).flatMap(([name, values]) =>
    [values]
      .flat()
      .flatMap((value): [string, string][] => (value === undefined ? [] : [[name, String(value)]])),
  );
}
