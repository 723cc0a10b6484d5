import { hash } from 'node:crypto';
import { Parser, type Quad } from 'n3';
import { voidTerms } from '../../linked/vocabulary.js';
import { QueryError } from '../../platform/query-error.js';
import type { Manifest } from '../../snapshot/manifest.js';
import { DEFAULT_SPARQL_LIMITS } from '../../store/limits.js';
import { Patterns } from '../../store/patterns/patterns.js';
import type { Store } from '../../store/store.js';
import type { Matcher } from '../backend.js';
import type { Connection } from './connection.js';

/**
 * Matches patterns on one state of a server's data as on a snapshot, with its endpoint for the store
 * and its dumps for the files. Its fragments would not do, since they tell no graphs apart.
 */
export async function remotePatterns(
  connection: Connection,
  store: Pick<Store, 'query'>,
  revision: string,
): Promise<Matcher> {
  const { body } = await connection.request('dumps.nt', ['application/n-triples']);
  const { base, manifest } = described(new Parser().parse(body.toString()), revision);
  const read = async (file: string): Promise<Uint8Array> =>
    (await connection.request(`dumps/${file}`, ['application/gzip'])).body;
  const { maxRows } = DEFAULT_SPARQL_LIMITS;
  const setup = { store, snapshot: { manifest, read }, base, maxRows, amended: () => undefined };
  const patterns = new Patterns(setup);

  // A server does not say what its limit on rows is until a query is over it.
  const slice: Matcher['slice'] = (pattern, part) => {
    const asked = Math.min(setup.maxRows, part.limit);
    return patterns.slice(pattern, part).catch((error: unknown) => {
      if (!(error instanceof QueryError && error.fault === 'too-many-rows' && asked > 1))
        throw error;
      setup.maxRows = Math.min(setup.maxRows, Math.ceil(asked / 2));
      return slice(pattern, part);
    });
  };
  return { count: (pattern) => patterns.count(pattern), slice };
}

/** As much of a manifest as patterns need, from the server's VoID. */
function described(quads: readonly Quad[], revision: string): { base: string; manifest: Manifest } {
  const all = (predicate: string, subject?: string): Quad[] =>
    quads.filter(
      (quad) =>
        quad.predicate.value === predicate &&
        (subject === undefined || quad.subject.value === subject),
    );
  const dataset = all(voidTerms.sparqlEndpoint)[0]!.subject.value;
  const base = dataset.split('#')[0]!;
  const graphs = all(voidTerms.subset, dataset).map(({ object: { value: graph } }) => ({
    name: graph.slice(base.length),
    file: all(voidTerms.dataDump, graph)[0]!.object.value.split('/').at(-1),
    // It labels the file's blank nodes, and so need only differ between files and between states.
    sha256: hash('sha256', `${revision} ${graph}`),
  }));
  const triples = Number(all(voidTerms.triples, dataset)[0]!.object.value);
  return { base, manifest: { graphs, counts: { triples } } as Manifest };
}
