import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { PhenokbError, codeOf, messageOf } from '../platform/errors.js';
import { DATA_FOLDER, MANIFEST } from './layout.js';

export const FORMAT = 'phenokb-snapshot';

/** Raise this, and keep reading the old one, whenever the files or the graph's shape change. */
export const FORMAT_VERSION = 1;

const count = z.int().nonnegative();

const sourceRecord = z.object({
  name: z.string(),
  status: z.enum(['loaded', 'not-read', 'skipped', 'broken']),
  format: z.string().optional(),
  /** An ontology's `data-version`, or else its date. */
  version: z.string().optional(),
  /** The program that wrote a NeXML file, which has no version of its own. */
  generator: z.string().optional(),
  graph: z.string().optional(),
  sha256: z.string().optional(),
  /** The commit that a file from a git repository was read at. */
  commit: z.string().optional(),
});

const part = z.object({ file: z.string().regex(/^[\w.-]+$/), triples: count, sha256: z.string() });

/** The text of each file in the folder that kb.yaml names. */
const ownQueries = z.object({ folder: z.string(), files: z.record(z.string(), z.string()) });

const manifest = z.object({
  format: z.literal(FORMAT),
  formatVersion: z.literal(FORMAT_VERSION),
  title: z.string(),
  description: z.string().optional(),
  license: z.string().optional(),
  builtAt: z.iso.datetime(),
  builtBy: z.string(),
  /** A checksum of the settings and of phenokb's code. A snapshot without one is never reused. */
  recipe: z.string().optional(),
  /** These files are replaced after the manifest, so a killed build may leave the old ones. */
  problemLog: z.array(part.omit({ triples: true })).optional(),
  counts: z.object({
    triples: count,
    terms: count,
    postCompositions: count,
    studies: count,
    phenotypes: count,
    taxa: count,
    genes: count,
    genotypes: count,
    diseases: count,
    annotations: count,
    hpoAnnotations: count.default(0),
    homologies: count,
    ignoredAxioms: count,
    ignoredAxiomKinds: z.record(z.string(), count),
    unsatisfiableClasses: count,
    problems: z.object({ error: count, warning: count, note: count }),
  }),
  /** Requests that show the knowledge base off, as paths from the server's root. */
  examples: z.array(z.string()),
  /** The endpoints that SERVICE may call. */
  federation: z.array(z.string()).default([]),
  /** The user's own services. */
  queries: ownQueries.optional(),
  sources: z.array(sourceRecord),
  /** The validator's severities, where they are not the usual ones. */
  severities: z.record(z.string(), z.enum(['error', 'warning', 'note', 'off']).optional()),
  prefixes: z.record(z.string(), z.string()),
  /** The folder, beside the manifest, that holds the files below. */
  data: z.string().regex(DATA_FOLDER),
  graphs: z.array(part.extend({ name: z.string() })),
  /** The triples of each graph that an earlier graph holds too. */
  repeats: part,
  /** What the validator found, as gzipped JSON. */
  findings: part.omit({ triples: true }),
  /** What the query planner goes by, as gzipped JSON with a version of its own. */
  statistics: part.omit({ triples: true }).optional(),
});

export type SourceRecord = z.infer<typeof sourceRecord>;
export type OwnQueries = z.infer<typeof ownQueries>;
export type Part = z.infer<typeof part>;
export type Manifest = z.infer<typeof manifest>;

/** Whether a folder has a manifest that phenokb wrote, of any version and in any state. */
export async function holdsSnapshot(directory: string): Promise<boolean> {
  const text = await readFile(join(directory, MANIFEST), 'utf8').catch(() => '');
  return text.includes(`"${FORMAT}"`);
}

export async function readManifest(directory: string): Promise<Manifest> {
  const path = join(directory, MANIFEST);
  const text = await readFile(path, 'utf8').catch((error: unknown) => {
    if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR') {
      throw new PhenokbError(`${directory} holds no snapshot. Make one with "phenokb build".`);
    }
    throw damaged(path, messageOf(error));
  });
  return parseManifest(text, directory);
}

/** `directory` is for messages. */
export function parseManifest(text: string, directory: string): Manifest {
  const path = join(directory, MANIFEST);
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw damaged(path, messageOf(error));
  }

  const version = z.object({ formatVersion: z.number() }).safeParse(json).data?.formatVersion ?? 0;
  if (version > FORMAT_VERSION) throw new NewerFormatError(directory, version);
  const result = manifest.safeParse(json);
  if (result.success) return result.data;
  const { path: keys, message } = result.error.issues[0]!;
  throw damaged(path, `${keys.join('.')}: ${message}`);
}

export function damaged(path: string, reason: string): PhenokbError {
  return new PhenokbError(`The snapshot file ${path} is damaged (${reason}). Build it again.`);
}

export class NewerFormatError extends PhenokbError {
  constructor(directory: string, version: number) {
    super(
      `The snapshot in ${directory} has format version ${version}, and this phenokb knows only up ` +
        `to ${FORMAT_VERSION}. Upgrade phenokb.`,
    );
  }
}
