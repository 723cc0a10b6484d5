import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { parseYaml } from '../formats/yaml.js';
import { PhenokbError, messageOf } from '../platform/errors.js';
import { packageFile } from '../platform/package-files.js';
import { NAMESPACES } from '../rdf/vocabulary.js';
import type { Settings } from './conditions.js';
import { Frame } from './frame.js';
import type { Json, JsonObject } from './json.js';
import {
  LANGUAGE,
  PAGING,
  header,
  parameter,
  type Header,
  type Parameter,
} from './query-header.js';
import { QueryTemplate, type Slots } from './query-template.js';
import { REPRESENTATIONS, type Formats, type Representation } from './representations.js';

/** What the runner sets for a query that has an outline: a condition, and a slot. */
export const SLICED = 'sliced';
export const SLICE = 'slice';

/** The slot that holds the graph of the ontology that a parameter names. */
export const GRAPH = 'graph';

/** A file in `queries/`. Its parameters include those of the files that it includes. */
export interface NamedQuery extends Omit<Header, 'frame'> {
  readonly name: string;
  readonly parameters: Readonly<Record<string, Parameter>>;
  /** The header as it is written. */
  readonly comment: string;
  readonly template: QueryTemplate;
  /** With the default first. */
  readonly offers: readonly Representation[];
  readonly frame?: Frame;
}

/** A named query that has a route, and therefore a frame. */
export interface Service extends NamedQuery {
  readonly route: string;
  readonly frame: Frame;
}

/** The queries and frames in a folder that is laid out as phenokb's own is. */
export class NamedQueries {
  /** The JSON-LD terms that every frame's keys are among. */
  readonly terms: JsonObject;
  private readonly byName = new Map<string, NamedQuery>();

  constructor(
    private readonly formats: Formats,
    private readonly root: string = packageFile('.'),
  ) {
    this.terms = (JSON.parse(this.read('contexts/context.jsonld')) as { '@context': JsonObject })[
      '@context'
    ];
    const files = readdirSync(join(root, 'queries')).filter((file) => file.endsWith('.rq'));
    for (const file of files.sort()) this.load(file.slice(0, -'.rq'.length), []);
  }

  get(name: string): NamedQuery | undefined {
    return this.byName.get(name);
  }

  all(): NamedQuery[] {
    return [...this.byName.keys()].sort().map((name) => this.byName.get(name)!);
  }

  services(): Service[] {
    return this.all().filter((query): query is Service => query.route !== undefined);
  }

  private load(name: string, includers: readonly string[]): NamedQuery {
    const file = `queries/${name}.rq`;
    if (includers.includes(name)) throw new PhenokbError(`${file} includes itself.`);
    try {
      if (!this.byName.has(name)) this.byName.set(name, this.parse(name, file, includers));
      return this.byName.get(name)!;
    } catch (error) {
      throw error instanceof PhenokbError
        ? error
        : new PhenokbError(`${file}: ${messageOf(error)}`);
    }
  }

  private parse(name: string, file: string, includers: readonly string[]): NamedQuery {
    const text = this.read(file);
    const comment = /^(?:#(?: .*)?\n)*/.exec(text)![0];
    const stated = parseYaml(comment.replace(/^# ?/gm, ''), header, file);
    const use = (other: string): NamedQuery => this.load(other, [...includers, name]);

    let parameters = stated.outline ? use(stated.outline.query).parameters : {};
    const computed = new Set([
      ...stated.computed,
      ...(stated.outline ? use(stated.outline.query).computed : []),
    ]);
    let completion = stated.completed_by;
    const template = new QueryTemplate(text.slice(comment.length), (other) => {
      completion ??= use(other).completed_by;
      for (const slot of use(other).computed) computed.add(slot);
      parameters = { ...use(other).parameters, ...parameters };
      return use(other).template;
    });
    for (const [key, own] of Object.entries(stated.parameters)) {
      const merged = parameter.safeParse({ ...parameters[key], ...own });
      if (!merged.success) throw new Error(`The parameter "${key}" needs a type and a summary.`);
      parameters = { ...parameters, [key]: merged.data };
    }
    if (stated.paged)
      parameters = {
        ...parameters,
        ...PAGING,
        limit: { ...PAGING.limit!, default: stated.page_size?.toString() },
      };
    const isFile = stated.file !== undefined;
    const isFramed = (stated.route ?? stated.frame) !== undefined;
    if (isFramed && !isFile) parameters = { ...parameters, ...LANGUAGE };

    const frame = isFramed
      ? new Frame(
          isFile
            ? {}
            : (JSON.parse(this.read(`contexts/${stated.frame ?? name}.frame.json`)) as Json),
          this.terms,
        )
      : undefined;
    const inRoute = [...(stated.route ?? '').matchAll(/\{(\w+)\}/g)].map((match) => match[1]!);
    const known = [
      ...Object.keys(parameters),
      ...computed,
      ...((stated.outline ?? stated.index ?? !isFramed) ? [SLICE, SLICED] : []),
    ];
    if (Object.values(parameters).some(({ type }) => type === 'ontology')) known.push(GRAPH);
    const unknown = [...template.names, ...(frame?.names ?? []), ...inRoute].find(
      (used) => !known.includes(used),
    );
    if (unknown) throw new Error(`"${unknown}" is used, and is not among the parameters.`);
    const offers = stated.formats === undefined ? REPRESENTATIONS : this.formats[stated.formats];
    if (!offers) throw new Error(`No formats are named "${stated.formats}".`);
    return {
      ...stated,
      offers,
      name,
      comment,
      parameters,
      computed: [...computed],
      completed_by: completion,
      template,
      frame,
    };
  }

  private read(file: string): string {
    return readFileSync(join(this.root, file), 'utf8').replaceAll('\r\n', '\n');
  }
}

/** A query's full text. The files declare no prefixes, as they all have the same ones. */
export function queryText(
  { template }: NamedQuery,
  settings: Settings,
  slots: Slots,
  base: string,
): string {
  const text = template.render(settings, slots);
  // A file that is only a pattern is made a query, so that it too can be tried.
  const body = /^SELECT\b/m.test(text) ? text : `SELECT * WHERE {\n${text}\n}`;
  const used = new Set(body.match(/\b\w+(?=:)/g));
  const prefixes = Object.entries(NAMESPACES)
    .filter(([prefix]) => used.has(prefix))
    .map(([prefix, namespace]) => `PREFIX ${prefix}: <${namespace}>\n`);
  return `BASE <${base}>\n${prefixes.join('')}\n${body}\n`;
}
