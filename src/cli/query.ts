import { namedQueries } from '../assembly/queries.js';
import { openServices } from '../assembly/subjects.js';
import { Journal } from '../curation/journal.js';
import { readTextFile } from '../formats/text-file.js';
import { readSnapshot } from '../snapshot/reader.js';
import { EmbeddedStore } from '../store/embedded.js';
import { NO_LIMITS } from '../store/limits.js';
import { parseQuery } from '../store/sparql/parser.js';
import { TSV, mediaTypesNamed } from '../store/result-formats.js';

export interface QueryFlags {
  readonly format?: string;
  readonly base: string;
  readonly explain?: boolean;
}

export async function runQuery(
  directory: string,
  argument: string,
  { format, base, explain }: QueryFlags,
): Promise<void> {
  // All but a bare DESCRIBE has a brace, and no sane file name has a brace or a bracket.
  const query = /[{<]|^\s*(select|ask|construct|describe)\s/i.test(argument)
    ? argument
    : await readTextFile(argument);
  // A typing error should not cost the wait for the data.
  parseQuery(query, base);

  const snapshot = await readSnapshot(directory);
  const { saved } = await Journal.open(directory);
  const store = new EmbeddedStore(snapshot, {
    base,
    limits: NO_LIMITS,
    isShared: true,
  });
  try {
    await store.loaded();
    if (saved.live.size > 0)
      await openServices({ queries: namedQueries(), store, snapshot, base }, saved);
    const mediaTypes = format ? mediaTypesNamed(format) : { solutions: TSV, graph: 'text/turtle' };
    const { body } = await store.query({ query, mediaTypes, isExplained: explain });
    process.stdout.write(body);
    if (body.length > 0 && body.at(-1) !== 0x0a) process.stdout.write('\n');
  } finally {
    await store.close();
  }
}
