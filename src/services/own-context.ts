import { z } from 'zod';
import { LOCAL_NAME } from '../formats/rdf/rdf-xml.js';
import { parseYaml } from '../formats/yaml.js';
import { PhenokbError } from '../platform/errors.js';
import { isFullIri } from '../rdf/iri.js';
import { NAMESPACES } from '../rdf/vocabulary.js';
import { SOLUTIONS } from './frame.js';
import { isObject, type JsonObject } from './json.js';
import { placeOf, type TextFile } from './query-folder.js';

const iri = z.string({ error: 'must be an IRI' });
const context = z.object({
  '@context': z.record(
    z.string().regex(/^[A-Za-z]\w*$/),
    z.union([iri, z.strictObject({ '@id': iri, '@type': iri.optional() })], {
      error: 'must be an IRI, or have "@id" and perhaps "@type"',
    }),
  ),
});

/** The terms of a user's context, with every IRI in full. Those that end in / or # may be prefixes of the others. */
export function termsIn(source: TextFile | undefined, taken: JsonObject | undefined): JsonObject {
  if (!source) return {};
  const stated = parseYaml(source.text, context, source.file)['@context'];
  const prefixes: Record<string, unknown> = { ...NAMESPACES, ...stated };
  const entries = Object.entries(stated).map(([key, definition]) => {
    const fault = (text: string): PhenokbError =>
      new PhenokbError(`${placeOf(source, `"${key}"`)}: ${text}`);
    if (taken && (Object.hasOwn(taken, key) || key === SOLUTIONS))
      throw fault(`phenokb defines "${key}" itself. Use its meaning, or choose another key.`);
    const full = (text: string): string => {
      const [, prefix = '', local] = /^(\w+):(.*)$/.exec(text) ?? [];
      if (
        text === '@id' ||
        isFullIri(text) ||
        (Object.hasOwn(NAMESPACES, prefix) && !stated[prefix])
      )
        return text;
      if (typeof prefixes[prefix] === 'string') return prefixes[prefix] + local;
      throw fault(`"${text}" is no full IRI, and has no prefix that is defined.`);
    };
    const meaning = isObject(definition)
      ? Object.fromEntries(
          Object.entries(definition).map(([keyword, text]) => [keyword, full(text)]),
        )
      : full(definition);
    const property = typeof meaning === 'string' ? meaning : meaning['@id']!;
    if (taken && !LOCAL_NAME.test(property) && !/[/#]$/.test(property))
      throw fault(`RDF/XML cannot name "${property}". End it with a word.`);
    return [key, meaning] as const;
  });
  return Object.fromEntries(entries.filter(([key]) => !Object.hasOwn(NAMESPACES, key)));
}
