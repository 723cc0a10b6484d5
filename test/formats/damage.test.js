import assert from 'node:assert/strict';
import fc from 'fast-check';
import { detectFormat } from '#dist/formats/detect.js';
import { readEndnote } from '#dist/formats/endnote.js';
import { readHomologies } from '#dist/formats/homology.js';
import { readHpo } from '#dist/formats/hpo.js';
import { readNexml } from '#dist/formats/nexml/reader.js';
import { readObo } from '#dist/formats/obo/reader.js';
import { BrokenFileError } from '#dist/formats/problem.js';
import { ontologyIn } from '#dist/formats/rdf/outline.js';
import { readRdf } from '#dist/formats/rdf/reader.js';
import { STATEMENT_FORMATS } from '#dist/formats/statements/formats.js';
import { readZfin } from '#dist/formats/zfin/reader.js';
import { SAMPLES } from '../support/samples.js';
import { chunks } from './bytes.js';

const READERS = {
  obo: readObo,
  nexml: readNexml,
  endnote: readEndnote,
  zfin: readZfin,
  homology: readHomologies,
  hpo: readHpo,
};

function readerOf(name, text) {
  const { reader, format, delimiter } = detectFormat(text, name);
  if (reader === 'statements') return STATEMENT_FORMATS[format].read;
  if (reader in READERS) return (bytes) => READERS[reader](bytes, delimiter);
  return async (bytes) => ontologyIn(await readRdf(bytes, reader, name));
}

const MARKS = [...'"\\{}[]()<>&!#^,;:= \t\r\n\0é'];
const WORDS = [
  '',
  'null',
  '-1',
  '1e999',
  '__proto__',
  'constructor',
  '[]',
  '{}',
  '&#0;',
  '\\ud800',
];

/** Cuts of bytes mostly break the syntax. Those of words, elements and lines get past it. */
const UNITS = [/[^]/gu, /[\w:.-]+/g, /"[^"\n]*"/g, /<[^<>]*\/>|<(\w+)[^<>]*>[^<]*<\/\1>/g, /.*\n/g];

const edit = fc.record({
  unit: fc.constantFrom(...UNITS),
  at: fc.noBias(fc.nat(9999)),
  by: fc.oneof(fc.constantFrom('', ...MARKS), fc.constantFrom(...WORDS), fc.noBias(fc.nat(9999))),
  keeps: fc.boolean(),
});

/** Puts a mark, a word or another part of the file in place of one part, or before it. */
function edited(text, { unit, at, by, keeps }) {
  const parts = [...text.matchAll(unit)];
  if (parts.length === 0) return text;
  const { 0: part, index } = parts[at % parts.length];
  const other = typeof by === 'number' ? parts[by % parts.length][0] : by;
  return text.slice(0, index) + other + text.slice(index + (keeps ? 0 : part.length));
}

describe('a damaged file', () => {
  for (const [name, text] of Object.entries(SAMPLES)) {
    it(`like ${name} is read, or refused with a line`, async () => {
      const read = readerOf(name, text);
      // A fault in the meaning of JSON-LD or of JSON statements is found after lines are lost.
      const mayLackLine = ['terms.jsonld', 'statements.json'].includes(name);
      const property = fc.asyncProperty(
        fc.array(edit, { minLength: 1, maxLength: 3 }),
        fc.oneof({ arbitrary: fc.constant(Infinity), weight: 9 }, fc.nat(text.length)),
        async (edits, length) => {
          const bytes = Buffer.from(edits.reduce(edited, text)).subarray(0, length);
          detectFormat(bytes.toString(), name);
          try {
            await read(chunks(bytes, 500));
          } catch (error) {
            if (!(error instanceof BrokenFileError)) throw error;
            if (mayLackLine && error.line === undefined) return;
            const lines = bytes.toString().split(/\r\n?|\n/).length;
            assert.ok(error.line >= 1 && error.line <= lines, `${error.line}: ${error.message}`);
          }
        },
      );
      await fc.assert(property, { seed: 8, numRuns: 150 });
    });
  }
});
