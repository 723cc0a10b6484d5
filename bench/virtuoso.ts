import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { NAMESPACES } from '#dist/rdf/vocabulary.js';
import { readManifest } from '#dist/snapshot/manifest.js';
import { Connection } from '#dist/store/remote/connection.js';
import { mergedGraph, rootOf } from '#dist/store/remote/layout.js';
import { publishSnapshot } from '#dist/store/remote/publish.js';
import { startVirtuoso } from '#support/virtuoso.js';
import { timeOf, type Call } from './timing.js';

export interface Published {
  readonly endpoint: string;
  /** The base that Virtuoso holds the snapshot under. */
  readonly base: string;
  /** A kb.yaml that serves it from there. */
  readonly config: string;
  readonly seconds: number;
}

/** Publishes a snapshot to a new Virtuoso, which runs for as long as `use` does. */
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
