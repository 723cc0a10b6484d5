import { createReadStream, existsSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename, dirname, join, parse, resolve } from 'node:path';
import { z } from 'zod';
import { detectFormat } from '../formats/detect.js';
import { readTextFile } from '../formats/text-file.js';
import { headOf } from '../formats/text.js';
import { parseYaml } from '../formats/yaml.js';
import { PhenokbError, codeOf, messageOf } from '../platform/errors.js';
import { isFullIri } from '../rdf/iri.js';
import { STANDARD_PREFIXES } from '../rdf/prefixes.js';
import { CHECKS, LEVELS } from '../snapshot/findings.js';
import { holdsSnapshot } from '../snapshot/manifest.js';
import { federationSetting, storeSetting } from '../store/remote/settings.js';
import { fetchSetting, sourceSetting } from './fetch/settings.js';

const CONFIG_NAMES = ['kb.yaml', 'kb.yml'];

/** The services read these two closures, so a knowledge base cannot do without them. */
const REQUIRED_CLOSURES = ['is_a', 'part_of'];

export const DEFAULT_ATTRIBUTES = 'attribute_slim';

const text = z.string().trim().min(1, 'must not be empty');
const prefix = z.string().regex(/^[A-Za-z][\w.-]*$/, 'must be an id prefix such as ZFA');

const schema = z.strictObject({
  title: text.optional(),
  description: text.optional(),
  license: text.refine(isFullIri, "must be the licence's URL").optional(),
  sources: z
    .array(sourceSetting, {
      error: 'must be a list of files, folders, globs, URLs or repositories',
    })
    .min(1, 'must list at least one source'),
  fetch: fetchSetting,
  store: storeSetting.optional(),
  federation: federationSetting,
  queries: text.optional(),
  examples: z.array(text).default([]),
  attributes: z
    .union([text, z.array(text).min(1)], {
      error: 'must be the name of a subset, or a list of term ids',
    })
    .default(DEFAULT_ATTRIBUTES),
  prefixes: z
    .record(
      prefix.refine((name) => !Object.hasOwn(STANDARD_PREFIXES, name), 'is built in'),
      z.string().refine(isFullIri, 'must be an IRI such as https://example.org/id/'),
      {
        error: (issue) =>
          issue.code === 'invalid_key'
            ? `as a prefix, it ${issue.issues[0]!.message}`
            : 'must map each prefix to an IRI',
      },
    )
    .default({}),
  absence: z.array(text, { error: 'must be a list of term ids' }).default(['PATO:0000462']),
  categories: z
    .record(
      text,
      z.union([text.transform((one) => [one]), z.array(text)], {
        error: 'must be a category, or a list of them',
      }),
    )
    .default({}),
  validate: z
    .partialRecord(
      z.enum(Object.keys(CHECKS)),
      z.enum([...LEVELS, 'off'], { error: 'must be error, warning, note or off' }),
    )
    .default({}),
  bridges: z
    .array(
      z
        .strictObject({ from: prefix, to: prefix })
        .refine(({ from, to }) => from !== to, 'must join two different prefixes'),
    )
    .default([]),
  materialise: z
    .array(text)
    .refine(
      (relations) => REQUIRED_CLOSURES.every((name) => relations.includes(name)),
      `must include ${REQUIRED_CLOSURES.join(' and ')}, which the services rely on`,
    )
    .default([...REQUIRED_CLOSURES, 'develops_from']),
});

export type Bridge = z.infer<typeof schema>['bridges'][number];

export interface Config extends z.infer<typeof schema> {
  readonly title: string;
  /** The folder that sources are relative to. */
  readonly root: string;
  /** What the problem log calls the configuration. */
  readonly file: string;
  /** A short name for the knowledge base, which its snapshot's folder takes by default. */
  readonly name: string;
}

/** Reads a kb.yaml. A folder stands for the kb.yaml in it, or else for all of its files, and any other file for itself. */
export async function readConfig(input: string): Promise<Config> {
  const path = resolve(input);
  const kind = await kindOf(path);
  if (!kind) throw new PhenokbError(`There is no file or folder ${input}.`);

  if (kind === 'folder') {
    if ((await holdsSnapshot(path)) && !CONFIG_NAMES.some((name) => existsSync(join(path, name)))) {
      throw new PhenokbError(
        `${input} is a snapshot, not sources. Serve it, or build from its kb.yaml.`,
      );
    }
    for (const name of CONFIG_NAMES) {
      if (await kindOf(join(path, name))) return readConfig(join(input, name));
    }
    const name = basename(path) || 'kb';
    return { ...schema.parse({ sources: ['.'] }), title: name, root: path, file: '.', name };
  }

  if (!(await isConfig(path))) {
    const name = basename(path).replace(/(\.\w+)?(\.gz)?$/i, '') || 'kb';
    return {
      ...schema.parse({ sources: [`./${basename(path)}`] }),
      title: name,
      root: dirname(path),
      file: '.',
      name,
    };
  }
  const settings = parseYaml(await readTextFile(input), schema, input);
  const [root, file] = [dirname(path), basename(path)];
  const name = CONFIG_NAMES.includes(file) ? basename(root) || 'kb' : parse(file).name;
  return { ...settings, title: settings.title ?? name, root, file, name };
}

/** The configuration, if `input` is one that names a store, or a folder with such a one. */
export async function configWithStore(input: string): Promise<Config | undefined> {
  const kind = await kindOf(input);
  const isOne =
    kind === 'folder'
      ? CONFIG_NAMES.some((name) => existsSync(join(input, name)))
      : kind && (await isConfig(input));
  const config = isOne ? await readConfig(input) : undefined;
  return config?.store && config;
}

export function defaultFolder({ name }: Config): string {
  return join('.phenokb', name);
}

async function isConfig(path: string): Promise<boolean> {
  if (!/\.json$/i.test(path)) return /\.ya?ml$/i.test(path);
  const stream = createReadStream(path);
  const head = await headOf(stream).catch(() => '');
  stream.destroy();
  return detectFormat(head, path) === undefined && /"sources"\s*:/.test(head);
}

async function kindOf(path: string): Promise<'file' | 'folder' | undefined> {
  try {
    return (await stat(path)).isDirectory() ? 'folder' : 'file';
  } catch (error) {
    if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR') return undefined;
    throw new PhenokbError(`${path} cannot be read: ${messageOf(error)}`);
  }
}
