import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { place } from '../formats/problem.js';
import { lineAt } from '../formats/text.js';
import { parseYaml } from '../formats/yaml.js';
import { PhenokbError, messageOf } from '../platform/errors.js';
import { Frame } from './frame.js';
import type { Json, JsonObject } from './json.js';
import { GRAPH, SLICE, SLICED, type NamedQuery } from './named-queries.js';
import { LANGUAGE, PAGING, header, parameter, type Header } from './query-header.js';
import { QueryTemplate } from './query-template.js';
import { REPRESENTATIONS, type Formats } from './representations.js';

export interface TextFile {
  /** What a message calls it. */
  readonly file: string;
  readonly text: string;
}

/** Queries that may include one another, and their frames. */
export interface QueryFolder {
  readonly queries: ReadonlyMap<string, TextFile>;
  readonly header: z.ZodType<Header>;
  /** The JSON-LD terms that its frames' keys are among. */
  readonly terms: JsonObject;
  /** Undefined leaves a service to be given its frame later. */
  frameOf(name: string): TextFile | undefined;
}

/** The queries and frames of a folder that is laid out as phenokb's own is. */
export function packagedFolder(root: string): QueryFolder {
  const read = (file: string): TextFile => ({ file, text: readFileSync(join(root, file), 'utf8') });
  const files = readdirSync(join(root, 'queries')).filter((file) => file.endsWith('.rq'));
  const context = JSON.parse(read('contexts/context.jsonld').text) as { '@context': JsonObject };
  return {
    queries: new Map(files.map((file) => [file.slice(0, -'.rq'.length), read(`queries/${file}`)])),
    header,
    terms: context['@context'],
    frameOf: (name) => read(`contexts/${name}.frame.json`),
  };
}

/** A fault is thrown with its file and line. */
export function readQueries(folder: QueryFolder, formats: Formats): NamedQuery[] {
  const byName = new Map<string, NamedQuery>();

  function load(name: string, includers: readonly string[]): NamedQuery {
    const source = folder.queries.get(name);
    if (!source) throw new Error(`There is no query "${name}".`);
    if (includers.includes(name)) throw new PhenokbError(`${source.file} includes itself.`);
    try {
      const use = (other: string): NamedQuery => load(other, [...includers, name]);
      if (!byName.has(name)) byName.set(name, readQuery(name, source, use));
      return byName.get(name)!;
    } catch (error) {
      throw error instanceof PhenokbError
        ? error
        : new PhenokbError(`${source.file}: ${messageOf(error)}`);
    }
  }

  function readQuery(
    name: string,
    source: TextFile,
    use: (name: string) => NamedQuery,
  ): NamedQuery {
    const { file } = source;
    const text = source.text.replaceAll('\r\n', '\n');
    const comment = /^(?:#(?: .*)?\n)*/.exec(text)![0];
    const stated = parseYaml(comment.replace(/^# ?/gm, ''), folder.header, file);
    const outline = stated.outline && use(stated.outline.query);

    let parameters = outline?.parameters ?? {};
    const computed = new Set([...stated.computed, ...(outline?.computed ?? [])]);
    let completion = stated.completed_by;
    const firstLine = lineAt(text, comment.length);
    const template = new QueryTemplate(text.slice(comment.length), file, firstLine, (other) => {
      completion ??= use(other).completed_by;
      for (const slot of use(other).computed) computed.add(slot);
      parameters = { ...use(other).parameters, ...parameters };
      return use(other).template;
    });
    for (const [key, own] of Object.entries(stated.parameters)) {
      const merged = parameter.safeParse({ ...parameters[key], ...own });
      if (!merged.success)
        throw new PhenokbError(
          `${placeOf(source, `${key}:`)}: The parameter "${key}" needs a type and a summary.`,
        );
      parameters = { ...parameters, [key]: merged.data };
    }

    const isFile = stated.file !== undefined;
    const isFramed = (stated.route ?? stated.frame) !== undefined;
    const frameFile = isFramed && !isFile ? folder.frameOf(stated.frame ?? name) : undefined;
    const frame = isFile ? new Frame({}, {}) : frameFile && readFrame(frameFile, folder.terms);
    const paged = stated.paged || (isFramed && !frame);
    if (paged) {
      const limit = { ...PAGING.limit!, default: stated.page_size?.toString() };
      parameters = { ...parameters, ...PAGING, limit };
    }
    if (isFramed && !isFile) parameters = { ...parameters, ...LANGUAGE };

    const known = [
      ...Object.keys(parameters),
      ...computed,
      ...((stated.outline ?? stated.index ?? !isFramed) ? [SLICE, SLICED] : []),
      ...(Object.values(parameters).some(({ type }) => type === 'ontology') ? [GRAPH] : []),
    ];
    const used = [
      ...template.names,
      ...[...(frame?.names ?? [])].map((key) => [key, placeOf(frameFile!, key)] as const),
      ...inRoute(stated.route).map((key) => [key, placeOf(source, 'route:')] as const),
    ];
    const [unknown, at] = used.find(([key]) => !known.includes(key)) ?? [];
    if (at) throw new PhenokbError(`${at}: "${unknown}" is used, and is not among the parameters.`);
    const offers = stated.formats === undefined ? REPRESENTATIONS : formats[stated.formats];
    if (!offers) throw new Error(`No formats are named "${stated.formats}".`);
    const parts = { name, comment, parameters, template, frame, offers, paged };
    return { ...stated, ...parts, computed: [...computed], completed_by: completion };
  }

  return [...folder.queries.keys()].sort().map((name) => load(name, []));
}

/** The parameters in a route's path. */
export function inRoute(route = ''): string[] {
  return [...route.matchAll(/\{(\w+)\}/g)].map((match) => match[1]!);
}

/** The first place in a file that has some text. */
export function placeOf({ file, text }: TextFile, part: string): string {
  return place(file, text.includes(part) ? lineAt(text, text.indexOf(part)) : undefined);
}

function readFrame(source: TextFile, terms: JsonObject): Frame {
  let template: Json;
  try {
    template = JSON.parse(source.text) as Json;
  } catch (error) {
    const offset = /position (\d+)/.exec(messageOf(error))?.[1];
    // YAML takes in JSON, and its parser places the faults that this one does not.
    if (offset === undefined) parseYaml(source.text, z.unknown(), source.file);
    const at = place(source.file, lineAt(source.text, Number(offset ?? source.text.length)));
    throw new PhenokbError(`${at}: Not valid JSON: ${messageOf(error)}.`);
  }
  try {
    return new Frame(template, terms);
  } catch (error) {
    const quoted = /"[^"]*"/.exec(messageOf(error))?.[0] ?? '[';
    throw new PhenokbError(`${placeOf(source, quoted)}: ${messageOf(error)}`);
  }
}
