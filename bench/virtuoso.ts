import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { NAMESPACES } from '#dist/rdf/vocabulary.js';
import { readManifest } from '#dist/snapshot/manifest.js';
import { Connection } from '#dist/store/remote/connection.js';
import { mergedGraph, rootOf } from '#dist/store/remote/layout.js';
import { publishSnapshot } from '#dist/store/remote/publish.js';
import { startVirtuoso } from '#support/virtuoso.js';
import { call, timeInTurn, timeOf, type Call } from './timing.js';

const TEXT_INDEX = `DB.DBA.RDF_OBJ_FT_RULE_ADD(null, '${NAMESPACES.rdfs}label', 'labels'); DB.DBA.VT_INC_INDEX_DB_DBA_RDF_OBJ();`;

export interface Published {
  readonly endpoint: string;
  /** The base that Virtuoso holds the snapshot under. */
  readonly base: string;
  /** A kb.yaml that serves it from there. */
  readonly config: string;
  readonly seconds: number;
}

/** Publishes a snapshot to a new Virtuoso, with its text index on labels, which runs for as long as `use` does. */
export async function onVirtuoso(
  snapshot: string,
  folder: string,
  use: (published: Published) => Promise<unknown>,
): Promise<void> {
  const database = mkdtempSync(join(folder, 'virtuoso-'));
  // It has room for all of the data in memory, and no limit on rows.
  const virtuoso = await startVirtuoso(database, { maxRows: 10_000_000, buffers: 340_000 });
  try {
    const store = { ...virtuoso.store, name: 'bench', timeout: 600 };
    const milliseconds = await timeOf(() => publishSnapshot(snapshot, store));
    virtuoso.sql(TEXT_INDEX);
    const config = join(database, 'kb.yaml');
    writeFileSync(config, JSON.stringify({ sources: ['none'], store: { ...store, timeout: 120 } }));
    await use({
      endpoint: store.endpoint,
      base: `${rootOf(new Connection(store))}${(await readManifest(snapshot)).data}/`,
      config,
      seconds: milliseconds / 1000,
    });
  } finally {
    await virtuoso.stop();
    rmSync(database, { recursive: true });
  }
}

/** A query with the usual prefixes. Virtuoso is given the one graph that has every triple once, which it is quickest on. */
export function sparqlCall(
  query: string,
  { endpoint, base }: Pick<Published, 'endpoint' | 'base'>,
  isVirtuoso = true,
): Call {
  const prefixes = Object.entries(NAMESPACES)
    .filter(([prefix]) => query.includes(`${prefix}:`))
    .map(([prefix, iri]) => `PREFIX ${prefix}: <${iri}> `);
  const form = new URLSearchParams({ query: `BASE <${base}> ${prefixes.join('')}\n${query}` });
  if (isVirtuoso) form.set('default-graph-uri', mergedGraph(base));
  const type = 'application/x-www-form-urlencoded';
  return {
    url: endpoint,
    body: form.toString(),
    headers: { accept: 'application/sparql-results+json', 'content-type': type },
  };
}

/** The quickest way to ask Virtuoso any of these, for JSON or for CSV. */
export async function quickestCall(
  queries: readonly string[],
  published: Published,
): Promise<Call> {
  const ways = queries.flatMap((query) => {
    const way = sparqlCall(query, published);
    return [way, { ...way, headers: { ...way.headers, accept: 'text/csv' } }];
  });
  const times: number[] = [];
  for (const way of ways) {
    const first = await timeOf(() => call(way)).catch(() => Infinity);
    times.push(first > 200 ? first : (await timeInTurn([way], { milliseconds: 50 }))[0]!);
  }
  return ways[times.indexOf(Math.min(...times))]!;
}
