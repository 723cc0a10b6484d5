import { isBlank, isLiteral, parseLiteral, type Term, type Triple } from '../../rdf/term.js';
import { NAMESPACES } from '../../rdf/vocabulary.js';
import { escapeXml } from '../xml-text.js';

const LETTER = String.raw`A-Za-z_\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u02ff\u0370-\u037d\u037f-\u1fff\u3001-\ud7ff`;

/** The longest end of an IRI that can be the local name of an XML element. */
export const LOCAL_NAME = new RegExp(String.raw`[${LETTER}][${LETTER}\d.-]*$`);

/** Writes RDF/XML as triples arrive. A predicate that is in none of `namespaces` declares its own. */
export async function* writeRdfXml(
  batches: Iterable<readonly Triple[]> | AsyncIterable<readonly Triple[]>,
  namespaces: Readonly<Record<string, string>>,
): AsyncGenerator<string> {
  const prefixes = Object.entries({ ...namespaces, rdf: NAMESPACES.rdf });
  const declarations = prefixes.map(([prefix, iri]) => `\n    xmlns:${prefix}="${escapeXml(iri)}"`);
  const names = new Map<string, string>();
  const nameOf = (predicate: string): string => {
    if (!names.has(predicate)) names.set(predicate, qualifiedName(predicate, prefixes));
    return names.get(predicate)!;
  };

  let text = `<?xml version="1.0" encoding="utf-8"?>\n<rdf:RDF${declarations.join('')}>\n`;
  for await (const triples of batches) {
    triples.forEach(([subject, predicate, object], index) => {
      if (subject !== triples[index - 1]?.[0])
        text += `  <rdf:Description ${reference('about', subject)}>\n`;
      text += `    ${property(nameOf(predicate), object)}\n`;
      if (subject !== triples[index + 1]?.[0]) text += '  </rdf:Description>\n';
    });
    yield text;
    text = '';
  }
  yield `${text}</rdf:RDF>\n`;
}

/** `opening` is an element's name, and perhaps the declaration of its prefix. */
function property(opening: string, object: Term): string {
  if (!isLiteral(object)) return `<${opening} ${reference('resource', object)}/>`;
  const { text, datatype, language } = parseLiteral(object);
  const kind = datatype
    ? ` rdf:datatype="${escapeXml(datatype)}"`
    : language
      ? ` xml:lang="${language}"`
      : '';
  return `<${opening}${kind}>${escapeXml(text)}</${opening.split(' ', 1)[0]}>`;
}

function reference(attribute: string, term: Term): string {
  return isBlank(term) ? `rdf:nodeID="${term.slice(2)}"` : `rdf:${attribute}="${escapeXml(term)}"`;
}

function qualifiedName(iri: string, prefixes: readonly [string, string][]): string {
  for (const [prefix, namespace] of prefixes) {
    const local = iri.startsWith(namespace) ? iri.slice(namespace.length) : '';
    if (local.search(LOCAL_NAME) === 0) return `${prefix}:${local}`;
  }
  const start = iri.search(LOCAL_NAME);
  if (start < 1) throw new Error(`RDF/XML cannot name the property ${iri}.`);
  return `own:${iri.slice(start)} xmlns:own="${escapeXml(iri.slice(0, start))}"`;
}
