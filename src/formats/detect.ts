import { hpoColumns } from './hpo.js';
import type { StatementFormatName } from './statements/formats.js';
import { GENERATOR } from './statements/nexml.js';
import type { Delimiter } from './table.js';
import { LAYOUTS, fits } from './zfin/layouts.js';

const ONTOLOGY_READERS = ['obo', 'rdf-xml', 'turtle', 'json-ld', 'obographs'] as const;

export type OntologyReader = (typeof ONTOLOGY_READERS)[number];

export function isOntologyReader(reader: string): reader is OntologyReader {
  return ONTOLOGY_READERS.some((known) => known === reader);
}

export type Format =
  | { readonly reader: OntologyReader | 'nexml' | 'endnote'; readonly name: string }
  | {
      readonly reader: 'zfin' | 'homology' | 'hpo';
      readonly name: string;
      readonly delimiter: Delimiter;
    }
  | { readonly reader: 'statements'; readonly name: string; readonly format: StatementFormatName }
  /** A format that is known by sight, and not read. */
  | { readonly reader?: undefined; readonly name: string; readonly advice?: string };

const OBO: Format = { reader: 'obo', name: 'OBO' };
const NEXML: Format = { reader: 'nexml', name: 'NeXML' };

const statements = (format: StatementFormatName, name: string): Format => ({
  reader: 'statements',
  format,
  name,
});

const RDF_XML: Format = { reader: 'rdf-xml', name: 'RDF/XML' };
const TURTLE: Format = { reader: 'turtle', name: 'Turtle' };
const N_TRIPLES: Format = { reader: 'turtle', name: 'N-Triples' };
const JSON_LD: Format = { reader: 'json-ld', name: 'JSON-LD' };
const TO_RDF =
  'Convert it to RDF/XML, for example with "robot convert --input FILE --output FILE.owl".';

/** A file named as one of these that does not look it is damaged, and its reader will say where. */
const BY_EXTENSION = new Map<string | undefined, Format>([
  ['obo', OBO],
  ['nexml', NEXML],
  ['owl', RDF_XML],
  ['rdf', RDF_XML],
  ['ttl', TURTLE],
  ['nt', N_TRIPLES],
  ['jsonld', JSON_LD],
]);

const XML_ROOTS = new Map<string, Format>([
  ['nexml', NEXML],
  ['RDF', RDF_XML],
  ['Ontology', { name: 'OWL/XML', advice: TO_RDF }],
  ['obo', { name: 'OBO-XML', advice: 'Use the OBO or OWL release of the same ontology.' }],
  ['phenoset', statements('pheno-xml', 'pheno-xml')],
  ['Statements', statements('obd-xml', 'OBD-XML')],
]);

const BY_TEXT: [RegExp, Format][] = [
  [
    /^(?:\/\*(?:(?!\*\/).)*\*\/\s*)*(?:PUB|GT|GC|E|Q|Type|Desc)=/is,
    statements('pheno-syntax', 'pheno-syntax'),
  ],
  [
    /^\{(?:\s*"@context"\s*:\s*"[^"]*"\s*,)?\s*"statements"\s*:/,
    statements('json', 'JSON statements'),
  ],
  [
    /^(?:[^\t\r\n]*\t){0,3}ZDB-[A-Z]+-[\d-]+(?:[\t\r\n]|$)/,
    { name: 'a ZFIN table of another layout' },
  ],
  [/^(?!.*"graphs"\s*:\s*\[)[[{].*"@(?:context|id|graph)"\s*:/s, JSON_LD],
  [/^\{.*"graphs"\s*:/s, { reader: 'obographs', name: 'OBO Graphs JSON' }],
  [/^(?:Prefix\s*\(|Ontology\s*\()/, { name: 'OWL functional syntax', advice: TO_RDF }],
  [/^(?:Prefix|Ontology):\s/, { name: 'OWL Manchester syntax', advice: TO_RDF }],
  [/^@?(?:prefix|base)\s[^\n]*</i, TURTLE],
  [/^(?:<[a-z][\w+.-]*:[^\s<>]*>|_:\S+)\s*<[a-z][\w+.-]*:[^\s<>]*>\s/i, N_TRIPLES],
  [/^<[a-z][\w+.-]*:[^\s<>]*>\s+a\s/i, TURTLE],
  [
    /^SQLite format 3/,
    { name: 'an SQLite database', advice: 'Use the OBO or OWL release of the same ontology.' },
  ],
  [/^#NEXUS/i, { name: 'NEXUS', advice: 'Open it in Phenex and save it as NeXML.' }],
];

/** A file's format, told from the start of its text. Undefined if it is of no known format. */
export function detectFormat(head: string, fileName: string): Format | undefined {
  const extension = /\.(\w+)(?:\.gz)?$/i.exec(fileName)?.[1]?.toLowerCase();
  const start = head.replace(/^(?:\s|#(?!NEXUS)[^\r\n]*)*/i, '');
  const root = /^<[a-z][\w+.-]*:[^\s<>]*[/#:][^\s<>]*>/i.test(start) ? undefined : xmlRoot(head);
  if (root === 'xml' && head.includes('<records'))
    return { reader: 'endnote', name: 'EndNote XML' };
  if (root === 'nexml' && head.includes(`generator="${GENERATOR}"`))
    return statements('nexml', 'NeXML statements');
  const format =
    root === undefined
      ? (tableFormat(head) ?? BY_TEXT.find(([sign]) => sign.test(start))?.[1])
      : XML_ROOTS.get(root);
  if (format) return format;

  if (looksLikeObo(head)) return OBO;
  return extension === 'xml' && root === undefined ? NEXML : BY_EXTENSION.get(extension);
}

/** A table is told by one of its first rows, since a title may stand above them. */
function tableFormat(head: string): Format | undefined {
  for (const line of head.split(/[\r\n]+/, 20)) {
    const delimiter = (['\t', ',', ';'] as const).find((mark) => hpoColumns(line.split(mark)));
    if (delimiter)
      return {
        reader: 'hpo',
        name: 'HPO annotations',
        delimiter: line.includes('<tab>') ? '\t' : delimiter,
      };
  }
  const isRow = (line: string): boolean => !/^"?#|^[\s,;]*$/.test(line);
  for (const line of head
    .split(/[\r\n]+/)
    .filter(isRow)
    .slice(0, 5)) {
    for (const delimiter of ['\t', ',', ';'] as const) {
      const cells = line
        .replace(/"[^"\t]*"/g, (quoted) => quoted.slice(1, -1).replaceAll(delimiter, ' '))
        .split(delimiter)
        .map((cell) => cell.trim());
      const layout = LAYOUTS.find((candidate) => fits(candidate, cells));
      if (layout) return { reader: 'zfin', name: `ZFIN ${layout.name}`, delimiter };
      const ids = cells.filter((cell) => /^(entity|taxon)[\s_.-]*[12][\s_.-]*id$/i.test(cell));
      if (ids.length > 0 && cells.length > 1)
        return { reader: 'homology', name: 'Homology table', delimiter };
    }
  }
  return undefined;
}

function xmlRoot(head: string): string | undefined {
  if (!head.trimStart().startsWith('<')) return undefined;
  // The head may end inside a comment.
  const markup = head.replace(/<!--.*?(?:-->|$)/gs, '');
  return /<(?:[\w.-]+:)?([A-Za-z_][\w.-]*)[\s/>]/.exec(markup)?.[1];
}

/** A README may quote a stanza, so the file must also begin as OBO does. */
function looksLikeObo(head: string): boolean {
  const lines = head.split(/[\r\n]+/).map((line) => line.trim());
  const first = lines.find((line) => line !== '' && !line.startsWith('!')) ?? '';
  const isStanza = (line: string): boolean => /^\[(?:Term|Typedef|Instance)\]/.test(line);
  if (first.startsWith('format-version:') || isStanza(first)) return true;
  return /^[a-z][\w-]*:/.test(first) && lines.some(isStanza);
}
