import type { Delimiter } from './table.js';
import { LAYOUTS, fits } from './zfin/layouts.js';

export type Format =
  | { readonly reader: 'obo' | 'nexml' | 'endnote'; readonly name: string }
  | { readonly reader: 'zfin' | 'homology'; readonly name: string; readonly delimiter: Delimiter }
  /** A format that is known by sight, and not read. */
  | { readonly reader?: undefined; readonly name: string; readonly advice?: string };

const OBO: Format = { reader: 'obo', name: 'OBO' };
const NEXML: Format = { reader: 'nexml', name: 'NeXML' };

const TO_OBO = 'Convert it to OBO, for example with "robot convert".';

const XML_ROOTS = new Map<string, Format>([
  ['nexml', NEXML],
  ['RDF', { name: 'RDF/XML', advice: TO_OBO }],
  ['Ontology', { name: 'OWL/XML', advice: TO_OBO }],
  ['phenoset', { name: 'pheno-xml' }],
  ['Statements', { name: 'OBD-XML' }],
]);

const BY_TEXT: [RegExp, Format][] = [
  [
    /^(?:[^\t\r\n]*\t){0,3}ZDB-[A-Z]+-[\d-]+(?:[\t\r\n]|$)/,
    { name: 'a ZFIN table of another layout' },
  ],
  [/^\s*\{\s*"graphs"\s*:/, { name: 'OBO Graphs JSON', advice: TO_OBO }],
  [/^\s*(?:#.*[\r\n]\s*)*@?(?:prefix|base)\s[^\n]*</i, { name: 'Turtle', advice: TO_OBO }],
  [/^\s*#NEXUS/i, { name: 'NEXUS', advice: 'Open it in Phenex and save it as NeXML.' }],
];

/** A file's format, told from the start of its text. Undefined if it is of no known format. */
export function detectFormat(head: string, fileName: string): Format | undefined {
  const extension = /\.(\w+)(?:\.gz)?$/i.exec(fileName)?.[1]?.toLowerCase();
  const root = xmlRoot(head);
  if (root === 'xml' && head.includes('<records'))
    return { reader: 'endnote', name: 'EndNote XML' };
  const format =
    root === undefined
      ? (tableFormat(head) ?? BY_TEXT.find(([sign]) => sign.test(head))?.[1])
      : XML_ROOTS.get(root);
  if (format) return format;

  // A file named as ours that does not look it is damaged, and its reader will say where.
  if (extension === 'obo' || looksLikeObo(head)) return OBO;
  if (extension === 'nexml' || (extension === 'xml' && root === undefined)) return NEXML;
  return undefined;
}

/** A table is told by one of its first rows, since a title may stand above them. */
function tableFormat(head: string): Format | undefined {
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
