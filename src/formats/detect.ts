import { hpoColumns } from './hpo.js';
import type { StatementFormatName } from './statements/formats.js';
import { GENERATOR } from './statements/nexml.js';
import { cellsOf, type Delimiter } from './table.js';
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
const OBO_GRAPHS: Format = { reader: 'obographs', name: 'OBO Graphs JSON' };
const TO_RDF =
  'Convert it to RDF/XML, for example with "robot convert --input FILE --output FILE.owl".';

const WORKBOOK: Format = {
  name: 'a spreadsheet workbook',
  advice: 'Save the sheet as CSV in UTF-8.',
};

const DELIMITERS = ['\t', ',', ';'] as const;

/** How many rows of titles and comments may stand above a table. */
const FIRST_ROWS = 20;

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
  [/^\{.*"graphs"\s*:/s, OBO_GRAPHS],
  [/^(?:Prefix\s*\(|Ontology\s*\()/, { name: 'OWL functional syntax', advice: TO_RDF }],
  [/^(?:Prefix|Ontology):\s/, { name: 'OWL Manchester syntax', advice: TO_RDF }],
  [/^@?(?:prefix|base)\s[^\n]*</i, TURTLE],
  [/^(?:<[a-z][\w+.-]*:[^\s<>]*>|_:\S+)\s*<[a-z][\w+.-]*:[^\s<>]*>\s/i, N_TRIPLES],
  [/^<[a-z][\w+.-]*:[^\s<>]*>\s+a\s/i, TURTLE],
  [
    /^SQLite format 3/,
    { name: 'an SQLite database', advice: 'Use the OBO or OWL release of the same ontology.' },
  ],
  [/^\{\\rtf/, { name: 'rich text (RTF)', advice: 'Save it as plain text in UTF-8.' }],
  [/^#NEXUS/i, { name: 'NEXUS', advice: 'Open it in Phenex and save it as NeXML.' }],
];

/** A file's format, told from the start of its text. Undefined if it is of no known format. */
export function detectFormat(head: string, fileName: string): Format | undefined {
  const extension = /\.(\w+)(?:\.gz)?$/i.exec(fileName)?.[1]?.toLowerCase();
  if (/^(?:xls[xmb]?|ods|numbers)$/.test(extension ?? '') && head.includes('\0')) return WORKBOOK;
  if (head.startsWith('PK\x03\x04')) return { name: 'a zip archive', advice: 'Unpack it.' };
  const start = head.replace(/^(?:\s|#(?!NEXUS)[^\r\n]*)*/i, '');
  const root = /^<[a-z][\w+.-]*:[^\s<>/#:]*[/#:][^\s<>]*>/i.test(start) ? undefined : xmlRoot(head);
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
  // With a comment above it, it is no JSON, and the reader will say so.
  if (extension === 'json' && !/^[[{]/.test(start) && head.includes('"graphs"')) return OBO_GRAPHS;
  return extension === 'xml' && root === undefined ? NEXML : BY_EXTENSION.get(extension);
}

/** A table is told by one of its first rows, since a title may stand above them. */
function tableFormat(head: string): Format | undefined {
  const lines = head.split(/[\r\n]+/).filter((line) => /[^\s,;"]/.test(line));
  const isRow = (line: string): boolean => !/^[\s"]*#/.test(line);
  const rows = lines.filter(isRow).slice(0, FIRST_ROWS);
  const comments = lines.filter((line) => !isRow(line)).slice(0, FIRST_ROWS);
  for (const line of [...comments, ...rows]) {
    for (const delimiter of DELIMITERS) {
      const cells = roughCells(line, delimiter);
      const term = hpoColumns(cells)?.term;
      if (term !== undefined) {
        // Headings that are all in one cell do not show what parts the cells of the rows.
        const parts = (mark: Delimiter): boolean =>
          rows.some((row) => /^\w+:\w+$/.test(roughCells(row, mark)[term] ?? ''));
        const ofRows = /<tab>/i.test(line) ? DELIMITERS.find(parts) : undefined;
        return { reader: 'hpo', name: 'HPO annotations', delimiter: ofRows ?? delimiter };
      }
      if (!isRow(line)) continue;
      const layout = LAYOUTS.find((candidate) => fits(candidate, cells));
      if (layout) return { reader: 'zfin', name: `ZFIN ${layout.name}`, delimiter };
      const ids = cells.filter((cell) => /^(entity|taxon)[\s_.-]*[12][\s_.-]*id$/i.test(cell));
      if (ids.length > 0 && cells.length > 1)
        return { reader: 'homology', name: 'Homology table', delimiter };
    }
  }
  return undefined;
}

/** The cells of one line, which may be only part of a row. */
function roughCells(line: string, delimiter: Delimiter): string[] {
  if (!line.includes(delimiter)) return [line.replaceAll('"', '').trim()];
  return (cellsOf(line, delimiter) ?? line.split(delimiter)).map((cell) => cell.trim());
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
