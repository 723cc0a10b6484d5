import { readTextFile } from '../formats/text-file.js';
import { isUrl } from '../library/backend.js';
import { Opened } from '../library/opened.js';
import { TSV, mediaTypesNamed } from '../store/result-formats.js';
import { reading } from './asking.js';

export interface QueryFlags {
  readonly format?: string;
  readonly base: string;
  readonly explain?: boolean;
  readonly quiet?: boolean;
}

export async function runQuery(
  location: string,
  argument: string,
  flags: QueryFlags,
): Promise<void> {
  const { format, base, explain } = flags;
  // All but a bare DESCRIBE has a brace, and no sane file name has a brace or a bracket.
  const query = /[{<]|^\s*(select|ask|construct|describe)\s/i.test(argument)
    ? argument
    : await readTextFile(argument);
  if (!isUrl(location)) {
    // A typing error should not cost the wait for the data, nor a wrong folder a build.
    (await import('../store/sparql/parser.js')).parseQuery(query, base);
    await (await import('../snapshot/manifest.js')).readManifest(location);
  }

  const mediaTypes = format ? mediaTypesNamed(format) : { solutions: TSV, graph: 'text/turtle' };
  const { body } = await reading(location, flags, async ({ onProgress }) => {
    const opened = await Opened.from(location, { base, onProgress });
    return opened
      .use((backend) => backend.query({ query, mediaTypes, isExplained: explain }))
      .finally(() => opened.close());
  });
  process.stdout.write(body);
  if (body.length > 0 && body.at(-1) !== 0x0a) process.stdout.write('\n');
}
