import type { Bytes } from '../text.js';
import { readJsonStatements } from './json.js';
import { readNexmlStatements, writeNexmlStatements } from './nexml.js';
import { readObdXml, writeObdXml } from './obd-xml.js';
import { readPhenoSyntax, writePhenoSyntax } from './pheno-syntax.js';
import { readPhenoXml, writePhenoXml } from './pheno-xml.js';
import type { Statement, StatementFile } from './statement.js';

export interface StatementFormat {
  readonly mediaType: string;
  readonly aliases?: readonly string[];
  readonly read: (bytes: Bytes) => Promise<StatementFile>;
  /** JSON has none: it is written as every service's answer is. */
  readonly write?: (
    statements: readonly Statement[],
    nameOf: (id: string) => string | undefined,
  ) => Iterable<string>;
}

export type StatementFormatName = 'json' | 'pheno-xml' | 'obd-xml' | 'pheno-syntax' | 'nexml';

/** By what `?media=` and a suffix call each. */
export const STATEMENT_FORMATS: Readonly<Record<StatementFormatName, StatementFormat>> = {
  json: { mediaType: 'application/json', read: readJsonStatements },
  'pheno-xml': {
    mediaType: 'application/x-pheno+xml',
    aliases: ['application/xml', 'text/xml'],
    read: readPhenoXml,
    write: writePhenoXml,
  },
  'obd-xml': { mediaType: 'application/x-obd+xml', read: readObdXml, write: writeObdXml },
  'pheno-syntax': {
    mediaType: 'text/x-pheno-syntax',
    aliases: ['text/plain'],
    read: readPhenoSyntax,
    write: writePhenoSyntax,
  },
  nexml: {
    mediaType: 'application/nexml+xml',
    read: readNexmlStatements,
    write: writeNexmlStatements,
  },
};
